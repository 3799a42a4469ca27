//! The geometry of a row, in whichever form it came, and its conversions.

use outgrow_geo::{Geometry, GeometryError};

use crate::syntax::json::Json;
use outgrow_columns::number;

pub(crate) enum Shape<'a> {
    Null,
    Point([f64; 2]),
    GeoJson(Json<'a>),
    /// WKB or WKT.
    Encoded(&'a [u8]),
    Parsed(Geometry),
}

impl Shape<'_> {
    fn parsed(self) -> Result<Option<Geometry>, GeometryError> {
        match self {
            Self::Null => Ok(None),
            Self::Point(xy) => Ok(Some(Geometry::Point(xy.into()))),
            Self::GeoJson(json) => Geometry::parse(json.0.as_bytes()),
            Self::Encoded(bytes) => Geometry::parse(bytes),
            Self::Parsed(geometry) => Ok(Some(geometry)),
        }
    }

    /// The same as [`Shape::Null`], [`Shape::Point`] or [`Shape::Parsed`].
    pub(crate) fn decoded(self) -> Result<Shape<'static>, GeometryError> {
        if let Self::Encoded(bytes) = self
            && let Some(xy) = plain_point(bytes)
        {
            return Ok(Shape::Point(xy));
        }
        Ok(match self.parsed()? {
            None => Shape::Null,
            Some(Geometry::Point(at)) if at.z.is_none() && at.m.is_none() => Shape::Point(at.xy),
            Some(geometry) => Shape::Parsed(geometry),
        })
    }

    /// With every position moved, or null if one has nowhere to go.
    pub(crate) fn moved(
        self,
        to: impl Fn([f64; 2]) -> Option<[f64; 2]>,
    ) -> Result<Shape<'static>, GeometryError> {
        let to = |xy| to(xy).filter(is_finite).ok_or(());
        let moved = match self.decoded()? {
            Shape::Point(xy) => to(xy).map(Shape::Point),
            Shape::Parsed(geometry) => geometry.try_map(to).map(Shape::Parsed),
            _ => Err(()),
        };
        Ok(moved.unwrap_or(Shape::Null))
    }

    /// The position of a decoded point.
    pub(crate) fn point(&self) -> Option<[f64; 2]> {
        match self {
            Self::Point(xy) => Some(*xy),
            Self::Parsed(geometry) => geometry.as_point(),
            _ => None,
        }
    }

    pub(crate) fn push_geojson(self, out: &mut Vec<u8>) -> Result<(), GeometryError> {
        match self {
            Self::Null => out.extend_from_slice(b"null"),
            Self::Point([x, y]) => {
                out.extend_from_slice(br#"{"type":"Point","coordinates":["#);
                number::push(out, x);
                out.push(b',');
                number::push(out, y);
                out.extend_from_slice(b"]}");
            }
            Self::GeoJson(json) => json.push_compact(out),
            Self::Parsed(geometry) => geometry.write_geojson(out),
            Self::Encoded(_) => self.decoded()?.push_geojson(out)?,
        }
        Ok(())
    }
}

pub(crate) fn is_finite([x, y]: &[f64; 2]) -> bool {
    x.is_finite() && y.is_finite()
}

/// The position in WKB that holds two coordinates and nothing more.
fn plain_point(wkb: &[u8]) -> Option<[f64; 2]> {
    const LEN: usize = 1 + 4 + 2 * 8;
    Geometry::wkb_point(wkb).filter(|_| wkb.len() == LEN)
}

/// The position of a point or of a multipoint with one member.
#[inline]
pub(crate) fn point_in(wkb: &[u8]) -> Result<Option<[f64; 2]>, GeometryError> {
    match (Geometry::wkb_point(wkb), wkb) {
        (Some(xy), _) => Ok(Some(xy)),
        // Plain lines and polygons, which are not worth parsing.
        (None, [1, 2 | 3 | 5 | 6, 0, 0, 0, ..]) => Ok(None),
        _ => Ok(Geometry::parse(wkb)?.and_then(|geometry| geometry.as_point())),
    }
}

pub(crate) fn to_wkt(wkb: &[u8]) -> Option<String> {
    let mut wkt = Vec::new();
    Geometry::parse(wkb)
        .ok()?
        .iter()
        .for_each(|geometry| geometry.write_wkt(&mut wkt));
    String::from_utf8(wkt).ok()
}
