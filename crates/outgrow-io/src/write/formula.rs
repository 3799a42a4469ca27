//! Telling text that a spreadsheet would run from text that it would show.

use crate::number::{self, DecimalMark};

/// Whether `cell` starts like a formula and is neither a number nor a lone sign.
#[inline]
pub(crate) fn is_formula(cell: &str) -> bool {
    // One comparison clears a cell that starts with a letter, and two a digit.
    !matches!(cell.as_bytes(), [] | [b'A'..=b'z' | b'0'..=b'9', ..]) && starts_like_formula(cell)
}

fn starts_like_formula(cell: &str) -> bool {
    let text = cell.trim();
    match text.as_bytes() {
        [b'=' | b'@', _, ..] => true,
        [b'+' | b'-', rest @ ..] => {
            let is_number = |mark| number::parse(text, mark).is_some_and(f64::is_finite);
            !(rest.iter().all(|byte| matches!(byte, b'0'..=b'9' | b'.'))
                || is_number(DecimalMark::Point)
                || is_number(DecimalMark::Comma))
        }
        _ => false,
    }
}
