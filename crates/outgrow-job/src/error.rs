//! Why a job stops.

use std::fmt::{self, Display};

use outgrow_columns::SourceError;
use outgrow_map::MapError;
use outgrow_solvers::SolveError;

/// Why a job stopped. It prints as the cause with its place, and then a line for each hint.
///
/// [`Spelling`](crate::Spelling) turns the options that it names into flags or keywords.
#[derive(Debug)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    row: Option<usize>,
    source: Option<SourceError>,
}

/// The classes of [`Error`] that a front end treats differently.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The options ask for something that no data could make right.
    Usage,
    /// The data are bad, or could not be read.
    Data,
    /// The caller asked to stop.
    Cancelled,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Display) -> Self {
        Self {
            kind,
            message: message.to_string(),
            row: None,
            source: None,
        }
    }

    pub(crate) fn usage(message: impl Display) -> Self {
        Self::new(ErrorKind::Usage, message)
    }

    pub(crate) fn data(message: impl Display) -> Self {
        Self::new(ErrorKind::Data, message)
    }

    pub(crate) fn unreadable(source: SourceError) -> Self {
        let error = Self::data(&source);
        Self {
            source: Some(source),
            ..error
        }
    }

    /// A fault in the names of columns, or in what they hold together.
    pub(crate) fn in_table(origin: Option<&str>, cause: impl Display) -> Self {
        match origin {
            Some(origin) => Self::data(format_args!("{origin}: {cause}")),
            None => Self::data(cause),
        }
    }

    pub(crate) fn in_row(self, row: usize) -> Self {
        Self {
            row: Some(row),
            ..self
        }
    }

    pub(crate) fn with_hint(mut self, hint: impl Display) -> Self {
        self.message = format!("{}\nhint: {hint}", self.message);
        self
    }

    /// The class of the error.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The bad row, counted from 0, if one row is at fault.
    pub fn row(&self) -> Option<usize> {
        self.row
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {
    /// What [`Columns::read`](crate::Columns::read) returned, if that failed.
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.source.as_deref().map(|source| source as _)
    }
}

impl From<SolveError> for Error {
    fn from(error: SolveError) -> Self {
        match error {
            SolveError::Cancelled => Self::new(ErrorKind::Cancelled, error),
            _ => Self::data(error),
        }
    }
}

impl From<MapError> for Error {
    fn from(error: MapError) -> Self {
        match error {
            MapError::Solve(error) => error.into(),
            _ => Self::data(error),
        }
    }
}
