//! Well-known text, by `geozero`.
//!
//! Its reader recurses without a limit, passes over what follows the geometry, and knows neither
//! PostGIS's `SRID=4326;` nor its `POINT(1 2 3)` without a tag. Its writer leaves the tag out, so
//! that a measure would become a height. The code here makes up for just that.

use geozero::GeozeroGeometry;
use geozero::wkt::{Wkt, WktWriter};

use super::{Builder, Parsed, check_size, not_straight};
use crate::Geometry;
use crate::geometry::KINDS;

/// The brackets that a multipolygon adds to those of the collections around it.
const OWN_BRACKETS: usize = 3;

/// The number in a leading `SRID=4326;`, and the rest.
pub(super) fn split_srid(text: &[u8]) -> Result<(Option<i32>, &[u8]), String> {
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

pub(super) fn parse(text: &[u8]) -> Parsed {
    let text = str::from_utf8(split_srid(text)?.1)
        .map_err(|_| "it is not text")?
        .trim();
    let mut words = text.split(|c: char| c.is_whitespace() || "(),".contains(c));
    let kind = words.next().unwrap_or(text);
    if !is_kind(kind.trim_end_matches(['Z', 'M', 'z', 'm'])) {
        return Err(not_straight(kind));
    }
    check_brackets(text)?;
    // The innermost list that comes first starts with a position.
    let (head, _) = text.split_once([',', ')']).unwrap_or_default();
    let (tags, position) = head.rsplit_once('(').unwrap_or_default();
    let is_tagged = tags
        .split('(')
        .any(|tag| tag.trim_end().ends_with(['Z', 'M', 'z', 'm']));
    match position.split_whitespace().count() {
        3 if !is_tagged => read(&tagged(text, " Z ")),
        4 if !is_tagged => read(&tagged(text, " ZM ")),
        _ => read(text),
    }
}

fn read(text: &str) -> Parsed {
    // A missing height is a number to the reader only with a sign.
    let text = text.replace(" NaN", " +NaN");
    Builder::run(|builder| Wkt(text).process_geom(builder)).map_err(|cause| {
        // The brackets are right. The reader blames them for any fault inside.
        match cause.starts_with("Missing closing") {
            true => "a part is malformed, or a position has too few or too many numbers".into(),
            false => cause,
        }
    })
}

fn is_kind(word: &str) -> bool {
    KINDS.iter().any(|kind| kind.eq_ignore_ascii_case(word))
}

fn check_brackets(text: &str) -> Result<(), String> {
    let (mut depth, mut items) = (0_usize, 0);
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            b'(' => (depth, items) = (depth + 1, items + 1),
            b',' => items += 1,
            b')' if depth > 1 => depth -= 1,
            b')' if at + 1 < text.len() => {
                return Err(format!("more follows its end at byte {}", at + 1));
            }
            b')' => depth = 0,
            _ => continue,
        }
        check_size(items, depth.saturating_sub(OWN_BRACKETS))?;
    }
    let is_whole = depth == 0 && (items > 0 || text.to_ascii_uppercase().ends_with("EMPTY"));
    is_whole
        .then_some(())
        .ok_or_else(|| "it is cut short".into())
}

/// With `tag` after every name of a kind.
fn tagged(text: &str, tag: &str) -> String {
    let mut out = String::with_capacity(text.len() + tag.len());
    for piece in text.split_inclusive(|c: char| !c.is_ascii_alphabetic()) {
        let word = piece.trim_end_matches(|c: char| !c.is_ascii_alphabetic());
        match is_kind(word) {
            true => out.extend([word, tag, piece[word.len()..].trim_start()]),
            false => out.push_str(piece),
        }
    }
    out
}

impl Geometry {
    /// Appends the geometry as WKT, with the fewest digits that read back the same.
    pub fn write_wkt(&self, out: &mut Vec<u8>) {
        let (mut text, dims) = (Vec::new(), self.dims());
        (self.process_geom(&mut WktWriter::with_dims(&mut text, dims)))
            .unwrap_or_else(|_| unreachable!("a vector takes any bytes"));
        let tag = [" ", " Z ", " M ", " ZM "][usize::from(dims.z) + 2 * usize::from(dims.m)];
        let text = tagged(&String::from_utf8_lossy(&text), tag);
        out.extend(text.as_bytes());
    }
}
