//! What the user should be told about a file that was read or written without error.

use std::fmt;

use crate::error::quoted;

/// A guess made, or a liberty taken, while reading or writing. It prints as one line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Note {
    /// The file is not Unicode, and was read in the code page of this name.
    GuessedEncoding(&'static str),
    /// The file was read as a GeoNames dump.
    GeoNames,
    /// This many lines above the header are not part of the table.
    TitleLines(u64),
    /// This many rows hold nothing but separators, and are not part of the table.
    EmptyRows(usize),
    /// This many rows have fewer cells than the header, and were filled with empty ones.
    ShortRows(usize),
    /// The numbers in the columns of these names were read with a decimal comma.
    DecimalComma(Vec<String>),
    /// This many cells got a leading apostrophe, so that a spreadsheet does not run them.
    GuardedFormulas(usize),
    /// The output format has no place for these members of the input's FeatureCollection.
    DroppedMembers(Vec<String>),
    /// This id is empty or belongs to several rows, so a reference to it is ambiguous.
    AmbiguousId(String),
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let count = |n: u64, noun: &str| format!("{n} {noun}{}", if n == 1 { "" } else { "s" });
        match self {
            Self::GuessedEncoding(name) => {
                write!(f, "the file is not UTF-8; it was read as {name}")
            }
            Self::GeoNames => f.write_str("the file was read as a GeoNames dump"),
            Self::TitleLines(n) => write!(f, "left out {} above the header", count(*n, "line")),
            Self::EmptyRows(n) => write!(f, "left out {}", count(*n as u64, "empty row")),
            Self::ShortRows(n) => {
                write!(
                    f,
                    "added empty cells to {} shorter than the header",
                    count(*n as u64, "row")
                )
            }
            Self::DecimalComma(names) => write!(f, "read {} with a decimal comma", list(names)),
            Self::GuardedFormulas(n) => write!(
                f,
                "put an apostrophe before {} that a spreadsheet would run as a formula",
                count(*n as u64, "cell")
            ),
            Self::DroppedMembers(names) => {
                write!(
                    f,
                    "only GeoJSON has a place for the collection's {}",
                    list(names)
                )
            }
            Self::AmbiguousId(id) if id.is_empty() => {
                f.write_str("a row has an empty id, so a reference to it is empty too")
            }
            Self::AmbiguousId(id) => {
                write!(
                    f,
                    "the id {} repeats, so a reference to it is ambiguous",
                    quoted(id)
                )
            }
        }
    }
}

/// Names for a message: all of a usual table's, and the first of a very wide one's.
pub(crate) fn list(names: &[String]) -> String {
    const SHOWN: usize = 50;
    let mut shown: Vec<String> = names.iter().take(SHOWN).map(|name| quoted(name)).collect();
    if names.len() > SHOWN {
        shown.push(format!("and {} more", names.len() - SHOWN));
    }
    shown.join(", ")
}
