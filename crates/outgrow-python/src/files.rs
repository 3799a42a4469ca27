//! Writing files as the command does: each is replaced in one step, or not at all.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use outgrow_io::Output;
use pyo3::prelude::*;

/// Fails now if the file can't be written later.
pub(crate) fn check(path: &Path) -> io::Result<()> {
    Output::check(path).map_err(naming(path))
}

/// Replaces no file before all have been written.
pub(crate) fn write_all(files: &[(&Path, &[u8])]) -> io::Result<()> {
    let mut drafts = Vec::new();
    for &(path, content) in files {
        let mut output = Output::create(path).map_err(naming(path))?;
        output.write_all(content).map_err(naming(path))?;
        drafts.push((path, output));
    }
    (drafts.into_iter()).try_for_each(|(path, output)| output.commit().map_err(naming(path)))
}

fn naming(path: &Path) -> impl Fn(io::Error) -> io::Error {
    move |error| {
        io::Error::new(
            error.kind(),
            format!("can't write {}: {error}", path.display()),
        )
    }
}

/// Writes one file.
#[pyfunction]
pub(crate) fn save(py: Python<'_>, path: PathBuf, content: &[u8]) -> io::Result<()> {
    py.detach(|| write_all(&[(&path, content)]))
}
