//! What is asked of a source, and what it answers.

use std::fmt;
use std::ops::Index;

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

/// Finds a column of numbers in the [`Cells`] of the request that gave it out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NumberKey {
    /// The column in the source.
    pub column: usize,
    /// Its place in [`Cells::numbers`].
    pub place: usize,
}

/// The same for a column of texts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TextKey {
    /// The column in the source.
    pub column: usize,
    /// Its place in [`Cells::texts`].
    pub place: usize,
}

impl Request {
    /// No columns.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks for a column as numbers.
    pub fn numbers(&mut self, column: impl Into<usize>, notation: Notation) -> NumberKey {
        let (column, place) = (column.into(), self.numbers.len());
        self.numbers.push((column, notation));
        NumberKey { column, place }
    }

    /// Asks for a column as texts, unless that has been done.
    pub fn texts(&mut self, column: impl Into<usize>) -> TextKey {
        let column = column.into();
        let place = self.texts.iter().take_while(|&&own| own != column).count();
        self.texts
            .extend((place == self.texts.len()).then_some(column));
        TextKey { column, place }
    }
}

/// The columns of a [`Request`], in its order and under its keys.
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

impl Cells<'_> {
    /// Appends the cells of later rows, for the same request.
    pub fn append(&mut self, later: Cells<'_>) {
        (self.numbers.iter_mut().zip(&later.numbers)).for_each(|(own, more)| own.append(more));
        (self.texts.iter_mut().zip(&later.texts)).for_each(|(own, more)| own.append(more));
        for (own, more) in self.bytes.iter_mut().zip(&later.bytes) {
            more.iter().for_each(|cell| own.push(cell));
        }
        self.invalid.extend(later.invalid);
    }
}

impl Index<NumberKey> for Cells<'_> {
    type Output = [f64];

    fn index(&self, key: NumberKey) -> &[f64] {
        &self.numbers[key.place]
    }
}

impl<'a> Index<TextKey> for Cells<'a> {
    type Output = Texts<'a>;

    fn index(&self, key: TextKey) -> &Texts<'a> {
        &self.texts[key.place]
    }
}

/// Why a row cannot be used. It prints as the `problem` for [`Columns::row_error`](crate::Columns::row_error).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Flaw {
    /// The cell in this column is not a number of the notation asked for.
    NotANumber(usize),
    /// The cell in this column is not a date or time, as the others are.
    NotADate(usize),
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
            Self::NotANumber(column) | Self::NotADate(column) | Self::NotText(column, _) => {
                Some(*column)
            }
            Self::ExtraCells { .. } => None,
        }
    }
}

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotANumber(_) => f.write_str("is not a finite number"),
            Self::NotADate(_) => f.write_str("is not a date or time like the others"),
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
