//! What is asked of a source, and what it answers.

use std::fmt;

use crate::blobs::Blobs;
use crate::message::quoted;
use crate::number::Notation;
use crate::numbers::Numbers;
use crate::texts::Texts;

/// The columns to read, by the form in which they are wanted. A column may appear several times.
#[derive(Clone, Debug, Default)]
pub struct Request {
    /// As numbers.
    pub numbers: Vec<(usize, Notation)>,
    /// As the texts that a reader sees. An object or array is a flaw.
    pub texts: Vec<usize>,
    /// As they stand, with nested values as JSON text.
    pub bytes: Vec<usize>,
}

/// The columns of a [`Request`], in its order.
#[derive(Clone, Debug, Default)]
pub struct Cells<'a> {
    /// NaN where a cell is missing or flawed.
    pub numbers: Vec<Numbers<'a>>,
    /// Empty where a cell is missing or flawed.
    pub texts: Vec<Texts<'a>>,
    /// Empty where a cell is missing.
    pub bytes: Vec<Blobs<'a>>,
    /// The rows that have a flaw, ascending, with the first flaw of each.
    pub invalid: Vec<(u32, Flaw)>,
}

/// Why a row cannot be used. It prints as the `problem` for [`Columns::row_error`](crate::Columns::row_error).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Flaw {
    /// The cell in this column is not a number of the notation asked for.
    NotANumber(usize),
    /// The cell in this column is an object or array, with a text at this path if it has any.
    NotText(usize, Option<Box<str>>),
    /// The row has more cells than the header.
    ExtraCells {
        /// The row's cells.
        cells: usize,
        /// The header's.
        header: usize,
    },
}

impl Flaw {
    /// The column at fault, unless the whole row is.
    pub fn column(&self) -> Option<usize> {
        match self {
            Self::NotANumber(column) | Self::NotText(column, _) => Some(*column),
            Self::ExtraCells { .. } => None,
        }
    }
}

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotANumber(_) => f.write_str("is not a finite number"),
            Self::NotText(_, None) => f.write_str("is an object or array, not a text"),
            Self::NotText(_, Some(path)) => write!(
                f,
                "is an object or array, not a text; a dotted path such as {} reaches into it",
                quoted(path)
            ),
            Self::ExtraCells { cells, header } => write!(
                f,
                "the row has {cells} cells and the header {header}; \
                 a value that contains the separator needs quotes"
            ),
        }
    }
}
