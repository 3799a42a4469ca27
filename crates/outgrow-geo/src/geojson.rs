//! GeoJSON geometries (RFC 7946).
//!
//! Members come in any order, so an object is first skimmed for their places. The content of a
//! collection is skimmed once for each level above it, and the levels are limited.

use crate::allowance::deeper;
use crate::geometry::code_of;
use crate::text::{Cursor, push_list, push_numbers};
use crate::{Geometry, Position};

const BRACKETS: [u8; 2] = *b"[]";

pub(crate) fn parse(text: &[u8]) -> Result<Option<Geometry>, String> {
    let mut cursor = Cursor::new(text);
    let geometry = geometry(&mut cursor, 0)?;
    cursor.finish().map(|()| geometry)
}

/// A string as written, with its escapes.
pub(crate) fn string<'a>(cursor: &mut Cursor<'a>) -> Result<&'a str, String> {
    cursor.expect(b'"')?;
    let start = cursor.at;
    let mut end = start;
    loop {
        match cursor.text.get(end) {
            Some(b'"') => break,
            Some(b'\\') => end += 2,
            Some(_) => end += 1,
            None => return Err(cursor.expected("a string with an end")),
        }
    }
    cursor.at = end + 1;
    Ok(str::from_utf8(&cursor.text[start..end]).unwrap_or_default())
}

/// Passes over a value without checking more than that its brackets close.
fn skip(cursor: &mut Cursor<'_>) -> Result<(), String> {
    let mut open = 0_usize;
    loop {
        match cursor.peek() {
            Some(b'"') => drop(string(cursor)?),
            Some(b'[' | b'{') => (cursor.at, open) = (cursor.at + 1, open + 1),
            Some(b']' | b'}') if open > 0 => (cursor.at, open) = (cursor.at + 1, open - 1),
            Some(_) if open > 0 => cursor.at += 1,
            _ if cursor.word().is_empty() => return Err(cursor.expected("a value")),
            _ => {}
        }
        if open == 0 {
            return Ok(());
        }
    }
}

/// Passes over an object, and gives the places of the values of the wanted members.
pub(crate) fn skim<const N: usize>(
    cursor: &mut Cursor<'_>,
    wanted: [&str; N],
) -> Result<[Option<usize>; N], String> {
    let mut places = [None; N];
    cursor.list(*b"{}", |cursor| {
        let name = string(cursor)?;
        cursor.expect(b':')?;
        if let Some(index) = wanted.iter().position(|wanted| *wanted == name) {
            places[index] = Some(cursor.at);
        }
        skip(cursor)
    })?;
    Ok(places)
}

fn position(cursor: &mut Cursor<'_>) -> Result<Position, String> {
    cursor.expect(b'[')?;
    let position = cursor.position(|cursor| cursor.eat(b','))?;
    while cursor.eat(b',') {
        skip(cursor)?;
    }
    cursor.expect(b']').map(|()| position)
}

fn line(cursor: &mut Cursor<'_>) -> Result<Vec<Position>, String> {
    cursor.list(BRACKETS, position)
}

fn lines(cursor: &mut Cursor<'_>) -> Result<Vec<Vec<Position>>, String> {
    cursor.list(BRACKETS, line)
}

fn geometry(cursor: &mut Cursor<'_>, depth: usize) -> Result<Option<Geometry>, String> {
    let [kind, coordinates, members] = skim(cursor, ["type", "coordinates", "geometries"])?;
    let end = cursor.at;
    cursor.at = kind.ok_or("it has no \"type\"")?;
    let code = code_of(string(cursor)?)?;
    let start = match code {
        7 => members.ok_or("it has no \"geometries\"")?,
        _ => coordinates.ok_or("it has no \"coordinates\"")?,
    };
    cursor.at = start;
    let is_empty = cursor.word() == "null" || cursor.eat(b'[') && cursor.eat(b']');
    cursor.at = start;
    let geometry = match code {
        _ if is_empty => None,
        1 => Some(Geometry::Point(position(cursor)?)),
        2 => Some(Geometry::LineString(line(cursor)?)),
        3 => Some(Geometry::Polygon(lines(cursor)?)),
        4 => Some(Geometry::MultiPoint(line(cursor)?)),
        5 => Some(Geometry::MultiLineString(lines(cursor)?)),
        6 => Some(Geometry::MultiPolygon(cursor.list(BRACKETS, lines)?)),
        _ => {
            let members = cursor.list(BRACKETS, |cursor| geometry(cursor, deeper(depth)?))?;
            Some(Geometry::Collection(
                members.into_iter().flatten().collect(),
            ))
        }
    };
    cursor.at = end;
    Ok(geometry)
}

impl Geometry {
    /// Appends the geometry as a GeoJSON object on one line, with the shortest numbers that read
    /// back the same. A measure is a position's fourth number, so one without a height is left out.
    pub fn write_geojson(&self, out: &mut Vec<u8>) {
        let position = |out: &mut Vec<u8>, &Position { xy, z, m }: &Position| {
            out.push(b'[');
            push_numbers(out, xy.into_iter().chain(z).chain(z.and(m)), b',');
            out.push(b']');
        };
        let line = |out: &mut Vec<u8>, all: &Vec<Position>| push_list(out, BRACKETS, all, position);
        let lines =
            |out: &mut Vec<u8>, all: &Vec<Vec<Position>>| push_list(out, BRACKETS, all, line);
        let member = match self {
            Self::Collection(_) => "geometries",
            _ => "coordinates",
        };
        for piece in ["{\"type\":\"", self.kind(), "\",\"", member, "\":"] {
            out.extend(piece.as_bytes());
        }
        match self {
            Self::Point(point) => position(out, point),
            Self::LineString(all) | Self::MultiPoint(all) => line(out, all),
            Self::Polygon(all) | Self::MultiLineString(all) => lines(out, all),
            Self::MultiPolygon(all) => push_list(out, BRACKETS, all, lines),
            Self::Collection(all) => {
                push_list(out, BRACKETS, all, |out, one| one.write_geojson(out))
            }
        }
        out.push(b'}');
    }
}
