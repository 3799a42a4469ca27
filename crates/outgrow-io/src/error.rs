//! The one error type: a place (file, line, column, value) and a cause.

use std::{fmt, io};

use outgrow_columns::quoted;

/// Why a file could not be read or written, and where.
///
/// It prints as `places.csv, line 7, column "lat": "north" is not a number`.
///
/// ```
/// use outgrow_io::{ReadOptions, Table};
///
/// let saved = &b"name\nK\xf6ln\n"[..];
/// let error = Table::from_reader("a.csv", saved, &ReadOptions::new()).unwrap_err();
/// assert_eq!((error.file(), error.line()), (Some("a.csv"), Some(2)));
/// ```
#[derive(Debug)]
pub struct Error(Box<Details>);

#[derive(Debug)]
struct Details {
    kind: ErrorKind,
    cause: String,
    place: Place,
    column: Option<String>,
}

/// Where a row is.
#[derive(Clone, Debug, Default)]
pub(crate) struct Place {
    pub(crate) file: Option<String>,
    pub(crate) line: Option<u64>,
    /// A noun and a number from 1. A collection is often one long line, and some files have none.
    pub(crate) item: Option<(&'static str, u64)>,
}

impl Place {
    pub(crate) fn item(noun: &'static str, row: usize) -> Self {
        Self {
            item: Some((noun, row as u64 + 1)),
            ..Self::default()
        }
    }

    pub(crate) fn parts(&self) -> impl Iterator<Item = String> {
        let line = self.line.map(|line| format!("line {line}"));
        let item = self.item.map(|(noun, number)| format!("{noun} {number}"));
        [self.file.clone(), line, item].into_iter().flatten()
    }
}

/// The classes of [`Error`] that a caller may want to treat differently.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The operating system or the decompressor failed.
    Io(io::ErrorKind),
    /// The bytes are not text in the encoding; [`crate::ReadOptions::with_encoding`] sets another.
    Encoding,
    /// The text is not a table or not GeoJSON.
    Syntax,
    /// A record is too large, too wide or too deeply nested.
    Limit,
    /// A file has two coordinate systems, or the output cannot state one.
    Crs,
    /// A name matches no column, or several.
    Column,
    /// One row is bad. The others can still be used.
    Row,
    /// A number can be read in two ways; [`crate::ReadOptions::with_decimal_mark`] settles it.
    DecimalMark,
    /// The file has several tables, or not the one named; [`crate::ReadOptions::with_layer`] chooses.
    Layer,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, cause: impl fmt::Display) -> Self {
        let cause = cause.to_string();
        Self(Box::new(Details {
            kind,
            cause,
            place: Place::default(),
            column: None,
        }))
    }

    pub(crate) fn syntax(cause: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Syntax, cause)
    }

    pub(crate) fn changed() -> Self {
        io::Error::other("the file changed while it was being read").into()
    }

    pub(crate) fn in_file(mut self, file: &str) -> Self {
        self.0.place.file.get_or_insert_with(|| file.to_owned());
        self
    }

    pub(crate) fn at_line(mut self, line: u64) -> Self {
        self.0.place.line.get_or_insert(line);
        self
    }

    /// Adds what the error does not yet know of its place.
    pub(crate) fn at(mut self, place: Place) -> Self {
        let own = &mut self.0.place;
        own.file = own.file.take().or(place.file);
        own.line = own.line.or(place.line);
        own.item = own.item.or(place.item);
        self
    }

    pub(crate) fn in_column(mut self, name: &str) -> Self {
        self.0.column = Some(name.to_owned());
        self
    }

    /// The class of the error.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The file, if the error has one.
    pub fn file(&self) -> Option<&str> {
        self.0.place.file.as_deref()
    }

    /// The name of the column, if the error has one.
    pub fn column(&self) -> Option<&str> {
        self.0.column.as_deref()
    }

    /// The line of the file, counted from 1, if the error has one.
    pub fn line(&self) -> Option<u64> {
        self.0.place.line
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let column = self.column().map(|name| format!("column {}", quoted(name)));
        let place: Vec<String> = self.0.place.parts().chain(column).collect();
        if !place.is_empty() {
            write!(f, "{}: ", place.join(", "))?;
        }
        f.write_str(&self.0.cause)
    }
}

impl std::error::Error for Error {}

/// Lets an error of ours travel through a [`io::Read`] and come out whole.
impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        error
            .downcast()
            .unwrap_or_else(|error| Self::new(ErrorKind::Io(error.kind()), error))
    }
}
