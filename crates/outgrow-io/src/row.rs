//! One row of any format, seen as cells.

use std::borrow::Cow;

use crate::Column;
use crate::delimited::Record;
use crate::geojson::{Feature, Json, Slot};
use crate::write::is_formula;

#[derive(Clone, Copy)]
pub(crate) enum Row<'a> {
    Record(&'a Record<'a>),
    Feature(&'a Feature<'a>, &'a [Slot]),
}

impl<'a> Row<'a> {
    /// The cell as written, without its quotes and escapes.
    #[inline]
    pub(crate) fn written(self, column: Column) -> Cow<'a, str> {
        match self {
            Self::Record(record) => record
                .fields
                .get(column.0)
                .map_or("", |field| &field.text)
                .into(),
            Self::Feature(..) => self.json(column).map(Json::text).unwrap_or_default(),
        }
    }

    /// The cell as a spreadsheet shows it: without outer spaces or the apostrophe before a formula.
    /// So a file reads the same before and after it has been written.
    #[inline]
    pub(crate) fn shown(self, written: &str) -> &str {
        let text = trimmed(written);
        match (self, text.strip_prefix('\'')) {
            (Self::Record(_), Some(formula)) if is_formula(formula) => formula.trim(),
            _ => text,
        }
    }

    /// The cell of a feature.
    #[inline]
    pub(crate) fn json(self, column: Column) -> Option<Json<'a>> {
        match self {
            Self::Record(_) => None,
            Self::Feature(feature, slots) => feature.get(slots.get(column.0)?),
        }
    }
}

/// [`str::trim`], quick for the usual cell that has no outer spaces.
#[inline]
pub(crate) fn trimmed(text: &str) -> &str {
    match text.as_bytes() {
        [first, .., last] if first.is_ascii_graphic() && last.is_ascii_graphic() => text,
        _ => text.trim(),
    }
}
