//! One cell of any format, borrowed from the block that is being scanned.

use std::borrow::Cow;

use outgrow_columns::number::{self, Reading};
use outgrow_columns::{DecimalMark, Kind, Notation, is_missing, trimmed};

use crate::syntax::formula;
use crate::syntax::json::{Json, push_string};

#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(dead_code, reason = "some come only from optional formats")]
pub(crate) enum Cell<'a> {
    /// The row does not have the column at all. For a coordinate: the row is no point.
    Absent,
    Null,
    Bool(bool),
    Int(i64),
    UInt(u64),
    Float(f64),
    Text(&'a str),
    /// Any JSON value as written, a string with its quotes.
    Json(&'a str),
    Bytes(&'a [u8]),
    Wkb(&'a [u8]),
    /// A geometry, cheaper than its WKB.
    Point([f64; 2]),
    /// A cell of delimited text, which may be a number or a guarded formula.
    Field(&'a str),
    /// The same, from between quotes.
    Quoted(&'a str),
}

/// What the cells of a column are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(dead_code, reason = "some come only from optional formats")]
pub(crate) enum Type {
    Bool,
    Int,
    UInt,
    Float,
    Text,
    /// Objects or arrays.
    Json,
    Bytes,
    /// Geometries that are known to be points of two coordinates.
    Point,
    Geometry,
    /// Cells of delimited text.
    Untyped,
    /// Cells that each have their own type, as in JSON.
    Mixed(Kind),
}

impl Type {
    pub(crate) fn kind(self) -> Kind {
        match self {
            Self::Bool => Kind::Boolean,
            Self::Int | Self::UInt | Self::Float => Kind::Number,
            Self::Text => Kind::Text,
            Self::Json => Kind::Nested,
            Self::Mixed(kind) => kind,
            Self::Bytes | Self::Point | Self::Geometry | Self::Untyped => Kind::Unknown,
        }
    }
}

impl<'a> Cell<'a> {
    /// Appends the cell as JSON. One of delimited text is a string unless its column `is_numeric`.
    #[inline]
    pub(crate) fn push_json(self, out: &mut Vec<u8>, is_numeric: bool) {
        match self {
            Self::Json(json) => _ = Json(json).push_compact(out),
            Self::Float(value) if value.is_finite() => number::push(out, value),
            Self::Int(value) => out.extend(itoa::Buffer::new().format(value).as_bytes()),
            Self::UInt(value) => out.extend(itoa::Buffer::new().format(value).as_bytes()),
            Self::Bool(_) => out.extend(self.text().as_bytes()),
            Self::Absent | Self::Null | Self::Float(_) => out.extend(b"null"),
            Self::Field(text) | Self::Quoted(text) if is_numeric => {
                let is_null = !text.ends_with(|c: char| c.is_ascii_digit()) && is_missing(text);
                out.extend(if is_null { "null" } else { trimmed(text) }.as_bytes());
            }
            Self::Field(text) | Self::Quoted(text) => push_string(out, formula::unguarded(text)),
            _ => push_string(out, &self.text()),
        }
    }

    pub(crate) fn json(self, is_numeric: bool) -> String {
        let mut json = Vec::new();
        self.push_json(&mut json, is_numeric);
        String::from_utf8(json).expect("JSON is made of whole texts")
    }

    /// The cell as written, without its quotes and escapes. Bytes are hexadecimal, a geometry WKT.
    #[inline]
    pub(crate) fn text(self) -> Cow<'a, str> {
        match self {
            Self::Text(text) | Self::Field(text) | Self::Quoted(text) => text.into(),
            Self::Json(json) => Json(json).text(),
            _ => self.spelled(),
        }
    }

    fn spelled(self) -> Cow<'a, str> {
        match self {
            Self::Absent | Self::Null => "".into(),
            Self::Bool(value) => value.to_string().into(),
            Self::Float(value) if !value.is_finite() => value.to_string().into(),
            Self::Wkb(wkb) => to_wkt(wkb).map_or_else(|| Self::Bytes(wkb).spelled(), Cow::Owned),
            Self::Bytes(bytes) => bytes.iter().map(|byte| format!("{byte:02x}")).collect(),
            Self::Point([x, y]) => format!("POINT({x} {y})").into(),
            _ => self.json(true).into(),
        }
    }

    /// Calls `look` with the text that a reader sees: no outer spaces, no guard before a formula,
    /// and nothing for a NaN.
    #[inline]
    pub(crate) fn with_shown<T>(self, look: impl FnOnce(&str) -> T) -> T {
        match self {
            Self::Field(text) | Self::Quoted(text) => look(formula::shown(text)),
            Self::Json("NaN") => look(""),
            Self::Float(value) if value.is_nan() => look(""),
            _ => look(trimmed(&self.text())),
        }
    }

    /// Whether a person may have typed it, with either decimal mark.
    #[inline]
    pub(crate) fn is_text(self) -> bool {
        match self {
            Self::Json(json) => Json(json).is_string(),
            _ => matches!(self, Self::Text(_) | Self::Field(_) | Self::Quoted(_)),
        }
    }

    /// The object or array in the cell, also where a conversion has made it a text.
    pub(crate) fn nested(self) -> Option<Json<'a>> {
        let json = match self {
            Self::Json(json) => Some(Json(json)),
            Self::Text(text) | Self::Field(text) | Self::Quoted(text) => Json::checked(text),
            _ => None,
        };
        json.filter(|json| json.is_nested())
    }

    /// A typed number is the same whatever `mark` the texts around it have.
    #[inline]
    pub(crate) fn number(self, notation: Notation, mark: DecimalMark) -> Reading {
        match self {
            Self::Field(text) | Self::Quoted(text) => number::read(trimmed(text), notation, mark),
            Self::Float(value) => Reading::of_float(value, notation),
            Self::Int(value) => Reading::of_integer(value.into()),
            Self::UInt(value) => Reading::of_integer(value.into()),
            Self::Json("null") if notation == Notation::Written => {
                Reading::of_float(f64::INFINITY, notation)
            }
            Self::Json(json) if !self.is_text() => number::read(json, notation, DecimalMark::Point),
            _ => number::read(trimmed(&self.text()), notation, mark),
        }
    }
}

fn to_wkt(wkb: &[u8]) -> Option<String> {
    let mut wkt = Vec::new();
    if let Some(geometry) = outgrow_geo::Geometry::parse(wkb).ok()? {
        geometry.write_wkt(&mut wkt);
    }
    String::from_utf8(wkt).ok()
}
