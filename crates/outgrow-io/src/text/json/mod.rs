//! GeoJSON features and plain JSON records, in an array, a collection or one after another.

mod fields;
mod index;
mod survey;

use std::collections::HashMap;

use bumpalo::Bump;

use super::blocks::{Grammar, Index, VisitAt};
use super::window::Window;
use crate::cell::Cell;
use crate::dataset::{Role, Schema};
use crate::error::Error;
use crate::format::Format;
use crate::options::ReadOptions;
use crate::row::Row;
use crate::syntax::feature::Feature;
use fields::Keys;
use index::{Indexer, after_blanks};

pub(super) fn is_json(sample: &str) -> bool {
    match after_blanks(sample).strip_prefix('[') {
        Some(items) => after_blanks(items).starts_with(['{', ']']),
        None => after_blanks(sample).starts_with('{'),
    }
}

pub(super) fn index(window: &mut Window<'_>, options: &ReadOptions) -> Result<Index, Error> {
    let (format, survey, members) = Indexer::run(window)?;
    let crs = survey.crs(members.iter().any(|(name, _)| name == "crs"), window.rows())?;
    let fields = (survey.fields).list(format.is_geojson(), &options.coordinate_names);
    let roles = Vec::from_iter(fields.iter().map(|field| field.role.clone()));
    let grammar = Objects {
        format,
        first_property: roles
            .iter()
            .take_while(|&role| *role != Role::Property)
            .count(),
        properties: survey.fields.properties,
        roles,
    };
    let schema = Schema {
        crs,
        members,
        is_geojson: format == Format::GeoJson,
        non_finite: survey.fields.non_finite,
        ..Schema::new(format, fields, Vec::new())
    };
    Ok((schema, Box::new(grammar)))
}

struct Objects {
    format: Format,
    roles: Vec<Role>,
    /// These are consecutive columns, from `first_property` on.
    properties: Keys,
    first_property: usize,
}

impl Grammar for Objects {
    fn scan<'a>(
        &self,
        text: &'a str,
        wanted: &[usize],
        _: &'a Bump,
        visit: &mut VisitAt<'_, 'a>,
    ) -> Result<(), Error> {
        let mut is_wanted = vec![false; self.roles.len()];
        let (mut members, mut geometry) = (HashMap::new(), Vec::new());
        for &column in wanted {
            match &self.roles[column] {
                Role::Property => is_wanted[column] = true,
                Role::Member(name) => _ = members.insert(&**name, column),
                role => geometry.push((column, role)),
            }
        }
        let (mut feature, mut row, mut offset) = (Feature::default(), Row::default(), 0);
        // The first pass has seen nothing but commas and white space between the rows.
        while let Some(gap) = memchr::memchr(b'{', &text.as_bytes()[offset..]) {
            offset += gap;
            let len = feature.scan(&text[offset..], self.format.is_records());
            let len = len.map_err(|_| Error::changed())?;
            row.clear();
            for (name, value) in feature.foreign_members() {
                (members.get(&**name).iter()).for_each(|&&own| row.set(own, Cell::Json(value.0)));
            }
            let mut likely = 0;
            for (name, value) in &feature.properties.0 {
                let place = (self.properties.find(name, likely)).ok_or_else(Error::changed)?;
                likely = place + 1;
                if is_wanted[self.first_property + place] {
                    row.set(self.first_property + place, Cell::Json(value.0));
                }
            }
            let shape = feature
                .members
                .get("geometry")
                .map_or("null", |json| json.0);
            row.geojson = self.format.is_geojson().then_some(shape);
            for &(column, role) in &geometry {
                row.set(column, geometry_cell(&feature, role, shape));
            }
            visit(offset, &mut row)?;
            offset += len;
        }
        Ok(())
    }

    fn noun(&self) -> Option<&'static str> {
        match self.format {
            Format::GeoJson => Some("feature"),
            Format::JsonRecords => Some("record"),
            _ => None,
        }
    }
}

fn geometry_cell<'a>(feature: &Feature<'a>, role: &Role, shape: &'a str) -> Cell<'a> {
    match *role {
        Role::Coordinate(axis) => match feature.point.get(axis) {
            Some(coordinate) => Cell::Json(coordinate.0),
            // A point that lacks its second coordinate is a bad row, not another geometry.
            None if axis == 1 && !feature.point.is_empty() => Cell::Null,
            None => Cell::Absent,
        },
        _ if feature.is_bare_point() => Cell::Absent,
        _ => Cell::Json(shape),
    }
}
