//! One type for a column whose cells have none, or each their own.
//!
//! A column of delimited text is numbers only if all its cells are JSON numbers or missing, so that
//! postcodes keep their zeros. `NA` is missing only beside a number.

use outgrow_columns::{is_missing, number, trimmed};

use super::Export;
use crate::cell::{Cell, Type};
use crate::error::Error;
use crate::syntax::json::Json;

/// The kinds of cell that a column has.
#[derive(Clone, Copy, Default)]
pub(crate) struct Seen(u16);

const NATURAL: u16 = 1;
const NEGATIVE: u16 = 1 << 1;
/// An integer that only a `u64` holds.
const LARGE: u16 = 1 << 2;
/// An integer that not even a `u64` holds.
const HUGE: u16 = 1 << 3;
const FLOAT: u16 = 1 << 4;
const NUMBER: u16 = NATURAL | NEGATIVE | LARGE | HUGE | FLOAT;
const MISSING_WORD: u16 = 1 << 5;
const TEXT: u16 = 1 << 6;
const BOOL: u16 = 1 << 7;
const NESTED: u16 = 1 << 8;
const BYTES: u16 = 1 << 9;

impl Seen {
    /// Beside decimal commas, `1.234` is over a thousand, which in JSON it is not.
    #[inline]
    pub(super) fn add(&mut self, cell: Cell<'_>, has_commas: bool) {
        self.0 |= match cell {
            _ if self.0 & TEXT != 0 => 0,
            Cell::Field(text) | Cell::Quoted(text) => match trimmed(text) {
                "" => 0,
                text if number::is_json(text) && !(has_commas && text.contains('.')) => {
                    number_kind(text)
                }
                text if is_missing(text) => MISSING_WORD,
                _ => TEXT,
            },
            Cell::Absent | Cell::Null | Cell::Json("null" | "NaN") => 0,
            Cell::Bool(_) | Cell::Json("true" | "false") => BOOL,
            Cell::Json(json) if Json(json).is_nested() => NESTED,
            Cell::Json(json) if !Json(json).is_string() => number_kind(json),
            Cell::Int(value) => integer_kind(value.into()),
            Cell::UInt(value) => integer_kind(value.into()),
            Cell::Float(_) => FLOAT,
            Cell::Bytes(_) => BYTES,
            Cell::Json(_) | Cell::Text(_) | Cell::Wkb(_) | Cell::Point(_) => TEXT,
        };
    }

    pub(crate) fn is_numeric(self) -> bool {
        self.0 & !(NUMBER | MISSING_WORD) == 0 && self.0 != MISSING_WORD
    }

    /// The narrowest type that holds every cell. `None` if all are empty.
    pub(super) fn common_type(self) -> Option<Type> {
        let has = |kind| self.0 & kind != 0;
        Some(match self.0 {
            0 => return None,
            BOOL => Type::Bool,
            NESTED => Type::Json,
            BYTES => Type::Bytes,
            _ if !self.is_numeric() => Type::Text,
            _ if has(FLOAT) => Type::Float,
            _ if has(HUGE) || has(LARGE) && has(NEGATIVE) => Type::Text,
            _ if has(LARGE) => Type::UInt,
            _ => Type::Int,
        })
    }
}

fn number_kind(text: &str) -> u16 {
    match text.strip_prefix('-').unwrap_or(text) {
        digits if !digits.bytes().all(|byte| byte.is_ascii_digit()) => FLOAT,
        _ if text.len() < 19 => {
            if text.starts_with('-') {
                NEGATIVE
            } else {
                NATURAL
            }
        }
        _ => text.parse().map_or(HUGE, integer_kind),
    }
}

fn integer_kind(value: i128) -> u16 {
    match (i64::try_from(value), u64::try_from(value)) {
        (Ok(_), Ok(_)) => NATURAL,
        (Ok(_), Err(_)) => NEGATIVE,
        (Err(_), Ok(_)) => LARGE,
        (Err(_), Err(_)) => HUGE,
    }
}

impl Export<'_> {
    /// For each of the table's columns, what it holds. One pass looks at those that are `unknown`.
    pub(crate) fn survey(&self, unknown: impl Fn(Type) -> bool) -> Result<Vec<Seen>, Error> {
        let fields = &self.rows.schema.fields;
        let is_used = |column| !self.leaves_out(column) || self.ids == Some(column);
        let wanted: Vec<usize> = (0..fields.len())
            .filter(|&column| unknown(fields[column].kind) && is_used(column))
            .collect();
        let mut whole = vec![Seen::default(); fields.len()];
        if wanted.is_empty() {
            return Ok(whole);
        }
        let has_commas: Vec<bool> = wanted
            .iter()
            .map(|&column| self.marks.suspects_commas(column))
            .collect();
        self.rows.stream(
            |block| {
                let mut part = vec![Seen::default(); wanted.len()];
                self.rows.scan(block, &wanted, |_, row| {
                    for ((seen, &cell), &has_commas) in
                        part.iter_mut().zip(row.cells).zip(&has_commas)
                    {
                        seen.add(cell, has_commas);
                    }
                    Ok(())
                })?;
                Ok(part)
            },
            |part| {
                wanted
                    .iter()
                    .zip(part)
                    .for_each(|(&column, seen)| whole[column].0 |= seen.0);
                Ok(())
            },
        )?;
        Ok(whole)
    }
}
