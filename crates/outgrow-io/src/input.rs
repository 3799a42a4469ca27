//! Bytes that can be read more than once.
//!
//! A table is read in several passes, so that its text need not stay in memory. A regular file
//! allows that as it is. Of a pipe or a decoder, a copy is kept of what has been read so far. The
//! copy grows only on demand, so endless input is refused at its first fault and not after it has
//! filled the disk.

use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};

use flate2::read::MultiGzDecoder;

/// A copy larger than this moves from memory to a temporary file.
const COPY_IN_MEMORY: usize = 64 << 20;

/// A file or stream that is being opened.
pub(crate) struct Input<'a> {
    /// What errors call it.
    pub(crate) name: String,
    /// The regular file whose very bytes these are, if there is one.
    pub(crate) path: Option<PathBuf>,
    /// The bytes that have been read.
    pub(crate) store: Box<dyn Store>,
    /// What has not reached the store yet. `None` after the end, since a terminal would wait for
    /// more if asked again.
    pending: Option<Box<dyn Read + 'a>>,
}

impl<'a> Input<'a> {
    pub(crate) fn open(path: &Path) -> io::Result<Self> {
        let (name, file) = (path.display().to_string(), File::open(path)?);
        Ok(if file.metadata()?.is_file() {
            Self {
                name,
                path: Some(path.to_owned()),
                store: Box::new(file),
                pending: None,
            }
        } else {
            Self::from_reader(&name, file)
        })
    }

    pub(crate) fn from_reader(name: &str, reader: impl Read + 'a) -> Self {
        Self {
            name: name.to_owned(),
            path: None,
            store: Box::new(tempfile::spooled_tempfile(COPY_IN_MEMORY)),
            pending: Some(Box::new(reader)),
        }
    }

    pub(crate) fn rewind(&mut self) -> io::Result<()> {
        self.store.rewind()
    }

    /// The first bytes. The input is left at its start.
    pub(crate) fn head(&mut self, bytes: u64) -> io::Result<Vec<u8>> {
        let mut head = Vec::new();
        self.rewind()?;
        self.take(bytes).read_to_end(&mut head)?;
        self.rewind()?;
        Ok(head)
    }

    /// Takes off gzip, if there is any.
    pub(crate) fn unpacked(mut self) -> io::Result<Self> {
        Ok(if self.head(2)? == b"\x1f\x8b" {
            Self::from_reader(&self.name.clone(), Gunzip(MultiGzDecoder::new(self)))
        } else {
            self
        })
    }

    /// All the bytes as a file with a name, for a format that must seek.
    #[allow(dead_code, reason = "only optional formats seek")]
    pub(crate) fn into_file(mut self) -> io::Result<OnDisk> {
        self.rewind()?;
        if let Some(path) = self.path {
            return Ok(OnDisk {
                file: File::open(&path)?,
                path,
                _copy: None,
            });
        }
        let (mut file, copy) = tempfile::NamedTempFile::new()
            .map_err(cannot_copy)?
            .into_parts();
        let pending = self.pending.unwrap_or_else(|| Box::new(io::empty()));
        io::copy(&mut self.store.chain(pending), &mut file)?;
        file.rewind()?;
        Ok(OnDisk {
            file,
            path: copy.to_path_buf(),
            _copy: Some(copy),
        })
    }
}

impl Read for Input<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let stored = self.store.read(buffer)?;
        let Some(pending) = self
            .pending
            .as_mut()
            .filter(|_| stored == 0 && !buffer.is_empty())
        else {
            return Ok(stored);
        };
        let fresh = pending.read(buffer)?;
        if fresh == 0 {
            self.pending = None;
        }
        self.store
            .write_all(&buffer[..fresh])
            .map_err(cannot_copy)?;
        Ok(fresh)
    }
}

/// A file and its path. If it is a copy, dropping this removes it.
#[allow(dead_code, reason = "only optional formats seek")]
pub(crate) struct OnDisk {
    pub(crate) file: File,
    pub(crate) path: PathBuf,
    _copy: Option<tempfile::TempPath>,
}

/// A file, or a copy in the making.
pub(crate) trait Store: Read + Write + Seek + Send {}

impl<T: Read + Write + Seek + Send> Store for T {}

fn cannot_copy(error: io::Error) -> io::Error {
    let folder = tempfile::env::temp_dir();
    io::Error::new(
        error.kind(),
        format!("cannot keep a copy in {}: {error}", folder.display()),
    )
}

/// Says that a fault lies in the compression, which the decoder's own messages do not.
struct Gunzip<'a>(MultiGzDecoder<Input<'a>>);

impl Read for Gunzip<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).map_err(|error| {
            io::Error::new(
                error.kind(),
                format!("the gzip data is damaged or cut short: {error}"),
            )
        })
    }
}
