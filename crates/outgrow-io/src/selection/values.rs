//! Selected columns in memory: one flat array each, with nothing allocated for a cell.

use std::ops::Index;

use super::{NumberKey, TextKey};
use crate::Error;

/// Whether a row's selected values can be used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RowState {
    /// They can.
    Valid,
    /// A coordinate was selected, and the feature is not a point or has no geometry.
    NotAPoint,
    /// A selected number is missing or malformed, or the row has more cells than the header.
    Invalid,
}

/// The columns of a [`crate::Selection`], indexed by the keys that it gave out.
///
/// A number that is missing or malformed is NaN. A key of another selection, or a row past the
/// end, panics like any index out of bounds.
#[derive(Debug)]
pub struct Values {
    pub(super) states: Vec<RowState>,
    pub(super) numbers: Vec<Numbers>,
    pub(super) texts: Vec<Texts>,
    pub(super) error: Option<Error>,
}

#[derive(Debug, Default)]
pub(super) struct Numbers {
    values: Vec<f64>,
    /// Ends at the last one that is not zero, so it is nearly always empty.
    remainders: Vec<f64>,
}

impl Numbers {
    #[inline]
    pub(super) fn push(&mut self, value: f64, remainder: f64) {
        if remainder != 0.0 {
            self.remainders.resize(self.values.len(), 0.0);
            self.remainders.push(remainder);
        }
        self.values.push(value);
    }
}

impl Values {
    pub(super) fn new(numbers: usize, texts: usize, rows: usize) -> Self {
        let number_column = |_| Numbers {
            values: Vec::with_capacity(rows),
            remainders: Vec::new(),
        };
        Self {
            states: Vec::with_capacity(rows),
            numbers: (0..numbers).map(number_column).collect(),
            texts: (0..texts).map(|_| Texts::with_rows(rows)).collect(),
            error: None,
        }
    }

    pub(super) fn append(&mut self, part: &Self) {
        for (own, part) in self.numbers.iter_mut().zip(&part.numbers) {
            if !part.remainders.is_empty() {
                own.remainders.resize(own.values.len(), 0.0);
                own.remainders.extend_from_slice(&part.remainders);
            }
            own.values.extend_from_slice(&part.values);
        }
        for (own, part) in self.texts.iter_mut().zip(&part.texts) {
            own.append(part);
        }
        self.states.extend_from_slice(&part.states);
    }

    /// Whether the row's values can be used.
    #[inline]
    pub fn state(&self, row: usize) -> RowState {
        self.states[row]
    }

    /// What is wrong with the first [`RowState::Invalid`] row, if there is one.
    pub fn error(&self) -> Option<&Error> {
        self.error.as_ref()
    }

    /// For a [`crate::Notation::Optional`] column, what each integer beyond 2⁵³ lost when it was
    /// rounded to an `f64`. Comparing (number, remainder) is exact up to 10³⁰.
    ///
    /// The slice ends with the last row that lost something, so it is usually empty.
    pub fn remainders(&self, key: NumberKey) -> &[f64] {
        &self.numbers[key.0].remainders
    }
}

impl Index<NumberKey> for Values {
    type Output = [f64];

    #[inline]
    fn index(&self, key: NumberKey) -> &[f64] {
        &self.numbers[key.0].values
    }
}

impl Index<TextKey> for Values {
    type Output = Texts;

    #[inline]
    fn index(&self, key: TextKey) -> &Texts {
        &self.texts[key.0]
    }
}

/// A column of texts, indexed by row.
#[derive(Clone, Debug)]
pub struct Texts {
    joined: String,
    /// Text `i` lies between `bounds[i]` and `bounds[i + 1]`.
    bounds: Vec<usize>,
}

impl Texts {
    pub(crate) fn with_rows(rows: usize) -> Self {
        let mut bounds = Vec::with_capacity(rows + 1);
        bounds.push(0);
        Self {
            joined: String::new(),
            bounds,
        }
    }

    #[inline]
    pub(crate) fn push(&mut self, text: &str) {
        self.joined.push_str(text);
        self.bounds.push(self.joined.len());
    }

    pub(crate) fn append(&mut self, part: &Self) {
        let offset = self.joined.len();
        self.joined.push_str(&part.joined);
        self.bounds
            .extend(part.bounds[1..].iter().map(|bound| offset + bound));
    }

    /// The texts in row order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> {
        self.bounds
            .windows(2)
            .map(|bounds| &self.joined[bounds[0]..bounds[1]])
    }
}

impl Index<usize> for Texts {
    type Output = str;

    #[inline]
    fn index(&self, row: usize) -> &str {
        &self.joined[self.bounds[row]..self.bounds[row + 1]]
    }
}
