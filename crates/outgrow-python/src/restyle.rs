//! Solving the labels of a MapLibre style. The library reads and writes all files itself.

use std::convert::Infallible;
use std::io;
use std::path::PathBuf;

use outgrow_restyle::{Error, ErrorKind, LayerReport, Restyle};
use pyo3::prelude::*;

use crate::failure::invalid;
use crate::settings::Settings;
use crate::worker::{self, Caller};

/// The `Request` of `python/outgrow/_restyle.py`.
#[derive(FromPyObject)]
pub(crate) struct Request {
    old_style: PathBuf,
    inputs: Vec<PathBuf>,
    archive: PathBuf,
    style: PathBuf,
    layers: Vec<String>,
    glyphs: Option<PathBuf>,
    sprites: Vec<String>,
    fonts: Vec<String>,
}

/// The fields of a [`LayerReport`].
type Layer = (String, usize, usize, Option<String>, bool);

/// Returns the report as a text, its layers and its warnings.
#[pyfunction]
pub(crate) fn restyle(
    py: Python<'_>,
    request: Request,
    settings: Settings,
) -> PyResult<(String, Vec<Layer>, Vec<String>)> {
    let work = move |caller: &Caller<Infallible, ()>| {
        let watcher = |_| caller.checkpoint();
        let restyle = Restyle::new(request.old_style, request.inputs)
            .with_layers(request.layers)
            .with_options(settings.options)
            .with_watcher(&watcher);
        let restyle = request.glyphs.iter().fold(restyle, Restyle::with_glyphs);
        let restyle = request.sprites.iter().fold(restyle, Restyle::with_sprite);
        let restyle = request.fonts.iter().fold(restyle, Restyle::with_font);
        restyle.write(request.archive, request.style)
    };
    let summary =
        worker::run(py, settings.threads, |never| match never {}, work)?.map_err(raised)?;
    let layer = |it: &LayerReport| {
        (
            it.id.clone(),
            it.labels,
            it.shown,
            it.left.clone(),
            it.can_hide,
        )
    };
    let layers = summary.layers().iter().map(layer).collect();
    Ok((summary.to_string(), layers, summary.warnings().to_vec()))
}

/// The options that apply to it.
#[pyfunction]
pub(crate) fn restyle_options() -> Vec<&'static str> {
    Restyle::OPTIONS.to_vec()
}

fn raised(error: Error) -> PyErr {
    match error.kind() {
        ErrorKind::Io(kind) => io::Error::new(kind, error).into(),
        _ => invalid(error),
    }
}
