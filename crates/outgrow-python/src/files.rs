//! Writing files as the command does: each is replaced in one step, or not at all.

use std::io;
use std::path::{Path, PathBuf};

use outgrow_io::{Content, Output, Staged};
use pyo3::prelude::*;

use crate::failure::invalid;

/// Fails now if the file can't be written later, or is named like something else than its `content`.
pub(crate) fn check(path: &Path, content: Content) -> PyResult<()> {
    content.check_name(path).map_err(invalid)?;
    let named = |cause: io::Error| {
        io::Error::new(
            cause.kind(),
            format!("cannot write {}: {cause}", path.display()),
        )
    };
    Ok(Output::check(path).map_err(named)?)
}

/// Replaces no file before all have been written.
pub(crate) fn write_all(files: &[(PathBuf, Vec<u8>)]) -> io::Result<()> {
    let mut staged = Staged::new();
    staged.add_files(files)?;
    staged.commit()
}

/// Writes a web page.
#[pyfunction]
pub(crate) fn save(py: Python<'_>, path: PathBuf, content: &[u8]) -> PyResult<()> {
    check(&path, Content::Page)?;
    Ok(py.detach(|| write_all(&[(path, content.to_vec())]))?)
}
