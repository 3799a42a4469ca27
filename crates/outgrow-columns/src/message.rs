//! Users' text inside messages: short, and with nothing that a terminal would obey.
//!
//! Sources and their callers both speak of cells and columns, and these make them sound alike.

use std::fmt::Display;

/// A user's text in quotes, cut at 60 characters, with control characters escaped.
///
/// ```
/// assert_eq!(outgrow_columns::quoted("a\nb"), r#""a\nb""#);
/// ```
pub fn quoted(text: &str) -> String {
    const SHOWN: usize = 60;
    let mut shown = String::from('"');
    for character in text.chars().take(SHOWN) {
        if character.is_control() {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    if text.chars().nth(SHOWN).is_some() {
        shown.push('…');
    }
    shown + "\""
}

/// Names in quotes: all of a usual table's, and the first of a very wide one's.
pub fn listed(names: &[impl AsRef<str>]) -> String {
    const SHOWN: usize = 50;
    let first = names.iter().take(SHOWN);
    let mut shown: Vec<String> = first.map(|name| quoted(name.as_ref())).collect();
    if names.len() > SHOWN {
        shown.push(format!("and {} more", names.len() - SHOWN));
    }
    shown.join(", ")
}

/// A cell's value, followed by a problem that reads like `is not positive`.
pub fn cell_problem(cell: &str, problem: impl Display) -> String {
    match cell.trim() {
        "" => format!("the empty value {problem}"),
        cell => format!("{} {problem}", quoted(cell)),
    }
}
