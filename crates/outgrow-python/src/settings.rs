//! A call's keywords, as the library has understood them.

use std::{fs, io};

use outgrow_columns::quoted;
use outgrow_job::Options;
use outgrow_map::Font;
use pyo3::prelude::*;

use crate::failure::invalid;

#[pyclass(module = "outgrow._native", frozen, from_py_object)]
#[derive(Clone)]
pub(crate) struct Settings {
    pub(crate) options: Options,
    /// 0 is one for each core.
    pub(crate) threads: usize,
}

#[pymethods]
impl Settings {
    #[new]
    fn new(given: Vec<(String, Vec<String>)>, threads: usize) -> PyResult<Self> {
        let mut options = Options::new();
        for (name, values) in &given {
            options.set_all(name, values).map_err(invalid)?;
        }
        Ok(Self { options, threads })
    }
}

impl Settings {
    /// Reads the font files that the options name.
    pub(crate) fn fonts(&self) -> PyResult<Vec<Font>> {
        let font = |path| {
            let naming =
                |error: &dyn std::error::Error| format!("`font` {}: {error}", quoted(path));
            let bytes =
                fs::read(path).map_err(|error| io::Error::new(error.kind(), naming(&error)))?;
            Font::from_bytes(bytes).map_err(|error| invalid(naming(&error)))
        };
        self.options.font_files().into_iter().map(font).collect()
    }
}
