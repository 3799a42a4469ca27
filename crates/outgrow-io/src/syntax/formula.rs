//! Telling text that a spreadsheet would run from text that it would show.

use outgrow_columns::{DecimalMark, number, trimmed};

/// Whether `cell` starts like a formula and is neither a number nor a lone sign.
#[inline]
pub(crate) fn is_formula(cell: &str) -> bool {
    // One comparison clears a cell that starts with a letter, and two a digit.
    !matches!(cell.as_bytes(), [] | [b'A'..=b'z' | b'0'..=b'9', ..]) && starts_like_formula(cell)
}

/// The cell as a spreadsheet shows it: without outer spaces or the apostrophe before a formula.
/// So a file reads the same before and after it has been written.
#[inline]
pub(crate) fn shown(cell: &str) -> &str {
    trimmed(unguarded(trimmed(cell)))
}

/// The cell without the apostrophe before a formula, which belongs to delimited text alone.
#[inline]
pub(crate) fn unguarded(cell: &str) -> &str {
    match cell.strip_prefix('\'') {
        Some(formula) if is_formula(formula) => formula,
        _ => cell,
    }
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
