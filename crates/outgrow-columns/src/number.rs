//! Numbers as people write them: either decimal mark, and separators between thousands.
//!
//! A cell is rewritten to the plain form and parsed once, so it is rounded correctly. A cell such
//! as `1,5` or `1.234,5` is valid with only one mark, which is evidence for its whole column;
//! `1,234` is valid with both, and is never guessed.

use crate::degrees;

/// The character between a number's whole part and its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalMark {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

/// What a column of numbers may hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// A finite number in every row.
    Finite,
    /// The same, but too small for thousands, so that a point or a comma is the decimal mark.
    /// Minutes, seconds and a hemisphere may follow: `48°51'24"N`.
    Degrees,
    /// A number or a missing value (read as NaN). Remainders keep large integers apart.
    Optional,
    /// What outgrow writes, also after a spreadsheet has made its point a comma; `inf` or JSON's
    /// `null` for infinity, or a missing value (read as NaN).
    Written,
    /// As [`Notation::Degrees`], or a missing value (read as NaN).
    OptionalDegrees,
}

impl Notation {
    /// Whether the numbers are degrees, where either mark is decimal.
    #[inline]
    pub fn is_degrees(self) -> bool {
        matches!(self, Self::Degrees | Self::OptionalDegrees)
    }

    /// Whether a cell may hold this value, where NaN stands for a missing one.
    #[inline]
    pub fn admits(self, value: f64) -> bool {
        value.is_finite()
            || match self {
                Self::Finite | Self::Degrees => false,
                Self::Optional | Self::OptionalDegrees => value.is_nan(),
                Self::Written => value != f64::NEG_INFINITY,
            }
    }
}

/// Whether `text` is empty, or says "no value" as R, pandas, SQL or a spreadsheet does.
///
/// It is asked only where a number is wanted, so a place may still be named `NA` or `None`.
pub fn is_missing(text: &str) -> bool {
    const SPELLINGS: [&str; 13] = [
        "", "NA", "N/A", "NaN", "-NaN", "NULL", "(null)", "None", "<NA>", "\\N", "#N/A", "#NA",
        "#NV",
    ];
    let text = text.trim();
    SPELLINGS
        .iter()
        .any(|spelling| spelling.eq_ignore_ascii_case(text))
}

/// What [`read`] made of a cell.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Reading {
    /// NaN if the cell is missing or invalid.
    pub value: f64,
    /// As in [`Numbers::remainders`](crate::Numbers::remainders).
    pub remainder: f64,
    /// Whether the notation allows the cell.
    pub is_valid: bool,
    /// Whether a decimal point alone does not explain the cell, so that the column's mark must be
    /// [found](crate::marks).
    pub needs_survey: bool,
}

impl Reading {
    /// A cell that is a float already, with NaN for a missing one.
    #[inline]
    pub fn of_float(value: f64, notation: Notation) -> Self {
        let is_valid = notation.admits(value);
        let value = if is_valid { value } else { f64::NAN };
        Self {
            value,
            remainder: 0.0,
            is_valid,
            needs_survey: false,
        }
    }

    /// A cell that is an integer already.
    #[inline]
    pub fn of_integer(integer: i128) -> Self {
        // Converting 128 bits is slow, and seldom needed.
        let (value, remainder) = match i32::try_from(integer) {
            Ok(small) => (small.into(), 0.0),
            Err(_) => (integer as f64, (integer - integer as f64 as i128) as f64),
        };
        Self {
            value,
            remainder,
            is_valid: true,
            needs_survey: false,
        }
    }
}

/// Reads a cell that has no outer spaces.
///
/// ```
/// use outgrow_columns::{DecimalMark, Notation, number};
///
/// assert_eq!(number::read("1.234,5", Notation::Finite, DecimalMark::Comma).value, 1234.5);
/// assert!(number::read("NA", Notation::Optional, DecimalMark::Point).is_valid);
/// ```
#[inline]
pub fn read(text: &str, notation: Notation, mark: DecimalMark) -> Reading {
    let is_ungrouped = notation.is_degrees() || notation == Notation::Written;
    let as_it_is = (is_ungrouped || mark == DecimalMark::Point)
        .then(|| text.parse().ok())
        .flatten();
    let number = as_it_is.or_else(|| match notation {
        _ if is_missing(text) => Some(f64::NAN),
        Notation::Finite | Notation::Optional => parse(text, mark),
        Notation::Written => parse_ungrouped(text),
        _ => parse_ungrouped(text).or_else(|| degrees::parse(text)),
    });
    let valid = number.filter(|&number| notation.admits(number));
    Reading {
        value: valid.unwrap_or(f64::NAN),
        remainder: match (notation, valid) {
            (Notation::Optional, Some(value)) if value.is_finite() => remainder(text, mark, value),
            _ => 0.0,
        },
        is_valid: valid.is_some(),
        needs_survey: as_it_is.is_none() && text.contains([',', '.']),
    }
}

/// The number in `text`, which has no outer spaces. NaN is not a number.
#[inline]
pub fn parse(text: &str, mark: DecimalMark) -> Option<f64> {
    let as_it_is = (mark == DecimalMark::Point)
        .then(|| text.parse().ok())
        .flatten();
    as_it_is
        .or_else(|| plain(text, mark)?.parse().ok())
        .filter(|value: &f64| !value.is_nan())
}

/// The same where there are no thousands.
pub(crate) fn parse_ungrouped(text: &str) -> Option<f64> {
    text.replace(',', ".").replace('−', "-").parse().ok()
}

/// The integer in `text` minus `value`, its nearest `f64`. Zero for other numbers.
#[inline]
fn remainder(text: &str, mark: DecimalMark, value: f64) -> f64 {
    const ALL_INTEGERS_BELOW: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;
    if value.abs() < ALL_INTEGERS_BELOW {
        return 0.0;
    }
    let whole = |plain: String| plain.split('.').next()?.parse::<i128>().ok();
    let integer = plain(text, mark)
        .filter(|plain| !plain.contains(['e', 'E']))
        .and_then(whole);
    integer.map_or(0.0, |integer| (integer - value as i128) as f64)
}

/// `text` with a decimal point and no separators, if its separators stand where they should.
pub fn plain(text: &str, mark: DecimalMark) -> Option<String> {
    let (mark, other) = match mark {
        DecimalMark::Point => ('.', ','),
        DecimalMark::Comma => (',', '.'),
    };
    let separates =
        |c| c == other || matches!(c, ' ' | '\u{a0}' | '\u{2009}' | '\u{202f}' | '\'' | '’');
    let (sign, unsigned) = match text.strip_prefix(['-', '−']) {
        Some(unsigned) => ("-", unsigned),
        None => ("", text.strip_prefix('+').unwrap_or(text)),
    };
    if unsigned.starts_with(['+', '-']) {
        return None;
    }
    let (whole, fraction) = unsigned
        .split_once(mark)
        .map_or((unsigned, None), |(w, f)| (w, Some(f)));
    if let Some((head, last)) = whole.rsplit_once(separates) {
        let digits = |group: &str, fewest| {
            (fewest..=3).contains(&group.len()) && group.bytes().all(|byte| byte.is_ascii_digit())
        };
        // India groups by two above the last three.
        let mut groups = head.split(separates);
        let first = groups
            .next()
            .is_some_and(|first| digits(first, 1) && !first.starts_with('0'));
        if !(first && groups.all(|group| digits(group, 2)) && digits(last, 3)) {
            return None;
        }
    }
    let mut plain = String::from(sign);
    plain.extend(whole.split(separates));
    plain.extend(fraction.into_iter().flat_map(|fraction| [".", fraction]));
    Some(plain)
}

/// Whether `text` is a finite number by JSON's grammar, which `007` and `1.` are not.
#[inline]
pub fn is_json(text: &str) -> bool {
    let after_digits = |bytes: &[u8]| {
        bytes
            .iter()
            .take_while(|byte| byte.is_ascii_digit())
            .count()
    };
    let unsigned = text.strip_prefix('-').unwrap_or(text).as_bytes();
    let whole = after_digits(unsigned);
    if whole == 0 || whole > 1 && unsigned[0] == b'0' {
        return false;
    }
    let rest = match &unsigned[whole..] {
        [b'.', fraction @ ..] if after_digits(fraction) > 0 => &fraction[after_digits(fraction)..],
        rest => rest,
    };
    match rest {
        [] if whole <= f64::MAX_10_EXP as usize => true,
        [] | [b'e' | b'E', ..] => text.parse().is_ok_and(f64::is_finite),
        _ => false,
    }
}

/// Appends the shortest text that reads back as `value`, which is finite.
#[inline]
pub fn push(out: &mut Vec<u8>, value: f64) {
    let mut buffer = zmij::Buffer::new();
    let text = buffer.format_finite(value);
    out.extend_from_slice(text.strip_suffix(".0").unwrap_or(text).as_bytes());
}
