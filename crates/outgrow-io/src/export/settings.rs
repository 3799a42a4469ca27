//! What the caller asks of an output, and what follows from that without reading the table.

use std::collections::HashSet;

use bumpalo::Bump;
use outgrow_columns::names::{same, unused};
use outgrow_geo::Crs;

use crate::cell::{Cell, Type};
use crate::dataset::{Field, Role};
use crate::format::Format;
use crate::marks::Marks;
use crate::rows::Rows;

/// One cell of a new column.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// The row has no result: an empty cell, and no property at all in JSON.
    Absent,
    /// An empty cell, or `null`.
    Empty,
    /// The shortest text that reads back as this number. Infinity is `inf`, or `null`.
    Number(f64),
    /// A whole number.
    Integer(u64),
    /// A reference to this row of the table: its id, or else its number counted from 1.
    Row(usize),
    /// One of a fixed set of words. [`Writer::text_column`](crate::Writer::text_column) takes any text.
    Text(&'static str),
}

/// How a format holds its values.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    Delimited,
    /// Each value has a type.
    Json,
    /// Each column has a type.
    Typed,
}

impl Form {
    pub(crate) fn of(format: Format) -> Self {
        match format {
            _ if format.is_delimited() => Self::Delimited,
            _ if format.is_json() => Self::Json,
            _ => Self::Typed,
        }
    }
}

pub(crate) enum NewCell<'a> {
    Value(Value),
    Text(Option<&'a str>),
}

type Cells<'a> = Box<dyn Fn(usize, &Bump) -> NewCell<'_> + Sync + 'a>;
type Points<'a> = Box<dyn Fn(usize) -> Option<[f64; 2]> + Sync + 'a>;
type Reprojection<'a> = Box<dyn Fn(usize, [f64; 2]) -> Option<[f64; 2]> + Sync + 'a>;
type Edit = fn(&str) -> Option<String>;

pub(crate) struct NewColumn<'a> {
    pub(crate) name: String,
    pub(crate) cell: Cells<'a>,
}

/// [`Writer`](crate::Writer) describes the fields. New columns are numbered on from the table's.
pub(crate) struct Settings<'a> {
    pub(crate) rows: &'a Rows,
    pub(crate) marks: &'a Marks,
    pub(crate) format: Format,
    pub(crate) columns: Vec<NewColumn<'a>>,
    pub(crate) members: Vec<NewColumn<'a>>,
    pub(crate) sources: Option<&'a [u32]>,
    pub(crate) ids: Option<usize>,
    pub(crate) kept: Option<HashSet<usize>>,
    pub(crate) outdated: Vec<usize>,
    pub(crate) edit: Option<(usize, Edit)>,
    pub(crate) position: Option<[usize; 2]>,
    pub(crate) shape: Option<usize>,
    pub(crate) points: Option<Points<'a>>,
    pub(crate) reprojection: Option<Reprojection<'a>>,
    pub(crate) given_crs: Option<String>,
    pub(crate) verbatim: bool,
}

impl<'a> Settings<'a> {
    pub(crate) fn new(rows: &'a Rows, marks: &'a Marks, format: Format) -> Self {
        Self {
            rows,
            marks,
            format,
            columns: Vec::new(),
            members: Vec::new(),
            sources: None,
            ids: None,
            kept: None,
            outdated: Vec::new(),
            edit: None,
            position: None,
            shape: None,
            points: None,
            reprojection: None,
            given_crs: None,
            verbatim: false,
        }
    }

    /// The number of output rows that come from the table's rows before this one.
    #[inline]
    pub(crate) fn rows_before(&self, row: usize) -> usize {
        (self.sources).map_or(row, |rows| {
            rows.partition_point(|&own| (own as usize) < row)
        })
    }

    /// The output's coordinate system, if it is declared and is not WGS 84.
    pub(crate) fn crs(&self) -> Option<&str> {
        let declared = self.given_crs.as_ref().or(self.rows.schema.crs.as_ref())?;
        let is_wgs84 = || Crs::parse(declared).is_ok_and(|crs| crs.is_wgs84());
        (self.reprojection.is_none() && !is_wgs84()).then_some(declared)
    }

    /// Whether a member of this name describes coordinates that are no longer there.
    fn is_stale(&self, member: &str) -> bool {
        self.reprojection.is_some() && matches!(member, "crs" | "bbox")
            || self.given_crs.is_some() && member == "crs"
    }

    /// Whether the caller's choices cost the output this column.
    pub(crate) fn leaves_out(&self, column: usize) -> bool {
        match &self.rows.schema.fields[column].role {
            Role::Member(name) if name != "id" => self.is_stale(name),
            Role::Property | Role::Member(_) => {
                (self.kept.as_ref()).is_some_and(|kept| !kept.contains(&column))
            }
            _ => false,
        }
    }

    /// The output's columns: the old ones in their order, and new ones in place of or after them.
    pub(crate) fn layout(&self) -> Vec<usize> {
        let first_new = self.rows.schema.fields.len();
        let mut unplaced: Vec<_> = (first_new..first_new + self.columns.len())
            .map(Some)
            .collect();
        let mut layout = Vec::<usize>::new();
        for (old, Field { name, kind, role }) in self.rows.written_fields().iter().enumerate() {
            let is_admitted = match role {
                Role::Property | Role::Member(_) => true,
                // Coordinates stand for a point.
                _ => {
                    !self.format.has_geometry() && (*role != Role::Geometry || *kind != Type::Point)
                }
            };
            let is_replaceable = match role {
                Role::Member(_) => !self.format.is_geojson(),
                role => *role == Role::Property,
            };
            match self.columns.iter().position(|new| same(name, &new.name)) {
                Some(new) if is_replaceable => layout.extend(unplaced[new].take()),
                _ if !is_admitted || self.leaves_out(old) || self.outdated.contains(&old) => {}
                _ => layout.push(old),
            }
        }
        layout.extend(unplaced.into_iter().flatten());
        layout
    }

    /// As written.
    pub(crate) fn name(&self, column: usize) -> &str {
        let fields = &self.rows.schema.fields;
        (fields.get(column)).map_or_else(
            || &self.columns[column - fields.len()].name,
            |old| &old.name,
        )
    }

    /// A different name for each column, for a format whose readers keep only one of two.
    pub(crate) fn unique_names(&self, layout: &[usize]) -> Vec<String> {
        let name = |column: usize| match self.rows.schema.fields.get(column) {
            Some(field) if field.kind == Type::Untyped => self.rows.name(column),
            _ => self.name(column),
        };
        let may_be_empty = self.rows.schema.format.is_json() && self.format.is_json();
        let all: HashSet<&str> = layout.iter().map(|&column| name(column)).collect();
        let mut seen = HashSet::new();
        let unique = |(position, &column): (usize, &usize)| match name(column) {
            name if (may_be_empty || !name.is_empty()) && seen.insert(name) => name.to_owned(),
            name => {
                let stem = if name.is_empty() { "column" } else { name };
                unused(&format!("{stem}_{position}"), |name| all.contains(name))
            }
        };
        (1..).zip(layout).map(unique).collect()
    }

    /// The members that a FeatureCollection would have beside its features.
    pub(crate) fn collection_members(&self) -> Vec<(String, String)> {
        let mut members = self.rows.schema.members.clone();
        members.retain(|(name, _)| !self.is_stale(name));
        if let Some(name) = self.crs().map(|crs| Cell::Text(crs).json(false))
            && members.iter().all(|(name, _)| name != "crs")
        {
            let crs = format!(r#"{{"type":"name","properties":{{"name":{name}}}}}"#);
            members.push(("crs".into(), crs));
        }
        members
    }

    /// The names of those for which the format has no place.
    pub(crate) fn dropped_members(&self) -> Vec<String> {
        // A system that the caller gave was never in the file.
        let keeps_crs =
            self.format.is_binary() || self.given_crs.is_some() && !self.format.is_geojson();
        let has_place = |name: &str| self.format == Format::GeoJson || name == "crs" && keeps_crs;
        let names = self.collection_members().into_iter().map(|(name, _)| name);
        names.filter(|name| !has_place(name)).collect()
    }
}
