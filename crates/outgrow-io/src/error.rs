//! The one error type: a place (file, line, column, value) and a cause.

use std::{fmt, io};

/// Why a file could not be read or written, and where.
///
/// It prints as `places.csv, line 7, column "lat": "north" is not a number`.
#[derive(Debug)]
pub struct Error(Box<Details>);

#[derive(Debug)]
struct Details {
    kind: ErrorKind,
    cause: String,
    file: Option<String>,
    line: Option<u64>,
    feature: Option<usize>,
    column: Option<String>,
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
    /// The file declares a coordinate system other than WGS 84.
    Crs,
    /// A name matches no column, or several.
    Column,
    /// One row is bad. The others can still be used.
    Row,
    /// A number can be read in two ways; [`crate::ReadOptions::with_decimal_mark`] settles it.
    DecimalMark,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, cause: impl fmt::Display) -> Self {
        let cause = cause.to_string();
        Self(Box::new(Details {
            kind,
            cause,
            file: None,
            line: None,
            feature: None,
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
        self.0.file.get_or_insert_with(|| file.to_owned());
        self
    }

    pub(crate) fn at_line(mut self, line: u64) -> Self {
        self.0.line.get_or_insert(line);
        self
    }

    /// A collection is often one long line, so a feature is also named by its number.
    pub(crate) fn in_feature(mut self, row: usize) -> Self {
        self.0.feature = Some(row + 1);
        self
    }

    pub(crate) fn in_column(mut self, name: &str) -> Self {
        self.0.column = Some(quoted(name));
        self
    }

    /// The class of the error.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The line of the file, counted from 1, if the error has one.
    pub fn line(&self) -> Option<u64> {
        self.0.line
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details {
            cause,
            file,
            line,
            feature,
            column,
            ..
        } = &*self.0;
        let place = [
            file.clone(),
            line.map(|line| format!("line {line}")),
            feature.map(|feature| format!("feature {feature}")),
            column.as_ref().map(|column| format!("column {column}")),
        ];
        let place: Vec<String> = place.into_iter().flatten().collect();
        if !place.is_empty() {
            write!(f, "{}: ", place.join(", "))?;
        }
        f.write_str(cause)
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

/// A user's text for a message: in quotes, short, and with nothing that a terminal would obey.
pub(crate) fn quoted(text: &str) -> String {
    const SHOWN: usize = 60;
    let mut shown = String::from('"');
    for character in text.chars().take(SHOWN) {
        if character.is_control() {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    if text.chars().nth(SHOWN).is_some() {
        shown.push('…');
    }
    shown + "\""
}
