//! The seam for reading: what a format must give.
//!
//! A format opens an [`Input`](crate::input::Input) as a [`Dataset`]: a schema, and a reader that
//! scans any block of rows for any of its columns. Choosing columns, converting cells, errors,
//! threads and every output format are built on that alone.

use std::any::Any;
use std::collections::HashSet;
use std::path::PathBuf;

use outgrow_columns::names::{folded, unused};

use crate::cell::{Cell, Type};
use crate::error::{Error, Place};
use crate::format::Format;
use crate::note::Note;
use crate::syntax::feature::Feature;
use crate::syntax::record;

pub(crate) struct Dataset {
    pub(crate) schema: Schema,
    pub(crate) reader: Box<dyn Reader>,
}

pub(crate) struct Schema {
    /// The output format that is closest to the file's own.
    pub(crate) format: Format,
    pub(crate) fields: Vec<Field>,
    /// The number of rows in each block. The output of a few blocks a thread is held at once.
    pub(crate) blocks: Vec<usize>,
    /// The declared coordinate system, unless it is WGS 84.
    pub(crate) crs: Option<String>,
    /// The members of a FeatureCollection beside its features, as names and JSON values.
    pub(crate) members: Vec<(String, String)>,
    /// Whether every row comes with its [`Original::Feature`].
    pub(crate) has_features: bool,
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
            has_features: false,
            non_finite: 0,
            files: Vec::new(),
            beyond: None,
            notes: Vec::new(),
        }
    }
}

#[derive(Clone, Debug)]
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

pub(crate) type Visit<'v> = dyn FnMut(Row<'_>) -> Result<(), Error> + 'v;

pub(crate) trait Reader: Any + Send + Sync {
    /// Visits each row of a block, with a cell for each of the `wanted` columns, which ascend.
    /// Several blocks are scanned at once.
    fn scan(&self, block: usize, wanted: &[usize], visit: &mut Visit<'_>) -> Result<(), Error>;

    /// Where a row of the table, which lies in this block, is in its file.
    fn place(&self, _block: usize, row: usize) -> Result<Place, Error> {
        Ok(Place::item("row", row))
    }

    /// A number past the fields by which `scan` gives the value at a dotted path in `column`, if
    /// the format can read that alone.
    fn leaf(&mut self, _column: usize, _path: &str) -> Option<usize> {
        None
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Row<'r> {
    pub(crate) cells: &'r [Cell<'r>],
    /// The cells of delimited text beyond its header.
    pub(crate) surplus: Option<Surplus<'r>>,
    pub(crate) original: Original<'r>,
}

impl<'r> Row<'r> {
    #[inline]
    pub(crate) fn new(cells: &'r [Cell<'r>]) -> Self {
        Self {
            cells,
            surplus: None,
            original: Original::None,
        }
    }

    pub(crate) fn surplus_fields(self) -> &'r [record::Field<'r>] {
        self.surplus.map_or(&[], |surplus| surplus.fields)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Surplus<'r> {
    pub(crate) header: usize,
    pub(crate) fields: &'r [record::Field<'r>],
}

/// The whole row as written, for an output of the same kind to copy.
#[derive(Clone, Copy)]
pub(crate) enum Original<'r> {
    None,
    /// A line without quotes that has exactly the header's cells, and its separator.
    Line(&'r str, u8),
    Feature(&'r Feature<'r>),
}
