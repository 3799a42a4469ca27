//! The name and the EPSG code that the text of a coordinate system states, found without a registry.

use crate::allowance::deeper;
use crate::geojson::{skim, string};
use crate::text::Cursor;

#[derive(Default)]
pub(super) struct Identity<'a> {
    pub(super) name: Option<&'a str>,
    pub(super) epsg: Option<u32>,
}

/// An error says that the text is malformed, or nested too deeply to be handed to a parser.
pub(super) fn identify(text: &str) -> Result<Identity<'_>, String> {
    let mut cursor = Cursor::new(text.as_bytes());
    if text.starts_with('{') {
        return of_projjson(&mut cursor);
    }
    if text.contains(['[', '(']) {
        cursor.word();
        return of_wkt(&mut cursor, 0).map(|node| node.identity);
    }
    // `EPSG:27700`, `urn:ogc:def:crs:EPSG::27700`, `http://www.opengis.net/def/crs/EPSG/0/27700`
    let parts = || text.split([':', '/', '#']).filter(|part| !part.is_empty());
    let count = |names: &[&str]| {
        let is_named = |part: &&str| names.iter().any(|name| name.eq_ignore_ascii_case(part));
        parts().filter(is_named).count()
    };
    let epsg = if count(&["4326", "CRS84", "CRS84h", "84", "WGS84", "WGS 84"]) > 0 {
        Some(4326)
    } else if parts().count() == 1 || count(&["EPSG", "epsg.xml"]) == 1 {
        parts().rev().find_map(|part| code("EPSG", part))
    } else {
        None
    };
    Ok(Identity { name: None, epsg })
}

fn code(authority: &str, code: &str) -> Option<u32> {
    if ["CRS84", "CRS84h"]
        .iter()
        .any(|name| name.eq_ignore_ascii_case(code))
    {
        return Some(4326);
    }
    code.trim()
        .parse()
        .ok()
        .filter(|_| authority.eq_ignore_ascii_case("EPSG"))
}

fn scalar<'a>(cursor: &mut Cursor<'a>) -> Result<&'a str, String> {
    match cursor.peek() {
        Some(b'"') => string(cursor),
        _ => Ok(cursor.word()),
    }
}

fn of_projjson<'a>(cursor: &mut Cursor<'a>) -> Result<Identity<'a>, String> {
    let [name, id] = skim(cursor, ["name", "id"])?;
    let mut ids = [None; 2];
    if let Some(id) = id {
        cursor.at = id;
        ids = skim(cursor, ["authority", "code"])?;
    }
    let [name, authority, number] = [name, ids[0], ids[1]].map(|place| {
        cursor.at = place?;
        scalar(cursor).ok()
    });
    let epsg = authority
        .zip(number)
        .and_then(|(authority, number)| code(authority, number));
    Ok(Identity { name, epsg })
}

struct Node<'a> {
    identity: Identity<'a>,
    /// The code that it states, if it is an `ID` or an `AUTHORITY`.
    states: Option<u32>,
}

fn of_wkt<'a>(cursor: &mut Cursor<'a>, depth: usize) -> Result<Node<'a>, String> {
    let (mut values, mut epsg) = (Vec::new(), None);
    let brackets = if cursor.peek() == Some(b'(') {
        *b"()"
    } else {
        *b"[]"
    };
    cursor.list(brackets, |cursor| {
        let value = scalar(cursor)?;
        match cursor.peek() {
            Some(b'[' | b'(') => {
                let child = of_wkt(cursor, deeper(depth)?)?;
                let is_id = ["ID", "AUTHORITY"]
                    .iter()
                    .any(|id| id.eq_ignore_ascii_case(value));
                epsg = epsg.or(child.states.filter(|_| is_id));
            }
            _ => values.push(value),
        }
        // A doubled quote, or the rest of a date.
        while matches!(cursor.peek(), Some(b'"')) || cursor.eat(b':') {
            scalar(cursor)?;
        }
        Ok(())
    })?;
    let states = values.get(..2).and_then(|pair| code(pair[0], pair[1]));
    Ok(Node {
        identity: Identity {
            name: values.first().copied(),
            epsg,
        },
        states,
    })
}
