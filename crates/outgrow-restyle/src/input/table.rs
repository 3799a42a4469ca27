//! The features that some layers draw from an ordinary file, which is read as `outgrow labels` reads it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use outgrow_columns::{Columns, Flaw, Notation, NumberKey, Request, Scalar, find};
use outgrow_geo::Geometry;
use outgrow_io::{ReadOptions, Table};
use outgrow_job::{Job, Options};

use super::{Demand, Harvest};
use crate::error::Error;
use crate::feature::{Attributes, Cell, Feature, Kind, Place};
use crate::style::expression::Scope;
use crate::style::reads::Reads;

/// What a file gives, besides each layer's features.
pub(super) struct Reading {
    pub(super) harvests: Vec<Harvest>,
    pub(super) files: Vec<PathBuf>,
    pub(super) notes: Vec<String>,
}

/// The name of a file without its folder and extension, and without a further `.gz` or `.zip`.
pub(super) fn stem(path: &Path) -> String {
    let is_packed = path.extension().is_some_and(|it| it == "gz" || it == "zip");
    let stem = path.file_stem().unwrap_or_default();
    let stem = Path::new(stem)
        .file_stem()
        .filter(|_| is_packed)
        .unwrap_or(stem);
    stem.to_string_lossy().into()
}

pub(super) fn harvest(
    path: &Path,
    demands: &[&Demand<'_>],
    options: &Options,
    read_options: &ReadOptions,
) -> Result<Reading, Error> {
    let mut table = Table::open(path, read_options)?;
    let mut job = Job::new(options);
    let geometries = job.geometries(&mut table)?;
    let reads = Reads::of_all(
        demands
            .iter()
            .flat_map(|it| [&it.kept, &it.layer.filter.reads]),
    );
    let (keys, mut columns): (Vec<Arc<str>>, Vec<usize>) =
        columns(&table, &reads).into_iter().unzip();
    let numbers = numbers(
        &mut table,
        keys.iter().zip(&columns),
        &reads,
        options.skip_invalid,
    )?;
    let own_ids = table.names().iter().position(|name| *name == "id");
    let id_place = own_ids.map(|column| place_among(&mut columns, column));
    let properties = table.properties(&columns).map_err(Error::data)?;

    let found = || Harvest {
        is_found: true,
        ..Harvest::default()
    };
    let (mut harvests, mut scope) = (
        Vec::from_iter(demands.iter().map(|_| found())),
        Scope::default(),
    );
    for (row, geometry) in geometries.into_iter().enumerate() {
        let Some((kind, places)) = geometry.map(places) else {
            continue;
        };
        let cell = |(place, value): (usize, _)| {
            let cell = match numbers.get(place)? {
                Some(numbers) => Cell::Number(Some(numbers[row]).filter(|it| !it.is_nan())?),
                None => cell(value),
            };
            Some((Arc::clone(&keys[place]), cell))
        };
        let id = properties
            .row(row)
            .find(|(place, _)| Some(*place) == id_place);
        let number = Some(row as u64 + 1);
        let attributes = Attributes {
            id: match id {
                Some((_, Scalar::Signed(id))) => id.try_into().ok(),
                Some((_, Scalar::Unsigned(id))) => Some(id),
                _ => number,
            },
            kind,
            properties: properties.row(row).filter_map(cell).collect(),
        };
        for (demand, harvest) in demands
            .iter()
            .zip(&mut harvests)
            .filter(|it| it.0.draws(kind))
        {
            let filter = &demand.layer.filter;
            scope.enter(&attributes, &filter.reads);
            let zooms = filter.true_at(demand.layer.zooms(), &mut scope);
            // A file's ids are private, like any column that the layer does not read.
            let id = if demand.kept.needs_id() {
                attributes.id
            } else {
                number
            };
            let feature = |place: &Place| Feature {
                attributes: Attributes {
                    id,
                    ..demand.keep(&attributes)
                },
                place: place.clone(),
                zooms,
            };
            harvest
                .features
                .extend(places.iter().filter(|_| !zooms.is_empty()).map(feature));
        }
    }
    let warnings = job.notes().iter().filter(|note| note.is_warning());
    let notes =
        (table.notes().iter().map(ToString::to_string)).chain(warnings.map(ToString::to_string));
    Ok(Reading {
        harvests,
        files: table.files().into(),
        notes: notes
            .map(|note| format!("{}: {note}", path.display()))
            .collect(),
    })
}

/// Each key that is read, with its column. A format for features is matched letter by letter, as in
/// MapLibre, but the header of a spreadsheet as it is typed.
fn columns(table: &Table, reads: &Reads) -> Vec<(Arc<str>, usize)> {
    let (names, geometry) = (table.names(), table.geometry());
    let is_geometry = |column| {
        geometry.is_some_and(|it| {
            it.shape == Some(column) || it.point.is_some_and(|xy| xy.contains(&column))
        })
    };
    let exact = (names.iter().copied().zip(0..))
        .filter(|&(name, column)| reads.has(name) && !is_geometry(column));
    let mut columns: Vec<(&str, usize)> = exact.collect();
    for key in reads
        .keys()
        .filter(|key| geometry.is_none() && !names.contains(key))
    {
        let column = find(&names, key).ok().flatten();
        let is_free = |column: &usize| columns.iter().all(|taken| taken.1 != *column);
        columns.extend(column.filter(is_free).map(|column| (key, column)));
    }
    columns
        .into_iter()
        .map(|(key, column)| (key.into(), column))
        .collect()
}

/// The numbers of each of the `columns` that the style computes with, read as `outgrow labels` reads a
/// priority. Or a column with `1,500` in it would be text, and its sort keys would all be equal. GeoJSON
/// keeps its types, as in MapLibre, and so does a column without any number.
fn numbers<'k>(
    table: &mut Table,
    columns: impl Iterator<Item = (&'k Arc<str>, &'k usize)>,
    reads: &Reads,
    skips_invalid: bool,
) -> Result<Vec<Option<Vec<f64>>>, Error> {
    let mut request = Request::new();
    let keys = Vec::from_iter(columns.map(|(key, &column)| {
        (reads.is_numeric(key) && !table.is_geojson())
            .then(|| request.numbers(column, Notation::Optional))
    }));
    if keys.iter().all(Option::is_none) {
        return Ok(vec![None; keys.len()]);
    }
    let cells = Columns::read(table, &request).map_err(Error::data)?;
    let has_numbers = |key: &NumberKey| cells[*key].iter().any(|number| !number.is_nan());
    let keys = Vec::from_iter(keys.into_iter().map(|key| key.filter(has_numbers)));
    let is_bad = |(_, flaw): &&(u32, Flaw)| {
        !skips_invalid
            && keys
                .iter()
                .flatten()
                .any(|key| flaw.column() == Some(key.column))
    };
    if let Some((row, flaw)) = cells.invalid.iter().find(is_bad) {
        let message = Columns::row_error(table, *row as usize, flaw.column(), &flaw.to_string());
        return Err(Error::data(message)
            .with_hint("the style needs a number there; `skip_invalid` takes the cell as empty"));
    }
    Ok(Vec::from_iter(
        keys.iter().map(|&key| Some(cells[key?].to_vec())),
    ))
}

fn place_among(columns: &mut Vec<usize>, column: usize) -> usize {
    columns
        .iter()
        .position(|&it| it == column)
        .unwrap_or_else(|| {
            columns.push(column);
            columns.len() - 1
        })
}

/// MapLibre labels each point of a MultiPoint.
fn places(geometry: Geometry) -> (Kind, Vec<Place>) {
    let kind = match geometry.dimension() {
        0 => Kind::Point,
        1 => Kind::Line,
        _ => Kind::Area,
    };
    let mut places = Vec::new();
    match kind {
        Kind::Point => {
            geometry.for_each_position(|position| places.push(Place::Point(position.xy)))
        }
        _ => places.push(Place::Shape(geometry.into())),
    }
    (kind, places)
}

fn cell(value: Scalar<'_>) -> Cell {
    match value {
        Scalar::Boolean(truth) => Cell::Boolean(truth),
        Scalar::Signed(number) => Cell::Number(number as f64),
        Scalar::Unsigned(number) => Cell::Number(number as f64),
        Scalar::Float(number) => Cell::Number(number),
        Scalar::Text(text) => Cell::Text(text.into()),
    }
}
