//! The seam for writing: a table with everything that the caller adds to it, as a format gets it.
//!
//! The input is read once more, and each block becomes output on its own, in parallel. A format
//! that has types takes [`Export::typed`]. A text format takes the cells as they were written.

pub(crate) mod ids;
pub(crate) mod kinds;
pub(crate) mod layout;
mod shapes;
#[allow(dead_code, reason = "only optional formats have types")]
pub(crate) mod typed;
pub(crate) mod value;

use std::any::Any;
use std::ops::Range;

use crate::format::Format;
use crate::marks::Marks;
use crate::rows::Rows;
use crate::syntax::json::push_string;
use value::{NewColumn, PerRow};

type Reprojection<'a> = Box<dyn Fn(usize, [f64; 2]) -> Option<[f64; 2]> + Sync + 'a>;

/// [`Writer`](crate::Writer) describes the fields.
pub(crate) struct Export<'a> {
    pub(crate) rows: &'a Rows,
    pub(crate) marks: &'a Marks,
    pub(crate) format: Format,
    pub(crate) columns: Vec<NewColumn<'a>>,
    pub(crate) members: Vec<(String, PerRow<'a, Option<String>>)>,
    pub(crate) ids: Option<usize>,
    /// Ascending.
    pub(crate) kept: Option<Vec<usize>>,
    pub(crate) position: Option<[usize; 2]>,
    pub(crate) shape: Option<usize>,
    pub(crate) points: Option<PerRow<'a, Option<[f64; 2]>>>,
    pub(crate) reprojection: Option<Reprojection<'a>>,
    pub(crate) given_crs: Option<String>,
    pub(crate) verbatim: bool,
}

#[allow(dead_code, reason = "some serve only optional formats")]
impl<'a> Export<'a> {
    pub(crate) fn new(rows: &'a Rows, marks: &'a Marks, format: Format) -> Self {
        Self {
            rows,
            marks,
            format,
            columns: Vec::new(),
            members: Vec::new(),
            ids: None,
            kept: None,
            position: None,
            shape: None,
            points: None,
            reprojection: None,
            given_crs: None,
            verbatim: false,
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.rows.len()
    }

    pub(crate) fn blocks(&self) -> &[Range<usize>] {
        &self.rows.blocks
    }

    /// The input's reader, so that a format can copy from its own kind.
    pub(crate) fn reader(&self) -> &dyn Any {
        self.rows.reader()
    }

    /// The output's coordinate system, unless it is WGS 84.
    pub(crate) fn crs(&self) -> Option<&str> {
        let declared = self
            .given_crs
            .as_deref()
            .or(self.rows.schema.crs.as_deref());
        declared.filter(|_| self.reprojection.is_none())
    }

    /// Whether any row may have a geometry.
    pub(crate) fn has_geometry(&self) -> bool {
        self.rows.coordinates().is_some()
            || self.position.is_some()
            || self.shape.is_some()
            || self.points.is_some()
    }

    /// Whether the geometry or its system may differ from the input's.
    pub(crate) fn changes_geometry(&self) -> bool {
        self.moves_geometry() || self.given_crs.is_some()
    }

    /// Whether the geometry may differ from the input's.
    pub(crate) fn moves_geometry(&self) -> bool {
        self.points.is_some() || self.reprojection.is_some()
    }

    /// Whether a member of this name describes coordinates that are no longer there.
    pub(crate) fn is_stale(&self, member: &str) -> bool {
        self.reprojection.is_some() && matches!(member, "crs" | "bbox")
            || self.given_crs.is_some() && member == "crs"
    }

    /// The members that a FeatureCollection would have beside its features.
    pub(crate) fn collection_members(&self) -> Vec<(String, String)> {
        let mut members = self.rows.schema.members.clone();
        members.retain(|(name, _)| !self.is_stale(name));
        if let Some(crs) = self
            .crs()
            .filter(|_| members.iter().all(|(name, _)| name != "crs"))
        {
            let mut name = Vec::new();
            push_string(&mut name, crs);
            let name = String::from_utf8_lossy(&name);
            members.push((
                "crs".into(),
                format!(r#"{{"type":"name","properties":{{"name":{name}}}}}"#),
            ));
        }
        members
    }

    /// The names of those for which the format has no place.
    pub(crate) fn dropped_members(&self) -> Vec<String> {
        let has_place = |name: &str| match self.format {
            Format::GeoJson => true,
            // A system that the caller gave was never in the file.
            _ => {
                name == "crs"
                    && (self.format.is_binary()
                        || self.given_crs.is_some() && !self.format.is_geojson())
            }
        };
        let names = self.collection_members().into_iter().map(|(name, _)| name);
        names.filter(|name| !has_place(name)).collect()
    }
}
