//! One typed column in memory, and its cells in the other forms that may be asked of it.

use std::borrow::Cow;

use crate::blobs::Blobs;
use crate::kind::Kind;
use crate::number::{self, DecimalMark, Notation, Reading};
use crate::numbers::Numbers;
use crate::texts::Texts;

/// A column for a [`Frame`](crate::Frame), made with `From` of a slice or vector of numbers,
/// booleans or strings, or of [`Texts`] or [`Blobs`]. A NaN is a missing value.
///
/// ```
/// let heights = outgrow_columns::Array::from(&[2962, 0][..]).with_missing(vec![false, true]);
/// ```
#[derive(Clone, Debug)]
pub struct Array<'a> {
    data: Data<'a>,
    missing: Cow<'a, [bool]>,
    numbers: Vec<f64>,
}

#[derive(Clone, Debug)]
enum Data<'a> {
    F64(Cow<'a, [f64]>),
    F32(Cow<'a, [f32]>),
    I64(Cow<'a, [i64]>),
    U64(Cow<'a, [u64]>),
    I32(Cow<'a, [i32]>),
    U32(Cow<'a, [u32]>),
    Bool(Cow<'a, [bool]>),
    Texts(Texts<'a>),
    Blobs(Blobs<'a>),
}

enum Cell<'a> {
    Missing,
    Float(f64),
    Single(f32),
    Integer(i128),
    Boolean(bool),
    Text(&'a str),
    Bytes(&'a [u8]),
}

impl<'a> Array<'a> {
    /// Marks the rows that have no value, whatever is stored for them. Rows past its end have one.
    #[must_use]
    pub fn with_missing(self, missing: impl Into<Cow<'a, [bool]>>) -> Self {
        Self {
            missing: missing.into(),
            ..self
        }
    }

    /// Gives a column of texts a number in each row where `numbers` has no NaN. Unlike its text, a
    /// number is the same whatever decimal mark the other rows have.
    #[must_use]
    pub fn with_numbers(self, numbers: Vec<f64>) -> Self {
        Self { numbers, ..self }
    }

    #[inline]
    pub(crate) fn has_number(&self, row: usize) -> bool {
        self.numbers.get(row).is_some_and(|number| !number.is_nan())
    }

    pub(crate) fn len(&self) -> usize {
        match &self.data {
            Data::F64(values) => values.len(),
            Data::F32(values) => values.len(),
            Data::I64(values) => values.len(),
            Data::U64(values) => values.len(),
            Data::I32(values) => values.len(),
            Data::U32(values) => values.len(),
            Data::Bool(values) => values.len(),
            Data::Texts(values) => values.len(),
            Data::Blobs(values) => values.len(),
        }
    }

    pub(crate) fn kind(&self) -> Kind {
        match self.data {
            Data::Bool(_) => Kind::Boolean,
            Data::Texts(_) => Kind::Text,
            Data::Blobs(_) => Kind::Unknown,
            _ => Kind::Number,
        }
    }

    #[inline]
    fn cell(&self, row: usize) -> Cell<'_> {
        match &self.data {
            _ if self.missing.get(row) == Some(&true) => Cell::Missing,
            Data::F64(values) if !values[row].is_nan() => Cell::Float(values[row]),
            Data::F32(values) if !values[row].is_nan() => Cell::Single(values[row]),
            Data::F64(_) | Data::F32(_) => Cell::Missing,
            Data::I64(values) => Cell::Integer(values[row].into()),
            Data::U64(values) => Cell::Integer(values[row].into()),
            Data::I32(values) => Cell::Integer(values[row].into()),
            Data::U32(values) => Cell::Integer(values[row].into()),
            Data::Bool(values) => Cell::Boolean(values[row]),
            Data::Texts(_) if self.has_number(row) => Cell::Float(self.numbers[row]),
            Data::Texts(values) => Cell::Text(&values[row]),
            Data::Blobs(values) => Cell::Bytes(&values[row]),
        }
    }

    /// The cell as a file would have it.
    pub(crate) fn text(&self, row: usize) -> Cow<'_, str> {
        let shortest = |text: &str| text.strip_suffix(".0").unwrap_or(text).to_owned().into();
        match self.cell(row) {
            Cell::Missing => "".into(),
            Cell::Float(value) => shortest(zmij::Buffer::new().format(value)),
            Cell::Single(value) => shortest(zmij::Buffer::new().format(value)),
            Cell::Integer(value) => value.to_string().into(),
            Cell::Boolean(value) => if value { "true" } else { "false" }.into(),
            Cell::Text(text) => text.into(),
            Cell::Bytes(bytes) => String::from_utf8_lossy(bytes),
        }
    }

    pub(crate) fn texts(&self) -> Texts<'a> {
        match &self.data {
            Data::Texts(texts) if self.missing.is_empty() && self.numbers.is_empty() => {
                texts.clone()
            }
            _ => (0..self.len()).map(|row| self.text(row)).collect(),
        }
    }

    pub(crate) fn blobs(&self) -> Blobs<'a> {
        let bytes = |row| match self.cell(row) {
            Cell::Bytes(bytes) => Cow::Borrowed(bytes),
            _ => self.text(row).into_owned().into_bytes().into(),
        };
        match &self.data {
            Data::Blobs(blobs) if self.missing.is_empty() => blobs.clone(),
            _ => (0..self.len()).map(bytes).collect(),
        }
    }

    /// The cells as numbers. `refuse` hears of each row that the notation does not allow.
    pub(crate) fn numbers(
        &self,
        notation: Notation,
        mark: DecimalMark,
        mut refuse: impl FnMut(usize),
    ) -> Numbers<'a> {
        if let Data::F64(values) = &self.data
            && self.missing.is_empty()
            && values.iter().all(|&value| notation.admits(value))
        {
            return match values {
                Cow::Borrowed(values) => (*values).into(),
                Cow::Owned(values) => values.clone().into(),
            };
        }
        let mut numbers = Numbers::from(Vec::with_capacity(self.len()));
        for row in 0..self.len() {
            let reading = match self.cell(row) {
                Cell::Missing => Reading::of_float(f64::NAN, notation),
                Cell::Float(value) => Reading::of_float(value, notation),
                Cell::Single(value) => Reading::of_float(value.into(), notation),
                Cell::Integer(value) => Reading::of_integer(value),
                Cell::Boolean(value) => Reading::of_integer(value.into()),
                Cell::Text(_) | Cell::Bytes(_) => {
                    number::read(self.text(row).trim(), notation, mark)
                }
            };
            if !reading.is_valid {
                refuse(row);
            }
            numbers.push(reading.value, reading.remainder);
        }
        numbers
    }
}

macro_rules! array_from {
    ($($variant:ident: $($source:ty),+;)+) => {$($(
        impl<'a> From<$source> for Array<'a> {
            fn from(values: $source) -> Self {
                Self { data: Data::$variant(values.into()), missing: Cow::Borrowed(&[]), numbers: Vec::new() }
            }
        }
    )+)+};
}

array_from! {
    F64: &'a [f64], Vec<f64>;
    F32: &'a [f32], Vec<f32>;
    I64: &'a [i64], Vec<i64>;
    U64: &'a [u64], Vec<u64>;
    I32: &'a [i32], Vec<i32>;
    U32: &'a [u32], Vec<u32>;
    Bool: &'a [bool], Vec<bool>;
    Texts: &'a [&'a str], &'a [String], Texts<'a>;
    Blobs: Blobs<'a>;
}
