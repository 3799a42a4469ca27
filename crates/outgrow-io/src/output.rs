//! Where results go: a file that is replaced in one step, a device, or standard output.
//!
//! A regular file is written beside its destination and renamed over it on commit, so a reader
//! sees the old content or the new and never a part. An open input keeps its old content, which
//! lets the output be the input.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use flate2::{Compression, write::GzEncoder};
use tempfile::{NamedTempFile, TempPath};

/// A destination that keeps its earlier content until [`Output::commit`].
///
/// It is not buffered. Dropping it without a commit leaves a regular file as it was.
///
/// ```
/// use std::io::Write;
///
/// let folder = tempfile::tempdir()?;
/// let path = folder.path().join("towns.csv");
/// let mut output = outgrow_io::Output::create(&path)?;
/// output.write_all(b"name\nAlder\n")?;
/// assert!(!path.exists());
/// output.commit()?;
/// assert_eq!(std::fs::read(&path)?, b"name\nAlder\n");
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Debug)]
pub struct Output(Stream);

#[derive(Debug)]
enum Stream {
    Plain(Sink),
    Gzip(Box<GzEncoder<Sink>>),
}

#[derive(Debug)]
enum Sink {
    Stdout,
    Device(File),
    /// With its destination.
    Draft(NamedTempFile, PathBuf),
}

impl Output {
    /// Standard output.
    pub fn stdout() -> Self {
        Self(Stream::Plain(Sink::Stdout))
    }

    /// The file at `path`, gzipped if its name ends in `.gz`.
    ///
    /// Symbolic links are followed, and a file that is replaced keeps its permissions. A device or
    /// a pipe is written in place.
    ///
    /// # Errors
    ///
    /// The file or its folder cannot be written.
    pub fn create(path: impl AsRef<Path>) -> io::Result<Self> {
        let path = path.as_ref();
        let sink = match replaceable(path)? {
            Some(destination) => Sink::Draft(draft(&destination)?, destination),
            None => Sink::Device(OpenOptions::new().append(true).open(path)?),
        };
        Ok(Self(
            if path
                .extension()
                .is_some_and(|extension| extension.eq_ignore_ascii_case("gz"))
            {
                Stream::Gzip(Box::new(GzEncoder::new(sink, Compression::default())))
            } else {
                Stream::Plain(sink)
            },
        ))
    }

    /// Tries whether [`Output::create`] would work, before a long computation. Nothing is left
    /// behind, and a pipe is not opened.
    ///
    /// # Errors
    ///
    /// As for [`Output::create`].
    pub fn check(path: impl AsRef<Path>) -> io::Result<()> {
        replaceable(path.as_ref())?.map_or(Ok(()), |destination| draft(&destination).map(drop))
    }

    /// Puts what was written in the file's place.
    ///
    /// # Errors
    ///
    /// The last bytes could not be written, or the file could not be renamed.
    pub fn commit(self) -> io::Result<()> {
        let mut staged = Staged::new();
        staged.add(self)?;
        staged.commit()
    }
}

/// Outputs that belong together: none replaces its file before all have been written.
///
/// ```
/// use outgrow_io::{Output, Staged};
///
/// let (folder, mut staged) = (tempfile::tempdir()?, Staged::new());
/// staged.add(Output::create(folder.path().join("map.pmtiles"))?)?;
/// staged.add(Output::create(folder.path().join("style.json"))?)?;
/// assert!(!folder.path().join("map.pmtiles").exists());
/// staged.commit()?;
/// assert!(folder.path().join("map.pmtiles").exists());
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Debug, Default)]
pub struct Staged(Vec<(TempPath, PathBuf)>);

impl Staged {
    /// No outputs.
    pub fn new() -> Self {
        Self::default()
    }

    /// Finishes an output and closes its file.
    ///
    /// # Errors
    ///
    /// The last bytes could not be written.
    pub fn add(&mut self, output: Output) -> io::Result<()> {
        let mut sink = match output.0 {
            Stream::Plain(sink) => sink,
            Stream::Gzip(encoder) => encoder.finish()?,
        };
        if let Sink::Draft(draft, destination) = sink {
            // Some file systems report a full disk only now, and an earlier file must outlive that.
            if destination.exists() {
                draft.as_file().sync_data()?;
            }
            self.0.push((draft.into_temp_path(), destination));
            return Ok(());
        }
        sink.flush()
    }

    /// Adds files with their contents, and makes the folders that they need.
    ///
    /// # Errors
    ///
    /// One of them could not be written, which the error names.
    pub fn add_files(&mut self, files: &[(PathBuf, Vec<u8>)]) -> io::Result<()> {
        for (path, content) in files {
            let mut add = || {
                path.parent().map_or(Ok(()), fs::create_dir_all)?;
                let mut output = Output::create(path)?;
                output.write_all(content)?;
                self.add(output)
            };
            add().map_err(|cause| {
                io::Error::new(
                    cause.kind(),
                    format!("cannot write {}: {cause}", path.display()),
                )
            })?;
        }
        Ok(())
    }

    /// Puts each output in its file's place.
    ///
    /// # Errors
    ///
    /// A file could not be renamed.
    pub fn commit(self) -> io::Result<()> {
        (self.0.into_iter()).try_for_each(|(draft, destination)| Ok(draft.persist(destination)?))
    }
}

/// A hidden file beside `destination`, with the permissions of any file there.
fn draft(destination: &Path) -> io::Result<NamedTempFile> {
    let draft = tempfile::Builder::new()
        .prefix(".outgrow-")
        .make_in(destination.parent().unwrap_or(destination), |path| {
            File::create_new(path)
        })?;
    if destination.exists() {
        // A rename would get around a file's write protection.
        let earlier = OpenOptions::new().write(true).open(destination)?;
        (draft.as_file()).set_permissions(earlier.metadata()?.permissions())?;
    }
    Ok(draft)
}

/// The regular file, existing or not, that `path` leads to. `None` if it is written in place.
pub(crate) fn replaceable(path: &Path) -> io::Result<Option<PathBuf>> {
    match fs::metadata(path) {
        Ok(found) if found.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
        Ok(found) if !found.is_file() => return Ok(None),
        Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
        _ => {}
    }
    // This ends, because `metadata` has refused a cycle of links.
    let mut path = std::path::absolute(path)?;
    loop {
        let folder = path.parent().unwrap_or(&path).canonicalize()?;
        // `/dev/stdout` leads through here to a file that the shell has opened and still holds.
        if folder.starts_with("/proc") || folder == Path::new("/dev/fd") {
            return Ok(None);
        }
        match fs::read_link(&path) {
            Ok(target) => path = folder.join(target),
            Err(_) => return Ok(Some(folder.join(path.file_name().unwrap_or_default()))),
        }
    }
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::Stdout => io::stdout().write(bytes),
            Self::Device(file) => file.write(bytes),
            Self::Draft(draft, _) => draft.as_file().write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match self {
            Self::Stdout => io::stdout().flush(),
            Self::Device(_) | Self::Draft(..) => Ok(()),
        }
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match &mut self.0 {
            Stream::Plain(sink) => sink.write(bytes),
            Stream::Gzip(encoder) => encoder.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match &mut self.0 {
            Stream::Plain(sink) => sink.flush(),
            Stream::Gzip(encoder) => encoder.flush(),
        }
    }
}
