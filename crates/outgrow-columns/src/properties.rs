//! Typed values row by row, without the cells that have none.
//!
//! Tags as in OpenStreetMap make thousands of columns, of which each row has a few. The memory is
//! that of the values present.

use std::ops::Range;

use crate::kind::Kind;

/// One value of a row.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scalar<'a> {
    /// True or false.
    Boolean(bool),
    /// An integer.
    Signed(i64),
    /// An integer of a column that has some beyond `i64`.
    Unsigned(u64),
    /// Any other number but NaN.
    Float(f64),
    /// A text that is not empty. Nested values are JSON, and bytes hexadecimal.
    Text(&'a str),
}

impl<'a> Scalar<'a> {
    /// The value that a column of this kind spells so.
    pub(crate) fn parse(text: &'a str, kind: Kind) -> Self {
        let typed = match kind {
            Kind::Boolean => text.parse().ok().map(Self::Boolean),
            Kind::Number => (text.parse().ok().map(Self::Signed))
                .or_else(|| text.parse().ok().map(Self::Unsigned))
                .or_else(|| text.parse().ok().map(Self::Float)),
            _ => None,
        };
        typed.unwrap_or(Self::Text(text))
    }
}

#[derive(Clone, Debug)]
enum Stored {
    Plain(Scalar<'static>),
    Text(Range<usize>),
}

/// What [`Columns::properties`](crate::Columns::properties) read. A column is its place among
/// those asked for.
///
/// ```
/// use outgrow_columns::{Columns, Frame, Scalar};
///
/// let mut frame = Frame::new().with_column("cuisine", &["", "thai"][..])?;
/// let properties = frame.properties(&[0])?;
/// assert_eq!(properties.row(0).count(), 0);
/// assert!(properties.row(1).eq([(0, Scalar::Text("thai"))]));
/// # Ok::<(), outgrow_columns::SourceError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Properties {
    kinds: Vec<Kind>,
    values: Vec<(usize, Stored)>,
    /// Row `i` has the values between bounds `i` and `i + 1`.
    bounds: Vec<usize>,
    text: String,
}

impl Properties {
    /// No rows yet, for columns of these kinds.
    pub fn new(kinds: Vec<Kind>) -> Self {
        Self {
            kinds,
            values: Vec::new(),
            bounds: vec![0],
            text: String::new(),
        }
    }

    /// Appends a row. Empty texts and NaNs are left out.
    pub fn push<'v>(&mut self, row: impl IntoIterator<Item = (usize, Scalar<'v>)>) {
        for (place, value) in row {
            let stored = match value {
                Scalar::Text("") => continue,
                Scalar::Float(value) if value.is_nan() => continue,
                Scalar::Text(text) => {
                    self.text.push_str(text);
                    Stored::Text(self.text.len() - text.len()..self.text.len())
                }
                Scalar::Boolean(value) => Stored::Plain(Scalar::Boolean(value)),
                Scalar::Signed(value) => Stored::Plain(Scalar::Signed(value)),
                Scalar::Unsigned(value) => Stored::Plain(Scalar::Unsigned(value)),
                Scalar::Float(value) => Stored::Plain(Scalar::Float(value)),
            };
            self.values.push((place, stored));
        }
        self.bounds.push(self.values.len());
    }

    /// The type of a column's values: [`Kind::Number`], [`Kind::Boolean`] or [`Kind::Text`].
    pub fn kind(&self, place: usize) -> Kind {
        match self.kinds[place] {
            kind @ (Kind::Number | Kind::Boolean) => kind,
            _ => Kind::Text,
        }
    }

    /// The values that a row has, each with its column.
    pub fn row(&self, row: usize) -> impl Iterator<Item = (usize, Scalar<'_>)> {
        let values = self.values[self.bounds[row]..self.bounds[row + 1]].iter();
        values.map(|(place, stored)| match stored {
            Stored::Plain(value) => (*place, *value),
            Stored::Text(range) => (*place, Scalar::Text(&self.text[range.clone()])),
        })
    }
}
