//! Flat polygons in WKT, as plain lists of vertices.

use std::fmt;

use super::wkt;
use crate::{Geometry, Position};

const MAX_VERTICES: usize = 1 << 20;

/// Why a text is not an outline.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OutlineError {
    /// It is not one polygon or multipolygon of two dimensions, for this reason.
    Syntax(String),
    /// It has over 2²⁰ vertices.
    TooLarge,
}

impl fmt::Display for OutlineError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Syntax(why) => write!(f, "expected a WKT POLYGON or MULTIPOLYGON: {why}"),
            Self::TooLarge => write!(f, "the outline has more than {MAX_VERTICES} vertices"),
        }
    }
}

impl std::error::Error for OutlineError {}

/// Reads a WKT `POLYGON` or `MULTIPOLYGON` as parts, each a list of rings, each a list of vertices.
///
/// Unlike [`Geometry::parse`], it checks only the syntax, and leaves empty parts and infinite
/// coordinates to the caller.
///
/// # Errors
///
/// See [`OutlineError`].
pub fn parse_outline(text: &str) -> Result<Vec<Vec<Vec<[f64; 2]>>>, OutlineError> {
    let refuse = |why: &str| OutlineError::Syntax(why.into());
    let text = text.trim();
    let keyword = text.split(|c: char| !c.is_ascii_alphabetic()).next();
    let is_keyword = |known: &&str| keyword.is_some_and(|word| word.eq_ignore_ascii_case(known));
    if !["POLYGON", "MULTIPOLYGON"].iter().any(is_keyword) {
        return Err(refuse("it starts with another word"));
    }
    if text.matches(',').count() >= MAX_VERTICES {
        return Err(OutlineError::TooLarge);
    }
    let parts = match wkt::parse(text.as_bytes()).map_err(OutlineError::Syntax)? {
        Some(geometry) if geometry.has_z_and_m() != [false; 2] => {
            return Err(refuse("it has more than two coordinates a vertex"));
        }
        Some(Geometry::Polygon(rings)) => vec![rings],
        Some(Geometry::MultiPolygon(parts)) => parts,
        _ => return Err(refuse("it is another geometry")),
    };
    let ring = |ring: &Vec<Position>| ring.iter().map(|vertex| vertex.xy).collect();
    Ok(parts
        .iter()
        .map(|rings| rings.iter().map(ring).collect())
        .collect())
}
