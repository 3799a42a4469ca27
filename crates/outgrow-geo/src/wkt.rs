//! Well-known text, in ISO's spelling (`POINT Z (1 2 3)`) and PostGIS's (`SRID=4326;POINTM(1 2 3)`).

use crate::allowance::deeper;
use crate::geometry::code_of;
use crate::text::{Cursor, push_list, push_numbers};
use crate::{Geometry, Position};

const BRACKETS: [u8; 2] = *b"()";

pub(crate) fn parse(text: &[u8]) -> Result<Option<Geometry>, String> {
    let mut cursor = Cursor::new(split_srid(text)?.1);
    let geometry = geometry(&mut cursor, 0)?;
    cursor.finish().map(|()| geometry)
}

/// The number in a leading `SRID=4326;`, and the rest.
pub(crate) fn split_srid(text: &[u8]) -> Result<(Option<i32>, &[u8]), String> {
    if !text
        .get(..4)
        .is_some_and(|word| word.eq_ignore_ascii_case(b"SRID"))
    {
        return Ok((None, text));
    }
    let parts = text.iter().position(|&byte| byte == b';').and_then(|end| {
        let digits = str::from_utf8(&text[4..end])
            .ok()?
            .trim()
            .strip_prefix('=')?;
        Some((Some(digits.trim().parse().ok()?), &text[end + 1..]))
    });
    parts.ok_or_else(|| "expected a number and a semicolon, as in SRID=4326;".into())
}

fn keyword(cursor: &mut Cursor<'_>, wanted: &str) -> bool {
    let start = cursor.at;
    let found = cursor.word().eq_ignore_ascii_case(wanted);
    if !found {
        cursor.at = start;
    }
    found
}

fn list<'a, T>(
    cursor: &mut Cursor<'a>,
    item: impl FnMut(&mut Cursor<'a>) -> Result<T, String>,
) -> Result<Vec<T>, String> {
    if keyword(cursor, "EMPTY") {
        return Ok(Vec::new());
    }
    cursor.list(BRACKETS, item)
}

fn geometry<'a>(cursor: &mut Cursor<'a>, depth: usize) -> Result<Option<Geometry>, String> {
    const TAGS: [&str; 3] = ["ZM", "Z", "M"];
    let word = cursor.word();
    if word.is_empty() {
        return Err(cursor.expected("a kind of geometry"));
    }
    let joined = TAGS.into_iter().find_map(|tag| {
        let (name, end) = word.split_at(word.len().checked_sub(tag.len())?);
        (end.eq_ignore_ascii_case(tag) && code_of(name).is_ok()).then_some((name, Some(tag)))
    });
    let (name, tag) =
        joined.unwrap_or_else(|| (word, TAGS.into_iter().find(|tag| keyword(cursor, tag))));

    let position = |cursor: &mut Cursor<'a>| {
        let mut position =
            cursor.position(|cursor| !matches!(cursor.peek(), Some(b',' | b')') | None))?;
        if tag == Some("M") {
            std::mem::swap(&mut position.z, &mut position.m);
        }
        Ok(position)
    };
    let point = |cursor: &mut Cursor<'a>| {
        if keyword(cursor, "EMPTY") {
            return Ok(None);
        }
        cursor.expect(b'(')?;
        let point = position(cursor)?;
        cursor.expect(b')').map(|()| Some(point))
    };
    // The members of a multipoint may go without brackets.
    let member = |cursor: &mut Cursor<'a>| match cursor.peek() {
        Some(b'(' | b'E' | b'e') => point(cursor),
        _ => position(cursor).map(Some),
    };
    let line = |cursor: &mut Cursor<'a>| list(cursor, position);
    let lines = |cursor: &mut Cursor<'a>| list(cursor, line);
    Ok(Some(match code_of(name)? {
        1 => return Ok(point(cursor)?.map(Geometry::Point)),
        2 => Geometry::LineString(line(cursor)?),
        3 => Geometry::Polygon(lines(cursor)?),
        4 => Geometry::MultiPoint(list(cursor, member)?.into_iter().flatten().collect()),
        5 => Geometry::MultiLineString(lines(cursor)?),
        6 => Geometry::MultiPolygon(list(cursor, lines)?),
        _ => {
            let members = list(cursor, |cursor| geometry(cursor, deeper(depth)?))?;
            Geometry::Collection(members.into_iter().flatten().collect())
        }
    }))
}

impl Geometry {
    /// Appends the geometry as ISO WKT, with the shortest numbers that read back the same.
    pub fn write_wkt(&self, out: &mut Vec<u8>) {
        write(self, self.has_z_and_m(), out);
    }
}

fn push_all<T>(out: &mut Vec<u8>, items: &[T], push: impl Fn(&mut Vec<u8>, &T)) {
    match items {
        [] => out.extend(b"EMPTY"),
        _ => push_list(out, BRACKETS, items, push),
    }
}

fn write(geometry: &Geometry, [z, m]: [bool; 2], out: &mut Vec<u8>) {
    out.extend(
        geometry
            .kind()
            .bytes()
            .map(|byte| byte.to_ascii_uppercase()),
    );
    out.extend([" ", " Z ", " M ", " ZM "][usize::from(z) + 2 * usize::from(m)].as_bytes());
    let position = |out: &mut Vec<u8>, position: &Position| {
        let extras = [z.then_some(position.z), m.then_some(position.m)];
        let extras = extras
            .into_iter()
            .flatten()
            .map(|extra| extra.unwrap_or(f64::NAN));
        push_numbers(out, position.xy.into_iter().chain(extras), b' ');
    };
    let point = |out: &mut Vec<u8>, point: &Position| push_all(out, &[*point], position);
    let line = |out: &mut Vec<u8>, line: &Vec<Position>| push_all(out, line, position);
    let lines = |out: &mut Vec<u8>, lines: &Vec<Vec<Position>>| push_all(out, lines, line);
    match geometry {
        Geometry::Point(one) => point(out, one),
        Geometry::LineString(all) => line(out, all),
        Geometry::Polygon(all) | Geometry::MultiLineString(all) => lines(out, all),
        Geometry::MultiPoint(all) => push_all(out, all, point),
        Geometry::MultiPolygon(all) => push_all(out, all, lines),
        Geometry::Collection(all) => push_all(out, all, |out, member| write(member, [z, m], out)),
    }
}
