//! A frame with its options, and each thing that Python can have done to it.

use std::path::PathBuf;

use outgrow_io::Content;
use outgrow_job::{self as library, Note, Options, Topic};
use outgrow_map::Font;
use outgrow_web::{Publication, Style, TileRules, Viewer};
use pyo3::prelude::*;

use crate::cells::{Cells, numbers};
use crate::failure::{invalid, raised};
use crate::results::{Results, results};
use crate::settings::Settings;
use crate::table::{Order, Schema, Table};
use crate::{files, plot, worker};

/// One call's frame, options and notes.
#[pyclass(module = "outgrow._native")]
pub(crate) struct Job {
    /// The `Table` of `python/outgrow/_frames.py`.
    #[pyo3(get)]
    table: Py<PyAny>,
    options: Options,
    fonts: Vec<Font>,
    short_boxes: Vec<f64>,
    threads: usize,
    /// Whether a result in the frame names rows as arrays do, and not as files do.
    by_position: bool,
    /// Each note, and whether it is a warning.
    #[pyo3(get)]
    notes: Vec<(String, bool)>,
}

#[pymethods]
impl Job {
    #[new]
    fn new(table: Py<PyAny>, settings: Settings) -> PyResult<Self> {
        Ok(Self {
            table,
            fonts: settings.fonts()?,
            options: settings.options,
            threads: settings.threads,
            short_boxes: Vec::new(),
            by_position: true,
            notes: Vec::new(),
        })
    }

    fn minzooms<'py>(&mut self, py: Python<'py>) -> PyResult<Results<'py>> {
        self.ignore(&[Topic::Tiles, Topic::Credit]);
        let outcome = self.run(py, |job, table, _| job.minzooms(table).map_err(invalid))?;
        results(py, outcome.columns())
    }

    fn solve<'py>(&mut self, py: Python<'py>) -> PyResult<Results<'py>> {
        self.ignore(&[Topic::Tiles, Topic::Credit]);
        let outcome = self.run(py, |job, table, _| job.solve(table).map_err(invalid))?;
        results(py, outcome.columns())
    }

    /// The verdict in a line, the number of faults, and the first of them.
    fn verify(
        &mut self,
        py: Python<'_>,
        by_position: bool,
    ) -> PyResult<(String, usize, Vec<String>)> {
        self.by_position = by_position;
        let verdict = self.run(py, |job, table, _| job.verify(table, None).map_err(invalid))?;
        Ok((
            verdict.to_string(),
            verdict.fault_count(),
            verdict.faults().to_vec(),
        ))
    }

    /// The pieces of each row's label. `short_boxes` has a width and a height for each row, or nothing.
    fn place<'py>(&mut self, py: Python<'py>, short_boxes: &[u8]) -> PyResult<Results<'py>> {
        self.short_boxes = numbers(short_boxes, f64::from_ne_bytes);
        let columns = self.run(py, |job, table, _| {
            Ok(plot::pieces(&job.label_map(table, false).map_err(invalid)?))
        })?;
        results(py, &columns)
    }

    /// The viewer's page.
    fn view<'py>(
        &mut self,
        py: Python<'py>,
        title: Option<String>,
    ) -> PyResult<(Vec<u8>, Results<'py>)> {
        self.ignore(&[Topic::Tiles]);
        let (page, outcome) = self.run(py, move |job, table, options| {
            let map = job.label_map(table, true).map_err(invalid)?;
            let viewer =
                Viewer::new(&map).with_attribution(options.attribution.as_deref().unwrap_or(""));
            let viewer = title
                .iter()
                .fold(viewer, |viewer, title| viewer.with_title(title));
            let mut page = Vec::new();
            viewer.write(&mut page)?;
            Ok((page, map.outcome().clone()))
        })?;
        Ok((page, results(py, outcome.columns())?))
    }

    /// Writes a PMTiles archive, and a style for it.
    fn write_tiles<'py>(
        &mut self,
        py: Python<'py>,
        path: PathBuf,
        style: Option<PathBuf>,
    ) -> PyResult<Results<'py>> {
        TileRules::check(&self.options).map_err(invalid)?;
        match &style {
            Some(style) => {
                Style::check(&self.options)
                    .map_err(|flaw| invalid(format_args!("a style {flaw}")))?;
                files::check(style, Content::Style)?;
            }
            None if self.options.tile_url.is_some() => {
                return Err(invalid("`tile_url` needs `style`"));
            }
            None if self.options.glyph_url.is_some() => {
                return Err(invalid("`glyph_url` needs `style`"));
            }
            None => {}
        }
        files::check(&path, Content::Tiles)?;
        let archive = path.clone();
        let (made, outcome) = self.run(py, move |job, table, options| {
            let map = job.label_map(table, false).map_err(invalid)?;
            let made = Publication::new(&map, table, options, &archive, style.as_deref());
            Ok((made.map_err(raised)?, map.outcome().clone()))
        })?;
        let mut contents = vec![(path, made.archive)];
        contents.extend(made.style.files);
        py.detach(|| files::write_all(&contents))?;
        self.notes
            .extend(made.style.warning.map(|warning| (warning, true)));
        self.notes.push((made.summary.to_string(), false));
        results(py, outcome.columns())
    }
}

impl Job {
    fn run<T: Send + 'static>(
        &mut self,
        py: Python<'_>,
        work: impl FnOnce(&mut library::Job<'_>, &mut Table<'_>, &Options) -> PyResult<T>
        + Send
        + 'static,
    ) -> PyResult<T> {
        let frame = self.table.bind(py);
        let schema: Schema = frame.extract()?;
        let names = schema.names.clone();
        let supply = |Order { column, path }| {
            let cells: Option<Cells<'_>> =
                frame.call_method1("cells", (column, path))?.extract()?;
            cells.map(|cells| cells.copy(&names[column])).transpose()
        };
        let (options, fonts, by_position) =
            (self.options.clone(), self.fonts.clone(), self.by_position);
        let short_boxes = std::mem::take(&mut self.short_boxes);
        let (result, notes) = worker::run(py, self.threads, supply, move |caller| {
            let watcher = |_| caller.checkpoint();
            let mut job = library::Job::new(&options)
                .with_fonts(&fonts)
                .with_short_boxes(short_boxes.as_chunks().0)
                .with_watcher(&watcher);
            if by_position {
                job = job.with_row_positions();
            }
            let result = work(&mut job, &mut Table::new(schema, caller), &options);
            (result, job.notes().to_vec())
        })?;
        notes.iter().for_each(|note| self.note(note));
        result
    }

    fn note(&mut self, note: &Note) {
        (self.notes).push((note.to_string(), note.is_warning()));
    }

    /// Warns of the options of these topics that are set.
    fn ignore(&mut self, topics: &[Topic]) {
        for option in Options::ALL
            .iter()
            .filter(|option| topics.contains(&option.topic))
        {
            if !self.options.given(option.name).is_empty() {
                self.note(&Note::NoEffect(
                    format!("`{}`", option.name),
                    "in this call",
                ));
            }
        }
    }
}
