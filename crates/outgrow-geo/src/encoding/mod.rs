//! WKB, WKT and GeoJSON, which are told apart by their first byte.

mod builder;
mod events;
mod geojson;
mod outline;
mod wkb;
mod wkt;

use geozero::GeozeroGeometry;

use crate::{Geometry, GeometryError};
use builder::Builder;
pub use outline::{OutlineError, parse_outline};

/// Positions and parts of one geometry together. As many positions make 64 MiB of WKB.
const MAX_ITEMS: usize = 1 << 22;

/// Levels of collections.
const MAX_DEPTH: usize = 32;

/// A geometry, or `None` for an empty point, or else the cause.
type Parsed = Result<Option<Geometry>, String>;

fn check_size(items: usize, depth: usize) -> Result<(), String> {
    if depth > MAX_DEPTH {
        Err(format!("it is nested more than {MAX_DEPTH} levels deep"))
    } else if items > MAX_ITEMS {
        Err(format!("it has more than {MAX_ITEMS} positions and parts"))
    } else {
        Ok(())
    }
}

fn not_straight(kind: &str) -> String {
    let kind = crate::error::excerpt(kind);
    format!("\"{kind}\" is not a kind of point, straight line or polygon")
}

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
        match bytes.trim_ascii() {
            [] | b"null" => Ok(None),
            [0 | 1, ..] => checked("WKB", wkb::parse(bytes)),
            [b'\\', b'x', digits @ ..] | digits @ [b'0', b'0' | b'1', ..] => checked(
                "WKB",
                wkb::from_hex(digits).and_then(|bytes| wkb::parse(&bytes)),
            ),
            text @ [b'{', ..] => checked("GeoJSON", geojson::parse(text)),
            text => checked("WKT", wkt::parse(text)),
        }
    }

    /// Takes a geometry from any format that `geozero` reads. For the other way, `Geometry` is a
    /// [`GeozeroGeometry`].
    ///
    /// # Errors
    ///
    /// As for [`Geometry::parse`].
    pub fn from_geozero(source: &impl GeozeroGeometry) -> Result<Option<Self>, GeometryError> {
        checked(
            "geometry",
            Builder::run(|builder| source.process_geom(builder)),
        )
    }

    /// The EPSG code that PostGIS's WKB or WKT starts with, unless it is 0 or less for "unknown".
    pub fn srid(bytes: &[u8]) -> Option<u32> {
        let srid = match bytes.trim_ascii_start() {
            [0 | 1, ..] => wkb::srid(bytes),
            [b'\\', b'x', digits @ ..] | digits @ [b'0', ..] => {
                wkb::srid(&wkb::from_hex(digits.get(..18)?).ok()?)
            }
            text => wkt::split_srid(text).ok()?.0,
        };
        srid?.try_into().ok().filter(|&code| code > 0)
    }
}

fn checked(format: &'static str, parsed: Parsed) -> Result<Option<Geometry>, GeometryError> {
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
