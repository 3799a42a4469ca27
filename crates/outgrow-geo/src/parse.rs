//! Tells the encodings of a geometry apart by their first byte.

use crate::{Geometry, GeometryError, geojson, wkb, wkt};

impl Geometry {
    /// Reads WKB, WKT or a GeoJSON geometry, in time linear in its size. WKB may be in hexadecimal
    /// digits, and both may have PostGIS's extensions, whose SRID [`Geometry::srid`] tells.
    ///
    /// Gives `None` for no bytes, for `null`, and for a geometry without a position.
    ///
    /// # Errors
    ///
    /// The bytes are malformed, a coordinate is not finite, the geometry is curved, or it passes
    /// a limit: 4,194,304 positions and parts, 32 levels of collections.
    pub fn parse(bytes: &[u8]) -> Result<Option<Self>, GeometryError> {
        let text = bytes.trim_ascii();
        let (format, parsed) = match text {
            [] | b"null" => return Ok(None),
            [0 | 1, ..] => ("WKB", wkb::parse(bytes)),
            [b'\\', b'x', digits @ ..] => (
                "WKB",
                wkb::from_hex(digits).and_then(|bytes| wkb::parse(&bytes)),
            ),
            [b'0', b'0' | b'1', ..] => (
                "WKB",
                wkb::from_hex(text).and_then(|bytes| wkb::parse(&bytes)),
            ),
            [b'{', ..] => ("GeoJSON", geojson::parse(text)),
            _ => ("WKT", wkt::parse(text)),
        };
        let invalid = |cause| GeometryError { format, cause };
        let Some(geometry) = parsed.map_err(invalid)? else {
            return Ok(None);
        };
        let (mut any, mut finite) = (false, true);
        geometry.for_each_position(|position| {
            let mut ordinates = position.xy.into_iter().chain(position.z).chain(position.m);
            any = true;
            finite &= ordinates.all(f64::is_finite);
        });
        if !finite {
            return Err(invalid("a coordinate is not finite".into()));
        }
        Ok(any.then_some(geometry))
    }

    /// The EPSG code that PostGIS's WKB or WKT starts with, unless it is 0 or less for "unknown".
    pub fn srid(bytes: &[u8]) -> Option<u32> {
        let srid = match bytes.trim_ascii() {
            [0 | 1, ..] => wkb::srid(bytes),
            [b'\\', b'x', digits @ ..] | digits @ [b'0', ..] => {
                wkb::srid(&wkb::from_hex(digits.get(..18)?).ok()?)
            }
            text => wkt::split_srid(text).ok()?.0,
        };
        srid?.try_into().ok().filter(|&code| code > 0)
    }
}
