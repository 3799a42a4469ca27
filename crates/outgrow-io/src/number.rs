//! Numbers as people write them: either decimal mark, and separators between thousands.
//!
//! A cell is rewritten to the plain form and parsed once, so it is rounded correctly. A cell such
//! as `1,5` or `1.234,5` is valid with only one mark, which is evidence for its whole column;
//! `1,234` is valid with both, and is never guessed.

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
    Degrees,
    /// A number or nothing (read as NaN). [`crate::Values::remainders`] keeps large integers apart.
    Optional,
    /// What [`crate::Value::Number`] writes, also after a spreadsheet has made its point a comma;
    /// `inf` or JSON's `null` for infinity, or nothing (read as NaN).
    Written,
}

/// The number in `text`, which has no outer spaces. NaN is not a number.
#[inline]
pub(crate) fn parse(text: &str, mark: DecimalMark) -> Option<f64> {
    let as_it_is = (mark == DecimalMark::Point)
        .then(|| text.parse().ok())
        .flatten();
    as_it_is
        .or_else(|| plain(text, mark)?.parse().ok())
        .filter(|value: &f64| !value.is_nan())
}

/// The same where there are no thousands.
#[inline]
pub(crate) fn parse_ungrouped(text: &str) -> Option<f64> {
    let as_it_is = text.parse().ok();
    as_it_is.or_else(|| text.replace(',', ".").replace('−', "-").parse().ok())
}

/// The integer in `text` minus `value`, its nearest `f64`. Zero for other numbers.
pub(crate) fn remainder(text: &str, mark: DecimalMark, value: f64) -> f64 {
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
fn plain(text: &str, mark: DecimalMark) -> Option<String> {
    let (mark, other) = match mark {
        DecimalMark::Point => ('.', ','),
        DecimalMark::Comma => (',', '.'),
    };
    let separates =
        |c| c == other || matches!(c, ' ' | '\u{a0}' | '\u{2009}' | '\u{202f}' | '\'' | '’');
    let (sign, unsigned) = match text.strip_prefix(['-', '−']) {
        Some(unsigned) => ("-", unsigned),
        None => ("+", text.strip_prefix('+').unwrap_or(text)),
    };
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

/// What one cell says about the decimal mark.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sign {
    Only(DecimalMark),
    /// Valid with both marks, and not the plain number that it would be in a clean file.
    Ambiguous,
}

pub(crate) fn sign(text: &str, notation: Notation) -> Option<Sign> {
    use DecimalMark::{Comma, Point};

    let has_comma = text.contains(',');
    if notation == Notation::Written || !(has_comma || text.contains('.')) {
        return None;
    }
    if notation == Notation::Degrees {
        return parse_ungrouped(text).map(|_| Sign::Only(if has_comma { Comma } else { Point }));
    }
    match (parse(text, Point), parse(text, Comma)) {
        (Some(_), None) => Some(Sign::Only(Point)),
        (None, Some(_)) => Some(Sign::Only(Comma)),
        (Some(_), Some(_)) if has_comma => Some(Sign::Ambiguous),
        _ => None,
    }
}

/// Whether `text` is a number by JSON's grammar, so that it can be written without quotes.
pub(crate) fn is_json(text: &str) -> bool {
    text.starts_with(|c: char| c == '-' || c.is_ascii_digit())
        && text.ends_with(|c: char| c.is_ascii_digit())
        && serde_json::from_str::<f64>(text).is_ok()
}

/// Appends the shortest text that reads back as `value`, which is finite.
pub(crate) fn push(out: &mut Vec<u8>, value: f64) {
    let mut buffer = zmij::Buffer::new();
    let text = buffer.format_finite(value);
    out.extend_from_slice(text.strip_suffix(".0").unwrap_or(text).as_bytes());
}
