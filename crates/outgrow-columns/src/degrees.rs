//! Angles in degrees, minutes and seconds: `48°51'24"N`, `W 2 21.5`, `-48:51:24`, `48.85° S`.
//!
//! Only the last part may have a fraction, minutes and seconds stay below 60, and a sign never
//! stands beside a hemisphere. `O` is refused, since it is east in German and west in French.

/// What may follow each of the three parts, a longer mark before its own beginning.
const UNITS: [&[&str]; 3] = [
    &["°", "º", "˚", "deg", "d", ":"],
    &["'", "′", "’", "´", "m", ":"],
    &["\"", "″", "”", "''", "′′", "’’", "s"],
];

pub(crate) fn parse(text: &str) -> Option<f64> {
    let (hemisphere, text) = split_hemisphere(text);
    let (is_negative, mut rest) = match (hemisphere, text.strip_prefix(['-', '−'])) {
        (Some(letter), None) => (matches!(letter, 'S' | 'W'), text),
        (Some(_), Some(_)) => return None,
        (None, Some(unsigned)) => (true, unsigned),
        (None, None) => (false, text.strip_prefix('+').unwrap_or(text)),
    };
    // In units of the last part, so that whole minutes and seconds are rounded once.
    let (mut total, mut per_degree, mut is_marked) = (0.0, 1.0, hemisphere.is_some());
    for (place, units) in UNITS.iter().enumerate() {
        let is_digit = |c: char| c.is_ascii_digit() || c == '.' || c == ',';
        let (digits, after) = rest.split_at(rest.find(|c| !is_digit(c)).unwrap_or(rest.len()));
        let part: f64 = digits.replace(',', ".").parse().ok()?;
        let whole_digits = digits.find(['.', ',']).unwrap_or(digits.len());
        if place > 0 {
            (part < 60.0 && whole_digits <= 2).then_some(())?;
            (total, per_degree) = (total * 60.0, per_degree * 60.0);
        }
        total += part;
        let after = after.trim_start();
        let unmarked = units.iter().find_map(|unit| after.strip_prefix(unit));
        is_marked |= unmarked.is_some();
        rest = unmarked.unwrap_or(after).trim_start();
        if rest.is_empty() {
            // `12 30` alone may be two numbers, or one with a slip of the hand.
            let degrees = (is_marked || place == 2).then_some(total / per_degree)?;
            return Some(if is_negative { -degrees } else { degrees });
        }
        (whole_digits == digits.len()).then_some(())?;
    }
    None
}

/// The letter before or after the angle, in upper case, and the angle.
fn split_hemisphere(text: &str) -> (Option<char>, &str) {
    let is_letter = |c: char| "NSEWnsew".contains(c);
    let is_unit_of_seconds = text.contains('m') && text.ends_with('s');
    let (letter, angle) = match (text.strip_prefix(is_letter), text.strip_suffix(is_letter)) {
        (Some(angle), _) => (text.chars().next(), angle),
        (_, Some(angle)) if !is_unit_of_seconds => (text.chars().next_back(), angle),
        _ => (None, text),
    };
    (
        letter.map(|letter| letter.to_ascii_uppercase()),
        angle.trim(),
    )
}
