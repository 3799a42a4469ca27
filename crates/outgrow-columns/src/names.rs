//! Matching the name that a user gives with the names in a header.

use std::fmt;

use crate::message::{listed, quoted};

/// A name matches no column, or several.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NameError(pub(crate) String);

impl fmt::Display for NameError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for NameError {}

/// The name of a column in a table without a header: `field_1` for column 0.
pub fn numbered(column: usize) -> String {
    format!("field_{}", column + 1)
}

/// A name without letter case, spaces, underscores, hyphens or the apostrophe that guards a formula.
pub fn folded(name: &str) -> String {
    let kept = |c: &char| !c.is_whitespace() && !matches!(c, '_' | '-' | '\u{feff}' | '\u{200b}');
    name.trim_start_matches('\'')
        .chars()
        .filter(kept)
        .flat_map(char::to_lowercase)
        .collect()
}

/// Whether two names differ at most in letter case and outer spaces.
pub fn same(a: &str, b: &str) -> bool {
    a.trim().eq_ignore_ascii_case(b.trim())
}

/// The place of `wanted` in `names`. Letter case, spaces, `_` and `-` matter only to tell two
/// apart, and `3` finds the [`numbered`] column `field_3`.
///
/// ```
/// assert_eq!(outgrow_columns::find(&["Name", "Pop Max"], "pop_max"), Ok(Some(1)));
/// ```
///
/// # Errors
///
/// Two columns match equally well.
pub fn find(names: &[&str], wanted: &str) -> Result<Option<usize>, NameError> {
    let key = folded(wanted);
    let tests: [&dyn Fn(&str) -> bool; 4] = [
        &|name| name.trim() == wanted.trim(),
        &|name| same(name, wanted),
        &|name| !key.is_empty() && folded(name) == key,
        &|name| matches!(key.parse::<usize>(), Ok(n @ 1..) if name == numbered(n - 1)),
    ];
    for test in tests {
        let mut matches = (0..names.len()).filter(|&index| test(names[index]));
        match (matches.next(), matches.next()) {
            (None, _) => {}
            (only, None) => return Ok(only),
            (Some(a), Some(b)) => {
                let (wanted, a, b) = (quoted(wanted), quoted(names[a]), quoted(names[b]));
                let cause = format!("{wanted} matches two columns, {a} and {b}; rename one");
                return Err(NameError(cause));
            }
        }
    }
    Ok(None)
}

/// The error for a column that goes by any of the names in `wanted` and is not in `names`.
pub fn missing(names: &[&str], wanted: &[&str]) -> NameError {
    let pairs = wanted
        .iter()
        .flat_map(|wanted| names.iter().map(move |name| (wanted, name)));
    let nearest = pairs
        .filter(|(_, name)| name.len() < 256)
        .map(|(wanted, name)| (likeness(&folded(wanted), &folded(name)), name))
        .filter(|(likeness, _)| *likeness > 0.7)
        .min_by(|a, b| b.0.total_cmp(&a.0));
    let suggestion = nearest.map(|(_, name)| format!(" (did you mean {}?)", quoted(name)));
    let wanted: Vec<String> = wanted.iter().map(|name| quoted(name)).collect();
    let cause = format!(
        "there is no column {}{}; the columns are {}",
        wanted.join(" or "),
        suggestion.unwrap_or_default(),
        listed(names)
    );
    NameError(cause)
}

fn likeness(wanted: &str, name: &str) -> f64 {
    let spelling = strsim::jaro_winkler(wanted, name);
    if wanted.len() > 2 && name.contains(wanted) {
        spelling.max(0.85)
    } else {
        spelling
    }
}

/// `name`, or else the first of `name_2`, `name_3`, … that is not `taken`.
pub fn unused(name: &str, taken: impl Fn(&str) -> bool) -> String {
    let mut candidate = name.to_owned();
    for number in 2.. {
        if !taken(&candidate) {
            break;
        }
        candidate = format!("{name}_{number}");
    }
    candidate
}
