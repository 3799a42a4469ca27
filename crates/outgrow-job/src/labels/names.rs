//! The options whose values are names, such as anchors: each a constant, a column or a look-up.

use std::str::FromStr;

use outgrow_columns::{is_missing, quoted};
use outgrow_map::UnknownName;

use super::table::{Table, lookup_in};
use crate::admission::{Judged, Rejection};
use crate::error::Error;
use crate::note::Note;
use crate::options::flag;
use crate::sheet::{Cells, Sheet, TextKey};

pub(crate) enum Named<T> {
    All(T),
    Column(TextKey),
    Table(Table<T>),
}

impl<T: Copy + Default + FromStr<Err = UnknownName>> Named<T> {
    pub(crate) fn select(
        option: &'static str,
        text: Option<&str>,
        sheet: &mut Sheet<'_, '_>,
    ) -> Result<Self, Error> {
        let (text, unknown) = match text.map(|text| (text, text.parse())) {
            None => return Ok(Self::All(T::default())),
            Some((_, Ok(value))) => return Ok(Self::All(value)),
            Some((text, Err(unknown))) => (text, unknown),
        };
        if let Some(lookup) = lookup_in(text, sheet)? {
            // Commas part the entries, so a list within one has another mark.
            let read = |value: &str| value.replace(['|', '+'], ",").parse().ok();
            let table = Table::select(option, &lookup, ("ANCHOR", &read), sheet);
            return table
                .map(Self::Table)
                .map_err(|error| error.with_hint("a list in a look-up is written left+right"));
        }
        let refusal = || {
            format!(
                "{} {} is no column, and {unknown}",
                flag(option),
                quoted(text)
            )
        };
        let column = sheet.require(text).map_err(|_| Error::usage(refusal()))?;
        Ok(Self::Column(sheet.texts(column)))
    }

    #[inline]
    pub(crate) fn get(&self, cells: &Cells<'_>, row: usize) -> Judged<T> {
        match self {
            Self::All(value) => Ok(*value),
            Self::Table(table) => table.get(cells, row),
            Self::Column(key) => match cells.text(*key, row) {
                text if is_missing(text) => Ok(T::default()),
                text => text
                    .parse()
                    .map_err(|error| Rejection::new(Some(key.column), error, None)),
            },
        }
    }

    pub(crate) fn doubt(&self, cells: &Cells<'_>, rows: usize) -> Option<Note> {
        match self {
            Self::Table(table) => table.doubt(cells, rows),
            _ => None,
        }
    }
}
