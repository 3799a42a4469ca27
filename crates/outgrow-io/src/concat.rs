//! Several tables as one: their rows in turn, the union of their columns, and each row's file.
//!
//! Columns are matched by name. Where the tables keep their positions in different ways, each one's
//! position moves into the same two coordinates.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use bumpalo::Bump;
use outgrow_columns::names::{folded, unused};
use outgrow_columns::{Axes, Kind, System, guess_geometry, guess_point};
use outgrow_geo::Geometry;

use crate::cell::{Cell, Type};
use crate::dataset::{Dataset, Field, Namer, Reader, Role, Schema, Visit};
use crate::error::{Error, ErrorKind, Place};
use crate::format::Format;
use crate::limits::MAX_COLUMNS;
use crate::note::Note;
use crate::row::Row;
use crate::rows::Rows;

const LAYER: &str = "layer";

struct Part {
    rows: Rows,
    layer: String,
    first_row: usize,
    /// Its own column for each of the union's that it has.
    columns: Mapping,
}

pub(crate) struct Concat {
    parts: Vec<Part>,
    /// The part of each block, and the block's number in that.
    blocks: Vec<(usize, usize)>,
    /// The columns of the layer, the geometry and the coordinates.
    layer: usize,
    geometry: Option<usize>,
    axes: Option<[usize; 2]>,
}

/// `tables` is not empty.
pub(crate) fn concat(tables: Vec<Rows>, coordinate_names: &[String; 2]) -> Result<Dataset, Error> {
    let crs = tables[0].schema.crs.clone();
    let crs = crs.filter(|crs| (tables.iter()).all(|table| table.schema.crs.as_ref() == Some(crs)));
    let roles = roles(&tables, coordinate_names);
    let (mut fields, columns) = union(&tables, roles, coordinate_names)?;
    let mut notes = Vec::new();
    for column in 0..fields.len() {
        if folded(&fields[column].name) == LAYER {
            let name = unused(LAYER, |name| {
                fields
                    .iter()
                    .any(|field| folded(&field.name) == folded(name))
            });
            notes.push(Note::RenamedColumn(
                std::mem::replace(&mut fields[column].name, name.clone()),
                name,
            ));
        }
    }
    fields.push(Field::new(LAYER, Type::Text));

    let first = tables[0].schema.format;
    let has_geometry = tables.iter().any(|table| table.coordinates().is_some());
    let format = if has_geometry && tables[0].coordinates().is_none() {
        Format::GeoJson
    } else {
        first
    };
    let with_role = |role| fields.iter().position(|field| field.role == role);
    let [x, y] = [0, 1].map(|axis| with_role(Role::Coordinate(axis)));
    let mut concat = Concat {
        parts: Vec::new(),
        blocks: Vec::new(),
        layer: fields.len() - 1,
        geometry: with_role(Role::Geometry),
        axes: x.zip(y).map(Into::into),
    };
    let mut schema = Schema {
        crs,
        notes,
        is_geojson: tables.iter().all(|table| table.schema.is_geojson),
        beyond: Some("each file on its own".into()),
        ..Schema::new(format, fields, Vec::new())
    };
    let layers = layers(&tables);
    for ((rows, layer), columns) in tables.into_iter().zip(layers).zip(columns) {
        concat
            .blocks
            .extend((0..rows.blocks.len()).map(|block| (concat.parts.len(), block)));
        let first_row = schema.blocks.iter().sum();
        schema.blocks.extend(&rows.schema.blocks);
        schema.files.extend_from_slice(&rows.schema.files);
        schema.non_finite += rows.schema.non_finite;
        let in_file = |note: &Note| Note::InFile(rows.file.clone(), Box::new(note.clone()));
        schema.notes.extend(rows.schema.notes.iter().map(in_file));
        concat.parts.push(Part {
            rows,
            layer,
            first_row,
            columns,
        });
    }
    Ok(Dataset::new(schema, concat))
}

/// The stem of each file's name, or the whole path where two have one stem.
fn layers(tables: &[Rows]) -> Vec<String> {
    let stem = |table: &Rows| {
        let name = table.file.strip_suffix(".gz").unwrap_or(&table.file);
        Path::new(name)
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned()
    };
    let stems: Vec<String> = tables.iter().map(stem).collect();
    let is_shared = |own: &String| stems.iter().filter(|&stem| stem == own).count() > 1;
    tables
        .iter()
        .zip(&stems)
        .map(|(table, stem)| if is_shared(stem) { &table.file } else { stem }.clone())
        .collect()
}

/// The role that each column of each table has in the union.
fn roles(tables: &[Rows], coordinate_names: &[String; 2]) -> Vec<Vec<Role>> {
    let axes = if coordinate_names[0] == "x" {
        Axes::Plane
    } else {
        Axes::Globe
    };
    let guess = |table: &Rows| match guess_point(&table.names(), axes) {
        _ if table.coordinates().is_some() => Vec::new(),
        Ok([Some(x), Some(y)]) => vec![(x, Role::Coordinate(0)), (y, Role::Coordinate(1))],
        _ => Vec::from_iter(
            guess_geometry(&table.names())
                .ok()
                .flatten()
                .map(|column| (column, Role::Geometry)),
        ),
    };
    let guesses: Vec<Vec<(usize, Role)>> = tables.iter().map(guess).collect();
    let spelling = |(table, guess): (&Rows, &Vec<(usize, Role)>)| {
        Vec::from_iter(guess.iter().map(|(column, _)| folded(table.name(*column))))
    };
    let spellings: HashSet<_> = tables
        .iter()
        .zip(&guesses)
        .map(spelling)
        .filter(|names| !names.is_empty())
        .collect();
    let differ = spellings.len() > 1 || tables.iter().any(|table| table.coordinates().is_some());
    let roles = |(table, guess): (&Rows, Vec<(usize, Role)>)| {
        let mut roles: Vec<Role> = table
            .written_fields()
            .iter()
            .map(|field| field.role.clone())
            .collect();
        guess
            .into_iter()
            .filter(|_| differ)
            .for_each(|(column, role)| roles[column] = role);
        roles
    };
    tables.iter().zip(guesses).map(roles).collect()
}

type Mapping = HashMap<usize, usize>;

/// The union's fields, and for each table its own column for each of those that it has.
fn union(
    tables: &[Rows],
    roles: Vec<Vec<Role>>,
    [x, y]: &[String; 2],
) -> Result<(Vec<Field>, Vec<Mapping>), Error> {
    let (mut fields, mut mappings) = (Vec::<Field>::new(), vec![Mapping::new(); tables.len()]);
    let mut by_name: HashMap<String, Vec<usize>> = HashMap::new();
    for ((table, roles), mapping) in tables.iter().zip(&roles).zip(&mut mappings) {
        for (own, field) in table.written_fields().iter().enumerate() {
            if !matches!(roles[own], Role::Property | Role::Member(_)) {
                continue;
            }
            let namesakes = by_name.entry(folded(table.name(own))).or_default();
            let column = namesakes
                .iter()
                .copied()
                .find(|column| !mapping.contains_key(column))
                .unwrap_or_else(|| {
                    namesakes.push(fields.len());
                    fields.push(field.clone());
                    fields.len() - 1
                });
            merge(&mut fields[column], field);
            mapping.insert(column, own);
        }
    }
    if fields.len() > MAX_COLUMNS {
        let cause = format!("the files have more than the limit of {MAX_COLUMNS} columns");
        return Err(Error::new(ErrorKind::Limit, cause));
    }

    let any = |role: Role| roles.iter().flatten().any(|own| *own == role);
    let has_shapes = any(Role::Geometry) || any(Role::Coordinate(2));
    let has_points = has_shapes || any(Role::Coordinate(0));
    let coordinate =
        |name: &str, axis| Field::new(name, Type::Untyped).with_role(Role::Coordinate(axis));
    let mut namer = Namer::beside(&fields);
    let shared = [
        has_points.then(|| coordinate(x, 0)),
        has_points.then(|| coordinate(y, 1)),
        has_shapes.then(|| Field::new("geometry", Type::Geometry).with_role(Role::Geometry)),
    ];
    for field in shared.into_iter().flatten() {
        for (roles, mapping) in roles.iter().zip(&mut mappings) {
            mapping.extend(
                roles
                    .iter()
                    .position(|role| *role == field.role)
                    .map(|own| (fields.len(), own)),
            );
        }
        fields.push(namer.apart(field));
    }
    Ok((fields, mappings))
}

fn merge(shared: &mut Field, own: &Field) {
    if shared.role != own.role {
        shared.role = Role::Property;
    }
    shared.kind = match (shared.kind, own.kind) {
        (a, b) if a == b => a,
        (Type::Untyped, _) | (_, Type::Untyped) => Type::Untyped,
        (a, b) if a.kind() == b.kind() => Type::Mixed(a.kind()),
        _ => Type::Mixed(Kind::Unknown),
    };
}

impl Concat {
    pub(crate) fn systems(&self) -> Vec<System<'_>> {
        let systems = self.parts.iter().map(|part| System {
            rows: part.first_row..part.first_row + part.rows.len(),
            crs: part.rows.schema.crs.as_deref(),
            origin: Some(&part.rows.file),
        });
        systems.collect()
    }
}

impl Reader for Concat {
    fn scan<'a>(
        &'a self,
        block: usize,
        wanted: &[usize],
        arena: &'a Bump,
        visit: &mut Visit<'_, 'a>,
    ) -> Result<(), Error> {
        let (part, block) = (&self.parts[self.blocks[block].0], self.blocks[block].1);
        let (mut own, mut shared) = (Vec::new(), vec![None; part.rows.schema.fields.len()]);
        for (column, &its) in wanted
            .iter()
            .filter_map(|at| Some((*at, part.columns.get(at)?)))
        {
            own.push(its);
            shared[its] = Some(column);
        }
        // The union has no column for an altitude.
        let altitude = part.rows.with_role(&Role::Coordinate(2));
        own.extend(altitude);
        // A table whose positions are WKT has no coordinates of its own.
        let wkt = (self.geometry.and_then(|column| part.columns.get(&column)))
            .zip(
                self.axes
                    .filter(|axes| axes.iter().any(|axis| wanted.contains(axis))),
            )
            .filter(|_| part.rows.coordinates().is_none());
        own.extend(wkt.map(|(&column, _)| column));
        let mut united = Row::default();
        part.rows.scan(block, &own, arena, |_, row| {
            united.clear();
            for (its, cell) in row.cells() {
                shared[its]
                    .into_iter()
                    .for_each(|column| united.set(column, cell));
            }
            if let Some((&column, axes)) = wkt
                && let Ok(Some(geometry)) = Geometry::parse(row.get(column).text().as_bytes())
                && let Some(point) = geometry.as_point()
            {
                (0..2).for_each(|axis| united.set(axes[axis], Cell::Float(point[axis])));
            }
            united.set(self.layer, Cell::Text(&part.layer));
            if let (Some(geometry), Some(json)) = (self.geometry, row.geojson)
                && altitude.is_some_and(|altitude| row.get(altitude) != Cell::Absent)
            {
                united.set(geometry, Cell::Json(json));
            }
            united.surplus.append(&mut row.surplus);
            (united.header, united.geojson) = (row.header, row.geojson);
            visit(&mut united)
        })
    }

    fn place(&self, block: usize, row: usize) -> Result<Place, Error> {
        let part = &self.parts[self.blocks[block].0];
        let place = part.rows.place(row - part.first_row)?;
        Ok(Place {
            file: place.file.or(Some(part.rows.file.clone())),
            ..place
        })
    }
}
