//! Polygons in well-known text (WKT).

use std::str::FromStr;

use wkt::Wkt;
use wkt::types::{Dimension, LineString, Polygon};

use crate::error::{Error, ErrorKind};
use crate::limits::MAX_VERTICES;

/// Reads a WKT `POLYGON` or `MULTIPOLYGON` as parts, each a list of rings, each a list of vertices.
///
/// The first ring of a part is its shell and the others are holes. Only the syntax is checked.
/// Takes time linear in the text.
///
/// # Errors
///
/// The text is not one two-dimensional polygon or multipolygon, or has over 2²⁰ vertices.
pub fn parse_outline(text: &str) -> Result<Vec<Vec<Vec<[f64; 2]>>>, Error> {
    let refuse = |why: &str| {
        Error::new(
            ErrorKind::Row,
            format!("expected a WKT POLYGON or MULTIPOLYGON: {why}"),
        )
    };
    let text = text.trim();
    // Checked before parsing, because the parser recurses into collections without a limit.
    let keyword = text
        .split(|c: char| !c.is_ascii_alphabetic())
        .next()
        .unwrap_or("");
    if !["POLYGON", "MULTIPOLYGON"]
        .iter()
        .any(|known| known.eq_ignore_ascii_case(keyword))
    {
        return Err(refuse("it starts with another word"));
    }
    if text.matches(',').count() >= MAX_VERTICES {
        let cause = format!("the outline has more than {MAX_VERTICES} vertices");
        return Err(Error::new(ErrorKind::Limit, cause));
    }
    // The parser would stop at the closing parenthesis and ignore the rest.
    if closing_parenthesis(text).is_some_and(|at| at + 1 < text.len()) {
        return Err(refuse("text follows the closing parenthesis"));
    }
    let wkt = Wkt::from_str(text).map_err(|why| refuse(&why.to_lowercase()))?;
    if wkt.dimension() != Dimension::XY {
        return Err(refuse("it has more than two coordinates a vertex"));
    }
    let ring = |ring: &LineString| {
        ring.coords()
            .iter()
            .map(|vertex| [vertex.x, vertex.y])
            .collect()
    };
    let part = |part: &Polygon| part.rings().iter().map(ring).collect();
    match &wkt {
        Wkt::Polygon(polygon) => Ok(vec![part(polygon)]),
        Wkt::MultiPolygon(parts) => Ok(parts.polygons().iter().map(part).collect()),
        _ => Err(refuse("it is another geometry")),
    }
}

fn closing_parenthesis(text: &str) -> Option<usize> {
    let mut depth = 0isize;
    text.bytes().position(|byte| {
        depth += isize::from(byte == b'(') - isize::from(byte == b')');
        byte == b')' && depth <= 0
    })
}
