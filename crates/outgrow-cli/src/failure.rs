//! Why a command stops early, and the exit status that says so.

use std::error::Error;
use std::fmt::{self, Display};
use std::io;

use outgrow_columns::SourceError;
use outgrow_io::ErrorKind;

#[derive(Debug)]
pub(crate) enum Failure {
    /// The flags ask for something that no file could make right.
    Usage(String),
    /// A file is bad, a result is wrong, or something could not be read or written.
    Data(String),
    /// The operating system refused a write. Whoever knows the file's name adds it.
    Io(io::ErrorKind, String),
}

impl Failure {
    pub(crate) fn usage(message: impl Display) -> Self {
        Self::Usage(message.to_string())
    }

    pub(crate) fn data(message: impl Display) -> Self {
        Self::Data(message.to_string())
    }

    /// Whether the reader of the output has left, as `head` does. That is no error.
    pub(crate) fn is_closed_pipe(&self) -> bool {
        matches!(self, Self::Io(io::ErrorKind::BrokenPipe, _))
    }

    pub(crate) fn status(&self) -> u8 {
        match self {
            _ if self.is_closed_pipe() => 0,
            Self::Usage(_) => 2,
            Self::Data(_) | Self::Io(..) => 1,
        }
    }
}

impl Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Self::Usage(message) | Self::Data(message) | Self::Io(_, message)) = self;
        f.write_str(message)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Io(error.kind(), error.to_string())
    }
}

impl From<outgrow_io::Error> for Failure {
    fn from(error: outgrow_io::Error) -> Self {
        match error.kind() {
            ErrorKind::Io(kind) => Self::Io(kind, error.to_string()),
            _ => Self::data(with_hint(&error, Some(&error))),
        }
    }
}

impl From<outgrow_job::Error> for Failure {
    fn from(error: outgrow_job::Error) -> Self {
        match error.kind() {
            outgrow_job::ErrorKind::Usage => Self::usage(error),
            _ => Self::data(with_hint(&error, error.source())),
        }
    }
}

impl From<SourceError> for Failure {
    fn from(error: SourceError) -> Self {
        Self::data(with_hint(&error, Some(&*error)))
    }
}

/// The message, and the flag that helps if its cause is a doubt about how to read a file.
fn with_hint(message: &dyn Display, cause: Option<&(dyn Error + 'static)>) -> String {
    let cause = cause.and_then(|cause| cause.downcast_ref::<outgrow_io::Error>());
    let hint = match cause.map(outgrow_io::Error::kind) {
        Some(ErrorKind::DecimalMark) => {
            "--decimal point reads 1,234 as 1234, and --decimal comma reads it as 1.234"
        }
        Some(ErrorKind::Encoding) => {
            "--encoding names the file's encoding; for Western Europe try --encoding windows-1252"
        }
        Some(ErrorKind::Layer) => "--layer names the one to read",
        _ => return message.to_string(),
    };
    format!("{message}\nhint: {hint}")
}
