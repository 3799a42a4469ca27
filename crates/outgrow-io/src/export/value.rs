//! What a caller adds to a table.

/// One cell of a new column.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// The row has no result: an empty cell, and no property at all in JSON.
    Absent,
    /// An empty cell, or `null`.
    Empty,
    /// The shortest text that reads back as this number. Infinity is `inf`, or `null`.
    Number(f64),
    /// A whole number.
    Integer(u64),
    /// A reference to the row of this index: its id, or else its number counted from 1.
    Row(usize),
    /// One of a fixed set of words. [`Writer::text_column`](crate::Writer::text_column) takes any text.
    Text(&'static str),
}

pub(crate) type PerRow<'a, T> = Box<dyn Fn(usize) -> T + Sync + 'a>;

/// Shows a row's text to a function, so that the text may be borrowed or made on the spot.
type ShowText<'a> = Box<dyn Fn(usize, &mut dyn FnMut(Option<&str>)) + Sync + 'a>;

pub(crate) struct NewColumn<'a> {
    pub(crate) name: String,
    pub(crate) cells: NewCells<'a>,
}

pub(crate) enum NewCells<'a> {
    Values(PerRow<'a, Value>),
    Texts(ShowText<'a>),
}
