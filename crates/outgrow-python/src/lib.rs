//! The native half of the Python package `outgrow`, whose other half is in `python/`.
//!
//! The Python half turns any frame into flat cells, and results into arrays. This half runs
//! `outgrow-job` on them, off the interpreter's thread. Neither holds a rule about labels.

#![cfg(feature = "extension")]
#![forbid(unsafe_code)]

mod cells;
mod failure;
mod files;
mod job;
mod plot;
mod restyle;
mod results;
mod settings;
mod table;
mod worker;

/// What `python/outgrow/_native.pyi` describes.
#[pyo3::pymodule]
mod _native {
    use std::ffi::OsString;
    use std::io::{self, Write};

    use outgrow_job::{Arity, Options, Outcome};
    use outgrow_map::{Anchor, Anchors, TextScale};
    use pyo3::exceptions::PyValueError;
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        files::save, job::Job, restyle::restyle, restyle::restyle_options, settings::Settings,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the command, and returns its exit status.
    #[pyfunction]
    fn command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| {
            let status = outgrow_cli::run(arguments);
            // No Rust runtime does this at exit. The command has reported any failure to write.
            _ = io::stdout().flush();
            status
        })
    }

    /// Each option's name, topic, whether it may be repeated, and choices.
    #[pyfunction]
    fn options() -> Vec<(&'static str, String, bool, Vec<&'static str>)> {
        let described = Options::ALL.iter().map(|option| {
            let (topic, repeats) = (format!("{:?}", option.topic), option.arity == Arity::Many);
            (option.name, topic, repeats, (option.choices)())
        });
        described.collect()
    }

    /// Every column that a job on labels may add.
    #[pyfunction]
    fn results() -> Vec<&'static str> {
        Outcome::RESULTS.to_vec()
    }

    /// The zooms and factors of a text scale.
    #[pyfunction]
    fn scale_stops(settings: Settings) -> Vec<(f64, f64)> {
        let stops = settings
            .options
            .text_scale
            .iter()
            .flat_map(TextScale::stops);
        stops.map(|&stop| stop.into()).collect()
    }

    /// The names that a list of anchors stands for.
    #[pyfunction]
    fn anchors(list: &str) -> PyResult<Vec<&'static str>> {
        match list.parse::<Anchors>() {
            Ok(anchors) => Ok(anchors.iter().map(Anchor::name).collect()),
            Err(unknown) => Err(PyValueError::new_err(format!("`anchor`: {unknown}"))),
        }
    }
}
