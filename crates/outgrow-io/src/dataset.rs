//! The seam for reading: what a format must give.
//!
//! A format opens an [`Input`](crate::input::Input) as a [`Dataset`]: a schema, and a reader that
//! scans any block of rows for any of its columns. Choosing columns, converting cells, errors,
//! threads and every output format are built on that alone.

use std::any::Any;
use std::collections::HashSet;
use std::path::PathBuf;

use bumpalo::Bump;
use outgrow_columns::names::{folded, unused};

use crate::cell::Type;
use crate::error::{Error, Place};
use crate::format::Format;
use crate::note::Note;
use crate::row::Row;

pub(crate) struct Dataset {
    pub(crate) schema: Schema,
    pub(crate) reader: Box<dyn Reader>,
}

impl Dataset {
    pub(crate) fn new(schema: Schema, reader: impl Reader) -> Self {
        let reader = Box::new(reader);
        Self { schema, reader }
    }
}

pub(crate) struct Schema {
    /// The output format that is closest to the file's own.
    pub(crate) format: Format,
    pub(crate) fields: Vec<Field>,
    /// The number of rows in each block. The output of a few blocks a thread is held at once.
    pub(crate) blocks: Vec<usize>,
    /// The declared coordinate system, also if it is WGS 84.
    pub(crate) crs: Option<String>,
    /// The members of a FeatureCollection beside its features, as names and JSON values.
    pub(crate) members: Vec<(String, String)>,
    /// Whether all rows come from GeoJSON collections.
    pub(crate) is_geojson: bool,
    /// The number of `NaN` and `Infinity` in JSON.
    pub(crate) non_finite: usize,
    /// The files that are read.
    pub(crate) files: Vec<PathBuf>,
    /// What the file holds besides this table, such as "the other sheets".
    pub(crate) beyond: Option<String>,
    pub(crate) notes: Vec<Note>,
}

impl Schema {
    pub(crate) fn new(format: Format, fields: Vec<Field>, blocks: Vec<usize>) -> Self {
        Self {
            format,
            fields,
            blocks,
            crs: None,
            members: Vec::new(),
            is_geojson: false,
            non_finite: 0,
            files: Vec::new(),
            beyond: None,
            notes: Vec::new(),
        }
    }
}

#[derive(Clone)]
pub(crate) struct Field {
    /// As written.
    pub(crate) name: String,
    pub(crate) kind: Type,
    pub(crate) role: Role,
}

impl Field {
    /// A property.
    pub(crate) fn new(name: impl Into<String>, kind: Type) -> Self {
        Self {
            name: name.into(),
            kind,
            role: Role::Property,
        }
    }

    pub(crate) fn with_role(self, role: Role) -> Self {
        Self { role, ..self }
    }
}

/// What a column is to a feature.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Property,
    /// The member of this name beside `properties`, such as `id` or `bbox`.
    Member(String),
    /// One of a point's first three coordinates. A schema with a geometry and none of these gets two.
    Coordinate(usize),
    /// The geometry. It may be absent where the coordinates say all of it.
    Geometry,
    /// A path into another column, which is not written.
    Path,
}

/// Keeps the other columns apart from the properties, which keep their names.
pub(crate) struct Namer(HashSet<String>);

impl Namer {
    pub(crate) fn beside(fields: &[Field]) -> Self {
        Self(fields.iter().map(|field| folded(&field.name)).collect())
    }

    /// The field, with the prefix `geometry_` or `feature_` if its name is taken.
    pub(crate) fn apart(&mut self, field: Field) -> Field {
        let is_taken = |name: &str| self.0.contains(&folded(name));
        let prefix = match field.role {
            _ if !is_taken(&field.name) => "",
            Role::Coordinate(_) => "geometry_",
            _ => "feature_",
        };
        let name = unused(&format!("{prefix}{}", field.name), is_taken);
        self.0.insert(folded(&name));
        Field { name, ..field }
    }
}

/// It may change the row, which a reader clears before it fills it again.
pub(crate) type Visit<'v, 'a> = dyn FnMut(&mut Row<'a>) -> Result<(), Error> + 'v;

pub(crate) trait Reader: Any + Send + Sync {
    /// Visits each row of a block, with its cells in the `wanted` columns, which ascend. What they
    /// borrow goes into the block's `arena`. Several blocks are scanned at once.
    fn scan<'a>(
        &'a self,
        block: usize,
        wanted: &[usize],
        arena: &'a Bump,
        visit: &mut Visit<'_, 'a>,
    ) -> Result<(), Error>;

    /// Where a row of the table, which lies in this block, is in its file.
    fn place(&self, _block: usize, row: usize) -> Result<Place, Error> {
        Ok(Place::item("row", row))
    }
}
