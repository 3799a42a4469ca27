//! A frame with its options, and each thing that Python can have done to it.

use std::path::{self, Path, PathBuf};

use outgrow_columns::quoted;
use outgrow_job::{self as library, LabelMap, NewColumn, Note, Options, Outcome, Spelling, Topic};
use outgrow_map::Font;
use outgrow_web::{Archive, Source, Style, TileRules, Viewer};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::cells::Cells;
use crate::failure::{invalid, raised};
use crate::results::{Results, results};
use crate::table::{Order, Schema, Table};
use crate::{files, worker};

/// One call's frame, options and notes.
#[pyclass(module = "outgrow._native")]
pub(crate) struct Job {
    frame: Py<PyAny>,
    options: Options,
    fonts: Vec<Font>,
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
    fn new(
        frame: Py<PyAny>,
        given: Vec<(String, Vec<String>)>,
        font_files: Vec<PyBackedBytes>,
        threads: usize,
    ) -> PyResult<Self> {
        let mut options = Options::new();
        for (name, values) in &given {
            options.set_all(name, values).map_err(raised)?;
        }
        let fonts = options.font.iter().zip(font_files).map(|(path, file)| {
            let refusal = |error| invalid(format_args!("--font {}: {error}", quoted(path)));
            Font::from_bytes(file.to_vec()).map_err(refusal)
        });
        Ok(Self {
            frame,
            fonts: fonts.collect::<PyResult<_>>()?,
            options,
            threads,
            by_position: true,
            notes: Vec::new(),
        })
    }

    fn minzooms<'py>(&mut self, py: Python<'py>) -> PyResult<Results<'py>> {
        self.ignore(&[Topic::Tiles, Topic::Credit]);
        let outcome = self.run(py, |job, table, _| job.minzooms(table).map_err(raised))?;
        results(py, outcome.columns())
    }

    fn solve<'py>(&mut self, py: Python<'py>) -> PyResult<Results<'py>> {
        self.ignore(&[Topic::Tiles, Topic::Credit]);
        let outcome = self.run(py, |job, table, _| job.solve(table).map_err(raised))?;
        results(py, outcome.columns())
    }

    /// The verdict in a line, the number of faults, and the first of them.
    fn verify(
        &mut self,
        py: Python<'_>,
        by_position: bool,
    ) -> PyResult<(String, usize, Vec<String>)> {
        self.by_position = by_position;
        let verdict = self.run(py, |job, table, _| job.verify(table, None).map_err(raised))?;
        Ok((
            verdict.to_string(),
            verdict.fault_count(),
            verdict.faults().to_vec(),
        ))
    }

    /// Each row's minzoom, the side that it took, and from its point to where that anchor sits.
    fn place<'py>(&mut self, py: Python<'py>) -> PyResult<Results<'py>> {
        let columns = self.run(py, |job, table, _| {
            let map = job.label_map(table, false).map_err(raised)?;
            let offsets = |axis: usize| {
                let offset = |row| {
                    map.rank(row)
                        .map_or(0.0, |rank| map.label(rank).offset[axis])
                };
                NewColumn::Numbers((0..map.rows()).map(offset).collect())
            };
            let offsets = [("right", offsets(0)), ("down", offsets(1))];
            Ok([map.outcome().columns(), &offsets].concat())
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
            let map = job.label_map(table, true).map_err(raised)?;
            let viewer = Viewer::new(&map).with_attribution(credit(options));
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
        if style.is_none() && self.options.tile_url.is_some() {
            return Err(invalid("--tile-url needs `style`"));
        }
        files::check(&path)?;
        let source = style
            .as_ref()
            .map(|style| self.source(&path, style))
            .transpose()?;
        let drawn = self.run(py, |job, table, options| {
            let chosen = options.tile_columns(table).map_err(raised)?;
            let map = job.label_map(table, false).map_err(raised)?;
            Ok(Drawn {
                archive: archive(&map, table, &chosen, options)?,
                style: source.map(|source| style_of(&map, source, options)),
                outcome: map.outcome().clone(),
            })
        })?;
        let mut contents = vec![(path.as_path(), &drawn.archive[..])];
        if let Some((path, (json, warning))) = style.as_deref().zip(drawn.style.as_ref()) {
            contents.push((path, json.as_bytes()));
            self.notes
                .extend(warning.iter().map(|warning| (warning.clone(), true)));
        }
        py.detach(|| files::write_all(&contents))?;
        results(py, drawn.outcome.columns())
    }
}

struct Drawn {
    archive: Vec<u8>,
    /// The JSON, and what it leaves out.
    style: Option<(String, Option<String>)>,
    outcome: Outcome,
}

impl Job {
    fn run<T: Send + 'static>(
        &mut self,
        py: Python<'_>,
        work: impl FnOnce(&mut library::Job<'_>, &mut Table<'_>, &Options) -> PyResult<T>
        + Send
        + 'static,
    ) -> PyResult<T> {
        let frame = self.frame.bind(py);
        let schema: Schema = frame.extract()?;
        let names = schema.names.clone();
        let supply = |Order { column, path }| {
            let cells: Option<Cells<'_>> =
                frame.call_method1("cells", (column, path))?.extract()?;
            cells.map(|cells| cells.copy(&names[column])).transpose()
        };
        let (options, fonts, by_position) =
            (self.options.clone(), self.fonts.clone(), self.by_position);
        let (result, notes) = worker::run(py, self.threads, supply, move |caller| {
            let watcher = |_| caller.checkpoint();
            let mut job = library::Job::new(&options)
                .with_fonts(&fonts)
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
        (self.notes).push((Spelling::Snake.apply(&note.to_string()), note.is_warning()));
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

    /// Where the style at `style` finds the archive, after checking that it can be written.
    fn source(&self, archive: &Path, style: &Path) -> PyResult<Source> {
        Style::check(&self.options).map_err(|error| invalid(format_args!("a style {error}")))?;
        files::check(style)?;
        let (archive, style) = (path::absolute(archive)?, path::absolute(style)?);
        Ok(match self.options.tile_url.clone() {
            Some(url) => Source::archive_served_at(url, max_zoom(&self.options)),
            None => Source::archive_at(&archive, &style),
        })
    }
}

fn archive(
    map: &LabelMap,
    table: &mut Table<'_>,
    chosen: &[usize],
    options: &Options,
) -> PyResult<Vec<u8>> {
    let rules = TileRules::new(map, max_zoom(options));
    let archive = Archive::new(&rules).with_attribution(credit(options));
    let archive = archive.with_columns(table, chosen).map_err(invalid)?;
    let mut bytes = Vec::new();
    archive.write(&mut bytes)?;
    Ok(bytes)
}

fn style_of(map: &LabelMap, source: Source, options: &Options) -> (String, Option<String>) {
    let style = Style::new(map, source).with_attribution(credit(options));
    (style.to_json(), style.warning())
}

fn credit(options: &Options) -> &str {
    options.attribution.as_deref().unwrap_or("")
}

fn max_zoom(options: &Options) -> u8 {
    options
        .max_zoom
        .map_or(TileRules::DEFAULT_MAX_ZOOM, |zoom| zoom.get())
}
