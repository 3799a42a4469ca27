//! Errors of the libraries as Python's exceptions, with options named as keywords.

use std::fmt::Display;

use outgrow_job::{Error, ErrorKind, Spelling};
use pyo3::PyErr;
use pyo3::exceptions::{PyMemoryError, PyValueError};

pub(crate) fn invalid(cause: impl Display) -> PyErr {
    PyValueError::new_err(Spelling::Snake.apply(&cause.to_string()))
}

pub(crate) fn raised(error: Error) -> PyErr {
    match error.kind() {
        ErrorKind::Memory => PyMemoryError::new_err(error.to_string()),
        _ => invalid(error),
    }
}
