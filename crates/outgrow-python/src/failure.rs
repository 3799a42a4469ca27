//! Errors of the libraries as Python's exceptions. They name options as its keywords do.

use std::fmt::Display;
use std::io;

use outgrow_columns::SourceError;
use pyo3::PyErr;
use pyo3::exceptions::PyValueError;

pub(crate) fn invalid(cause: impl Display) -> PyErr {
    PyValueError::new_err(cause.to_string())
}

/// An `OSError` where the system is the cause.
pub(crate) fn raised(error: SourceError) -> PyErr {
    error
        .downcast::<io::Error>()
        .map_or_else(invalid, |error| (*error).into())
}
