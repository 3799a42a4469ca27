//! One type for a column whose cells have none, or each their own.
//!
//! Delimited text becomes numbers only if every value survives. So all cells must be JSON numbers
//! or missing, which lets postcodes keep their zeros; `NA` is missing only beside a number. JSON
//! keeps a number's spelling. A typed column does not, so there a double must hold every digit, and
//! the cells must be spelled as a program prints numbers: `1E5` is a code, and `1.10` beside `1.1`
//! a version. The spelling of a column that has been read as numbers does not matter.

use outgrow_columns::{is_missing, number, trimmed};

use super::Form;
use crate::cell::{Cell, Type};
use crate::syntax::json::Json;

/// The kinds of cell that a column has.
#[derive(Clone, Copy, Default)]
pub(crate) struct Seen {
    kinds: u16,
    /// A bit for each number of decimals that occurs.
    decimals: u64,
}

const NATURAL: u16 = 1;
const NEGATIVE: u16 = 1 << 1;
/// An integer that only a `u64` holds.
const LARGE: u16 = 1 << 2;
const FLOAT: u16 = 1 << 3;
/// A number of which a double would lose a digit.
const LONG: u16 = 1 << 4;
/// A fraction that ends in a zero and is not `.0`.
const PADDED: u16 = 1 << 5;
/// An exponent with neither a sign nor a point before it.
const CODE: u16 = 1 << 6;
const NUMBER: u16 = (1 << 7) - 1;
const MISSING_WORD: u16 = 1 << 7;
const TEXT: u16 = 1 << 8;
const BOOL: u16 = 1 << 9;
const NESTED: u16 = 1 << 10;
const BYTES: u16 = 1 << 11;

impl Seen {
    #[inline]
    pub(super) fn add(&mut self, cell: Cell<'_>) {
        self.kinds |= match cell {
            _ if self.kinds & TEXT != 0 => 0,
            Cell::Field(text) | Cell::Quoted(text) => match trimmed(text) {
                "" => 0,
                text if number::is_json(text) => number_kind(text) | self.spelling(text),
                text if is_missing(text) => MISSING_WORD,
                _ => TEXT,
            },
            Cell::Absent | Cell::Null | Cell::Json("null" | "NaN") => 0,
            Cell::Bool(_) | Cell::Json("true" | "false") => BOOL,
            Cell::Float(_) | Cell::Json("Infinity" | "-Infinity") => FLOAT,
            Cell::Json(json) if Json(json).is_nested() => NESTED,
            Cell::Json(json) if !Json(json).is_string() => number_kind(json),
            Cell::Int(value) => integer_kind(value.into()),
            Cell::UInt(value) => integer_kind(value.into()),
            Cell::Bytes(_) => BYTES,
            Cell::Json(_) | Cell::Text(_) | Cell::Wkb(_) | Cell::Point(_) => TEXT,
        };
    }

    fn spelling(&mut self, number: &str) -> u16 {
        match (number.split_once(['e', 'E']), number.split_once('.')) {
            (Some((_, exponent)), None) if !exponent.starts_with(['+', '-']) => CODE,
            (None, Some((_, fraction))) => {
                self.decimals |= 1 << fraction.len().min(63);
                PADDED * u16::from(fraction.len() > 1 && fraction.ends_with('0'))
            }
            _ => 0,
        }
    }

    pub(super) fn join(&mut self, other: Self) {
        self.kinds |= other.kinds;
        self.decimals |= other.decimals;
    }

    pub(super) fn forget_spelling(&mut self) {
        self.kinds &= !(PADDED | CODE);
    }

    pub(super) fn is_empty(self) -> bool {
        self.kinds == 0
    }

    pub(crate) fn is_numeric(self, form: Form) -> bool {
        match form {
            Form::Typed => self.common_type() != Some(Type::Text),
            _ => self.kinds & !(NUMBER | MISSING_WORD) == 0 && self.kinds != MISSING_WORD,
        }
    }

    /// The narrowest type that holds every cell. `None` if all are empty.
    pub(super) fn common_type(self) -> Option<Type> {
        let has = |kind| self.kinds & kind != 0;
        Some(match self.kinds {
            0 => return None,
            BOOL => Type::Bool,
            NESTED => Type::Json,
            BYTES => Type::Bytes,
            _ if !self.is_numeric(Form::Json) || has(CODE) => Type::Text,
            _ if has(PADDED) && self.decimals.count_ones() > 1 => Type::Text,
            _ if has(FLOAT) && has(LONG) || has(LARGE) && has(NEGATIVE) => Type::Text,
            _ if has(FLOAT) => Type::Float,
            _ if has(LARGE) => Type::UInt,
            _ => Type::Int,
        })
    }
}

/// `text` is a JSON number.
fn number_kind(text: &str) -> u16 {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, ""));
    if exponent.is_empty() && !text.contains('.') {
        return text.parse().map_or(FLOAT | LONG, integer_kind);
    }
    let significant = |digits: &str| digits.replace(['-', '.'], "").trim_matches('0').to_owned();
    let survives = mantissa.len() <= f64::DIGITS as usize + 1 && exponent.len() < 3 || {
        let (digits, value) = (significant(mantissa), text.parse().unwrap_or(f64::NAN));
        // A program prints the fewest digits that read back, or a fixed number of them.
        let precision = digits.len().clamp(1, 999) - 1;
        let printed = [format!("{value:e}"), format!("{value:.precision$e}")];
        (printed.iter().filter_map(|own| own.split_once('e')))
            .any(|own| significant(own.0) == digits)
    };
    FLOAT | if survives { 0 } else { LONG }
}

fn integer_kind(value: i128) -> u16 {
    let long = LONG * u16::from(value.unsigned_abs() > 1 << f64::MANTISSA_DIGITS);
    long | match (i64::try_from(value), u64::try_from(value)) {
        (Ok(_), Ok(_)) => NATURAL,
        (Ok(_), Err(_)) => NEGATIVE,
        (Err(_), Ok(_)) => LARGE,
        (Err(_), Err(_)) => FLOAT,
    }
}
