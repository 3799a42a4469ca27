//! Why a style could not be solved.

use std::fmt::{self, Display};
use std::io;
use std::path::Path;

use outgrow_columns::quoted;

/// A message that names the layer or file at fault, and the cause. No output has been written.
///
/// ```
/// use outgrow_restyle::{ErrorKind, Restyle};
///
/// let remote = Restyle::new("https://example.org/style.json", ["places.pmtiles"]);
/// let error = remote.write("labels.pmtiles", "solved.json").unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Data);
/// assert!(error.to_string().contains("https://example.org/style.json"));
/// ```
#[derive(Clone, Debug)]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

/// Whose fault an [`Error`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The options ask for something that no file could make right.
    Usage,
    /// A file is bad, or does not go with the others.
    Data,
    /// The operating system refused to read or write a file.
    Io(io::ErrorKind),
    /// The watcher asked to stop.
    Cancelled,
}

impl Error {
    /// Whose fault it is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    pub(crate) fn new(kind: ErrorKind, message: impl Display) -> Self {
        let message = message.to_string();
        Self { kind, message }
    }

    pub(crate) fn usage(message: impl Display) -> Self {
        Self::new(ErrorKind::Usage, message)
    }

    pub(crate) fn data(message: impl Display) -> Self {
        Self::new(ErrorKind::Data, message)
    }

    /// `doing` is what failed, such as "read the sprite".
    pub(crate) fn io(doing: &str, path: &Path, cause: &io::Error) -> Self {
        let message = format!("cannot {doing} {}: {cause}", path.display());
        Self::new(ErrorKind::Io(cause.kind()), message)
    }

    pub(crate) fn in_file(self, path: &Path) -> Self {
        Self::new(self.kind, format_args!("{}: {self}", path.display()))
    }

    pub(crate) fn in_layer(self, id: &str) -> Self {
        Self::new(self.kind, format_args!("layer {}: {self}", quoted(id)))
    }

    pub(crate) fn with_hint(self, hint: &str) -> Self {
        Self::new(self.kind, format_args!("{self}\nhint: {hint}"))
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

impl From<outgrow_io::Error> for Error {
    fn from(error: outgrow_io::Error) -> Self {
        match error.kind() {
            outgrow_io::ErrorKind::Io(kind) => Self::new(ErrorKind::Io(kind), error),
            _ => Self::data(error),
        }
    }
}

impl From<outgrow_job::Error> for Error {
    fn from(error: outgrow_job::Error) -> Self {
        match error.kind() {
            outgrow_job::ErrorKind::Usage => Self::usage(error),
            _ => Self::data(error),
        }
    }
}
