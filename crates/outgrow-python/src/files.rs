//! Writing files as the command does: each is replaced in one step, or not at all.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use outgrow_io::{Output, Staged};
use pyo3::prelude::*;

/// Fails now if the file can't be written later.
pub(crate) fn check(path: &Path) -> io::Result<()> {
    Output::check(path).map_err(naming(path))
}

/// Replaces no file before all have been written, and makes the folders that they need.
pub(crate) fn write_all(files: &[(PathBuf, Vec<u8>)]) -> io::Result<()> {
    let mut staged = Staged::new();
    for (path, content) in files {
        let mut stage = || {
            path.parent().map_or(Ok(()), fs::create_dir_all)?;
            let mut output = Output::create(path)?;
            output.write_all(content)?;
            staged.add(output)
        };
        stage().map_err(naming(path))?;
    }
    staged.commit()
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
    check(&path)?;
    py.detach(|| write_all(&[(path, content.to_vec())]))
}
