//! Polygons in well-known text (WKT).

use outgrow_geo::OutlineError;

use crate::error::{Error, ErrorKind};

/// Reads a WKT `POLYGON` or `MULTIPOLYGON` as parts, each a list of rings, each a list of vertices.
///
/// The first ring of a part is its shell and the others are holes. Only the syntax is checked.
/// Takes time linear in the text.
///
/// # Errors
///
/// The text is not one two-dimensional polygon or multipolygon, or has over 2²⁰ vertices.
pub fn parse_outline(text: &str) -> Result<Vec<Vec<Vec<[f64; 2]>>>, Error> {
    outgrow_geo::parse_outline(text).map_err(|error| match error {
        OutlineError::TooLarge => Error::new(ErrorKind::Limit, error),
        _ => Error::new(ErrorKind::Row, error),
    })
}
