//! The input's columns as properties, each with one type.

use std::borrow::Cow;

use outgrow_columns::{Blobs, Kind, number};

use super::mvt::Value;

/// A column that goes into the tiles.
#[derive(Clone, Debug)]
pub(super) struct Field<'a> {
    kind: Kind,
    cells: Blobs<'a>,
}

impl<'a> Field<'a> {
    /// As in GeoJSON output, an untyped column holds numbers only if all its cells are JSON numbers
    /// or empty, so that postcodes keep their zeros.
    pub(super) fn new(kind: Kind, cells: Blobs<'a>) -> Self {
        let is_number =
            |cell: &[u8]| cell.is_empty() || str::from_utf8(cell).is_ok_and(number::is_json);
        let kind = match kind {
            Kind::Unknown if cells.iter().all(is_number) => Kind::Number,
            kind => kind,
        };
        Self { kind, cells }
    }

    /// The type as TileJSON names it.
    pub(super) fn type_name(&self) -> &'static str {
        match self.kind {
            Kind::Number => "Number",
            Kind::Boolean => "Boolean",
            _ => "String",
        }
    }

    /// Appends the cell of `row` to a record, unless it is empty. Tiles have no null.
    pub(super) fn push(&self, row: usize, key: usize, record: &mut Vec<u8>) {
        let cell = &self.cells[row];
        if cell.is_empty() {
            return;
        }
        let text = str::from_utf8(cell).map_or_else(|_| hexadecimal(cell).into(), Cow::from);
        let typed = match self.kind {
            Kind::Number => parse_number(&text),
            Kind::Boolean => text.parse().ok().map(Value::Boolean),
            _ => None,
        };
        typed.unwrap_or(Value::Text(&text)).push(key, record);
    }
}

/// An integer keeps every digit: beyond 64 bits it is no number, and so stays text.
fn parse_number(text: &str) -> Option<Value<'static>> {
    if text
        .bytes()
        .all(|byte| byte.is_ascii_digit() || byte == b'-')
    {
        let signed = text.parse().map(Value::Signed);
        return signed.or_else(|_| text.parse().map(Value::Unsigned)).ok();
    }
    text.parse().ok().map(Value::number)
}

fn hexadecimal(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}
