//! A column of numbers: one flat array, and a second only for integers that no `f64` holds.

use std::borrow::Cow;
use std::ops::Deref;

/// A column of numbers, which derefs to a slice.
///
/// ```
/// let mut numbers = outgrow_columns::Numbers::default();
/// numbers.push(0.5, 0.0);
/// numbers.push(9007199254740992.0, 1.0);
/// assert_eq!(numbers[..], [0.5, 9007199254740992.0]);
/// assert_eq!(numbers.remainders(), [0.0, 1.0]);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Numbers<'a> {
    values: Cow<'a, [f64]>,
    remainders: Vec<f64>,
}

impl Numbers<'_> {
    /// What each integer beyond 2⁵³ lost when it was rounded to an `f64`. Comparing
    /// (number, remainder) is exact up to 10³⁰.
    ///
    /// The slice ends with the last row that lost something, so it is usually empty.
    pub fn remainders(&self) -> &[f64] {
        &self.remainders
    }

    /// Appends a number and its remainder.
    #[inline]
    pub fn push(&mut self, value: f64, remainder: f64) {
        if remainder != 0.0 {
            self.remainders.resize(self.values.len(), 0.0);
            self.remainders.push(remainder);
        }
        self.values.to_mut().push(value);
    }

    /// Appends another column.
    pub fn append(&mut self, part: &Numbers<'_>) {
        if !part.remainders.is_empty() {
            self.remainders.resize(self.values.len(), 0.0);
            self.remainders.extend_from_slice(&part.remainders);
        }
        self.values.to_mut().extend_from_slice(part);
    }
}

impl Deref for Numbers<'_> {
    type Target = [f64];

    #[inline]
    fn deref(&self) -> &[f64] {
        &self.values
    }
}

impl<'a> From<&'a [f64]> for Numbers<'a> {
    fn from(values: &'a [f64]) -> Self {
        Self {
            values: values.into(),
            remainders: Vec::new(),
        }
    }
}

impl From<Vec<f64>> for Numbers<'_> {
    fn from(values: Vec<f64>) -> Self {
        Self {
            values: values.into(),
            remainders: Vec::new(),
        }
    }
}
