//! Why a command stops early, and the exit status that says so.

use std::fmt::{self, Display};
use std::io;
use std::process::ExitCode;

use outgrow::{MapError, SolveError};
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

    /// Adds a line on what to do about it.
    pub(crate) fn with_hint(mut self, hint: impl Display) -> Self {
        let (Self::Usage(message) | Self::Data(message) | Self::Io(_, message)) = &mut self;
        *message = format!("{message}\nhint: {hint}");
        self
    }

    /// Whether the reader of the output has left, as `head` does. That is no error.
    pub(crate) fn is_closed_pipe(&self) -> bool {
        matches!(self, Self::Io(io::ErrorKind::BrokenPipe, _))
    }

    pub(crate) fn exit_code(&self) -> ExitCode {
        match self {
            _ if self.is_closed_pipe() => ExitCode::SUCCESS,
            Self::Usage(_) => ExitCode::from(2),
            Self::Data(_) | Self::Io(..) => ExitCode::FAILURE,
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
            ErrorKind::DecimalMark => Self::data(error).with_hint(
                "--decimal point reads 1,234 as 1234, and --decimal comma reads it as 1.234",
            ),
            ErrorKind::Encoding => Self::data(error)
                .with_hint("--encoding names the file's encoding, such as windows-1252"),
            _ => Self::data(error),
        }
    }
}

impl From<SolveError> for Failure {
    fn from(error: SolveError) -> Self {
        Self::data(error)
    }
}

impl From<MapError> for Failure {
    fn from(error: MapError) -> Self {
        Self::data(error)
    }
}
