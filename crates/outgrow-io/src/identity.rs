//! Telling whether two names lead to one file, so that no output replaces what a run still needs.

use std::io;
use std::path::{Path, PathBuf};

use same_file::Handle;

use crate::output::replaceable;

/// A regular file, whether it exists or an [`Output`](crate::Output) would make it. It is equal under
/// every spelling and link. Devices and pipes have none, since they hold nothing to lose.
///
/// ```
/// use outgrow_io::FileId;
///
/// assert_eq!(FileId::of("towns.csv"), FileId::of("./towns.csv"));
/// assert_ne!(FileId::of("towns.csv"), FileId::of("towns.json"));
/// ```
#[derive(Debug, PartialEq, Eq)]
pub struct FileId(Identity);

#[derive(Debug, PartialEq, Eq)]
enum Identity {
    Existing(Handle),
    Planned(PathBuf),
}

impl FileId {
    /// The file at `path`.
    pub fn of(path: impl AsRef<Path>) -> Option<Self> {
        let path = path.as_ref();
        // Opening a pipe would wait for its other end.
        Some(Self(
            match path.is_file().then(|| Handle::from_path(path)) {
                Some(Ok(handle)) => Identity::Existing(handle),
                _ => Identity::Planned(replaceable(path).ok()??),
            },
        ))
    }

    /// The file that standard input comes from.
    pub fn of_stdin() -> Option<Self> {
        Self::of_stream(Handle::stdin())
    }

    /// The file that standard output goes to.
    pub fn of_stdout() -> Option<Self> {
        Self::of_stream(Handle::stdout())
    }

    fn of_stream(stream: io::Result<Handle>) -> Option<Self> {
        let is_file = |handle: &Handle| handle.as_file().metadata().is_ok_and(|it| it.is_file());
        stream
            .ok()
            .filter(is_file)
            .map(Identity::Existing)
            .map(Self)
    }
}
