//! A file in the making, which takes its destination's place in one rename.
//!
//! On Linux it has no name until then, so even a kill leaves nothing behind. Elsewhere it is a
//! hidden file beside the destination, removed on any failure that lets the process live.
//!
//! `tempfile` cannot give a nameless file a name. `atomic-write-file` 0.3 can, but it waits for the
//! disk even where no earlier file is at stake: for a new file of 16 MiB on ext4 it took three
//! times as long as this (medians of seven).

use std::fs::{File, OpenOptions};
use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use tempfile::{NamedTempFile, TempPath};

use crate::flusher::Flusher;

const SENT_AT_ONCE: usize = 1 << 20;

#[derive(Debug)]
pub(crate) struct Draft {
    file: File,
    name: Option<TempPath>,
    destination: PathBuf,
    /// The bytes that the disk has not been asked for yet, if it will have to be waited for.
    unsent: Option<usize>,
    flusher: Option<Flusher>,
}

impl Draft {
    /// `destination` is absolute, and not a link.
    pub(crate) fn new(destination: PathBuf) -> io::Result<Self> {
        // A rename would get around a file's write protection.
        let earlier = match OpenOptions::new().write(true).open(&destination) {
            Ok(file) => Some(file.metadata()?),
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        let (file, name) = match nameless::create(folder(&destination)) {
            Some(file) => (file, None),
            None => {
                let (file, name) =
                    beside(&destination, |path| File::create_new(path))?.into_parts();
                (file, Some(name))
            }
        };
        if let Some(earlier) = &earlier {
            file.set_permissions(earlier.permissions())?;
        }
        Ok(Self {
            file,
            name,
            destination,
            unsent: earlier.map(|_| 0),
            flusher: None,
        })
    }

    pub(crate) fn commit(self) -> io::Result<()> {
        self.flusher.map_or(Ok(()), Flusher::finish)?;
        // Some file systems report a full disk only now, and the earlier file must outlive that.
        if self.destination.exists() {
            self.file.sync_data()?;
        }
        let name = match self.name {
            Some(name) => name,
            None => {
                beside(&self.destination, |path| nameless::link(&self.file, path))?.into_temp_path()
            }
        };
        drop(self.file);
        name.persist(self.destination)
            .map_err(|failure| failure.error)
    }
}

impl Write for Draft {
    /// Keeps the disk busy meanwhile, so that little is left for a commit to wait for.
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = self.file.write(bytes)?;
        if let Some(unsent) = &mut self.unsent {
            *unsent += written;
            if *unsent >= SENT_AT_ONCE {
                *unsent = 0;
                self.flusher = self.flusher.take().or_else(|| Flusher::start(&self.file));
                self.flusher.iter().for_each(Flusher::request);
            }
        }
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Seek for Draft {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.file.seek(to)
    }
}

fn folder(file: &Path) -> &Path {
    file.parent().unwrap_or(file)
}

/// Calls `make` with an unused name in the folder of `destination`.
fn beside<T>(
    destination: &Path,
    make: impl FnMut(&Path) -> io::Result<T>,
) -> io::Result<NamedTempFile<T>> {
    tempfile::Builder::new()
        .prefix(".outgrow-")
        .suffix(".tmp")
        .make_in(folder(destination), make)
}

#[cfg(target_os = "linux")]
mod nameless {
    use std::fs::File;
    use std::io;
    use std::os::fd::AsRawFd;
    use std::path::{Path, PathBuf};

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    /// `None` if the file system can't make such a file, or it could not be named later.
    pub(super) fn create(folder: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file = rustix::fs::open(folder, flags, Mode::from_raw_mode(0o666)).ok()?;
        Some(File::from(file)).filter(|file| handle(file).exists())
    }

    pub(super) fn link(file: &File, name: &Path) -> io::Result<()> {
        let flags = AtFlags::SYMLINK_FOLLOW;
        Ok(rustix::fs::linkat(CWD, handle(file), CWD, name, flags)?)
    }

    fn handle(file: &File) -> PathBuf {
        format!("/proc/self/fd/{}", file.as_raw_fd()).into()
    }
}

#[cfg(not(target_os = "linux"))]
mod nameless {
    use std::fs::File;
    use std::io;
    use std::path::Path;

    pub(super) fn create(_: &Path) -> Option<File> {
        None
    }

    pub(super) fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
