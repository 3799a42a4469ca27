//! What the user should be told about a file that was read or written without error.

use std::fmt;

use outgrow_columns::{listed, quoted};

/// A guess made, or a liberty taken, while reading or writing. It prints as one line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Note {
    /// The file was read as a GeoNames dump.
    GeoNames,
    /// This many lines above the header are not part of the table.
    TitleLines(usize),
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
    /// This many geometries of the GeoJSON are in no longitude and latitude, and it declares no `crs`.
    OutsideWgs84(usize),
    /// The input has this many `NaN` or `Infinity`, which JSON does not allow.
    NonFiniteAsNull(usize),
    /// The column of the first name was given the second, since a new column needs the first.
    RenamedColumn(String, String),
    /// This many records of a shapefile are marked as deleted, and are not part of the table.
    DeletedRows(usize),
    /// A note on one of several files.
    InFile(String, Box<Note>),
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let count = |n: usize, noun: &str| format!("{n} {noun}{}", if n == 1 { "" } else { "s" });
        match self {
            Self::GeoNames => f.write_str("the file was read as a GeoNames dump"),
            Self::TitleLines(n) => write!(f, "left out {} above the header", count(*n, "line")),
            Self::EmptyRows(n) => write!(f, "left out {}", count(*n, "empty row")),
            Self::DeletedRows(n) => {
                write!(f, "left out {} marked as deleted", count(*n, "row"))
            }
            Self::ShortRows(n) => {
                write!(
                    f,
                    "added empty cells to {} shorter than the header",
                    count(*n, "row")
                )
            }
            Self::DecimalComma(names) => write!(f, "read {} with a decimal comma", listed(names)),
            Self::GuardedFormulas(n) => write!(
                f,
                "put an apostrophe before {} that a spreadsheet would run as a formula",
                count(*n, "cell")
            ),
            Self::DroppedMembers(names) => {
                write!(
                    f,
                    "only GeoJSON has a place for the collection's {}",
                    listed(names)
                )
            }
            Self::OutsideWgs84(n) => write!(
                f,
                "GeoJSON readers expect WGS 84 degrees, and will misplace {} outside their range",
                count(*n, "feature")
            ),
            Self::NonFiniteAsNull(n) => write!(
                f,
                "wrote null for {} of NaN or Infinity, which JSON does not allow",
                count(*n, "value")
            ),
            Self::RenamedColumn(old, new) => {
                write!(
                    f,
                    "the input's own column {} is now {}",
                    quoted(old),
                    quoted(new)
                )
            }
            Self::InFile(file, note) => write!(f, "{file}: {note}"),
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
