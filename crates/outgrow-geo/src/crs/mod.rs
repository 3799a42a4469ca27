//! Coordinate systems, and the way from each to WGS 84.

#[cfg(feature = "crs")]
mod conversion;
#[cfg(feature = "crs")]
mod definition;
#[cfg(feature = "crs")]
mod projection;
#[cfg(feature = "crs")]
mod registry;
#[cfg(not(feature = "crs"))]
#[path = "no_registry.rs"]
mod registry;
#[cfg(feature = "crs")]
mod spelling;
mod statement;

use std::fmt;

use crate::error::{CrsError, excerpt};
use registry::Route;
use statement::Statement;

/// Bytes in a definition. The longest of the EPSG registry have a few thousand.
const MAX_DEFINITION: usize = 1 << 16;

/// A coordinate reference system. Positions are always east first, as in GIS files, whatever
/// order of axes the definition states.
///
/// Without the `crs` feature, only WGS 84 is known.
///
/// ```
/// use outgrow_geo::Crs;
///
/// assert!(Crs::parse("urn:ogc:def:crs:OGC:1.3:CRS84")?.is_wgs84());
/// assert!(Crs::parse("EPSG:999999").unwrap_err().to_string().contains("EPSG:999999"));
/// # Ok::<(), outgrow_geo::CrsError>(())
/// ```
pub struct Crs {
    name: String,
    definition: String,
    /// `None` for WGS 84.
    route: Option<Route>,
}

impl Crs {
    /// Reads `EPSG:27700`, an OGC URN or URL, `CRS84`, WKT 1 or 2, the text of an ESRI `.prj` file,
    /// PROJJSON or a PROJ string.
    ///
    /// # Errors
    ///
    /// The system is malformed or unknown, or its projection or its datum shift is not available, or
    /// a part of its definition is not understood. Nothing is approximated.
    pub fn parse(text: &str) -> Result<Self, CrsError> {
        let text = trimmed(text);
        let statement = match text.len() {
            ..=MAX_DEFINITION => Statement::of(text),
            _ => Err(format!("it is longer than {MAX_DEFINITION} bytes")),
        };
        let name = match &statement {
            Ok(Statement {
                epsg: Some(code), ..
            }) => format!("EPSG:{code}"),
            Ok(Statement {
                name: Some(name), ..
            }) => excerpt(name),
            _ => excerpt(text),
        };
        let route = statement.and_then(|statement| match statement.epsg {
            Some(4326 | 4979) => Ok(None),
            _ => Route::new(text, &statement),
        });
        match route {
            Ok(route) => Ok(Self {
                name,
                definition: text.into(),
                route,
            }),
            Err(cause) => Err(CrsError(format!(
                "the coordinate system \"{name}\" is not supported: {cause}"
            ))),
        }
    }

    /// The EPSG code that a text states, be it known or not. `CRS84` counts as 4326.
    pub fn stated_code(text: &str) -> Option<u32> {
        Statement::of(trimmed(text)).ok()?.epsg
    }

    /// A text as PROJJSON, which is how GeoParquet states a system. `None` if it is not known.
    pub fn to_projjson(text: &str) -> Option<String> {
        match trimmed(text) {
            text if text.len() > MAX_DEFINITION => None,
            text if text.starts_with('{') => Some(text.to_owned()),
            text => registry::projjson(text, &Statement::of(text).ok()?),
        }
    }

    /// A text as WKT, which is how FlatGeobuf states a system without a code. `None` if it is not known.
    pub fn to_wkt(text: &str) -> Option<String> {
        match trimmed(text) {
            text if text.len() > MAX_DEFINITION => None,
            text if text.ends_with(']') => Some(text.to_owned()),
            text => registry::wkt(text, &Statement::of(text).ok()?),
        }
    }

    /// Whether positions are already longitudes and latitudes on WGS 84.
    pub fn is_wgs84(&self) -> bool {
        self.route.is_none()
    }

    /// `EPSG:` and the code, or else the name that the definition gives.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The text that it was read from.
    pub fn definition(&self) -> &str {
        &self.definition
    }

    /// The longitude and latitude of a position on WGS 84, in degrees.
    ///
    /// The datum shift is the most accurate one that the EPSG registry has for the place, of those
    /// that need no grid file.
    ///
    /// # Errors
    ///
    /// The position is outside what the system can describe.
    pub fn to_wgs84(&self, position @ [x, y]: [f64; 2]) -> Result<[f64; 2], CrsError> {
        let Some(route) = &self.route else {
            return Ok(position);
        };
        route.follow(position).ok_or_else(|| {
            CrsError(format!(
                "({x:?}, {y:?}) is outside the coordinate system \"{}\"",
                self.name
            ))
        })
    }
}

fn trimmed(text: &str) -> &str {
    text.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}' || c == '\0')
}

/// Two systems are equal if both are WGS 84, or if they have the same EPSG code or definition.
impl PartialEq for Crs {
    fn eq(&self, other: &Self) -> bool {
        self.is_wgs84() && other.is_wgs84()
            || self.definition == other.definition
            || self.name == other.name && Self::stated_code(&self.definition).is_some()
    }
}

impl fmt::Debug for Crs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Crs").field(&self.name).finish()
    }
}
