//! One row as a GeoJSON feature, with `properties` last.
//!
//! A feature keeps its members as written. Any other row gets every cell as a property.

use std::collections::HashSet;

use outgrow_columns::quoted;

use super::objects::{Properties, close, key, push_member};
use crate::cell::Cell;
use crate::dataset::{Original, Role, Row};
use crate::error::{Error, ErrorKind};
use crate::export::Export;
use crate::export::layout::Origin;
use crate::geometry::Shape;
use crate::note::Note;
use crate::syntax::feature::Feature;
use crate::syntax::json::{Json, Key, Member};
use crate::syntax::scanner::Scanner;

pub(super) struct Features<'e> {
    export: &'e Export<'e>,
    properties: Properties<'e>,
    /// The columns to scan: the members, and then the properties. A feature needs none.
    pub(super) wanted: Vec<usize>,
    old_members: Vec<(&'e str, Vec<u8>)>,
    new_members: Vec<Vec<u8>>,
    /// The properties that a feature loses to a new column or to the caller's choice.
    dropped: HashSet<&'e str>,
}

impl<'e> Features<'e> {
    pub(super) fn new(export: &'e Export<'e>, notes: &mut Vec<Note>) -> Result<Self, Error> {
        let layout = export.layout(|field| field.role == Role::Property);
        let (mut wanted, mut old_members, mut dropped) = (Vec::new(), Vec::new(), HashSet::new());
        for (column, field) in export.rows.written_fields().iter().enumerate() {
            match &field.role {
                Role::Member(name) if !export.leaves_out(column) => {
                    wanted.push(column);
                    old_members.push((name.as_str(), key(name)));
                }
                Role::Property
                    if export.leaves_out(column) || export.replacement(&field.name).is_some() =>
                {
                    dropped.insert(field.name.as_str());
                }
                _ => {}
            }
        }
        wanted.extend(Origin::olds(layout.iter().copied()));
        if export.rows.schema.has_features {
            wanted.clear();
        }
        let new_members = export.members.iter().map(|(name, _)| key(name)).collect();
        let properties = Properties::new(export, &layout, notes)?;
        Ok(Self {
            export,
            properties,
            wanted,
            old_members,
            new_members,
            dropped,
        })
    }

    #[inline]
    pub(super) fn push(
        &self,
        out: &mut Vec<u8>,
        index: usize,
        row: Row<'_>,
        shape: Shape<'_>,
    ) -> Result<(), Error> {
        let new = self.new_members(index)?;
        let is_replaced = |name: &str| {
            new.iter()
                .any(|&(new, _)| self.export.members[new].0 == name)
        };
        let push_new = |out: &mut Vec<u8>| {
            new.iter().for_each(|(new, json)| {
                push_member(out, &self.new_members[*new], Cell::Json(json), false)
            });
        };
        if let Original::Feature(feature) = row.original {
            out.push(b'{');
            self.push_members(out, index, feature, shape, is_replaced)?;
            push_new(out);
            out.extend_from_slice(br#""properties":{"#);
            self.push_properties(out, feature);
            (0..self.export.columns.len())
                .for_each(|new| self.properties.push_new(out, new, index));
        } else {
            out.extend_from_slice(br#"{"type":"Feature","#);
            let (members, cells) = row.cells.split_at(self.old_members.len());
            for ((name, key), &cell) in self.old_members.iter().zip(members) {
                if !is_replaced(name) {
                    push_member(out, key, cell, false);
                }
            }
            push_new(out);
            if !is_replaced("geometry") {
                self.push_geometry(out, index, shape)?;
            }
            out.extend_from_slice(br#""properties":{"#);
            self.properties.push_all(out, index, Row { cells, ..row });
        }
        close(out);
        out.push(b'}');
        Ok(())
    }

    /// A feature's own properties, in one piece if they can stay as they are.
    #[inline]
    fn push_properties(&self, out: &mut Vec<u8>, feature: &Feature<'_>) {
        let keeps_all = self.dropped.is_empty();
        if keeps_all
            && feature.is_compact
            && !feature.properties.0.is_empty()
            && let Some(Json(object)) = feature.members.get("properties")
        {
            out.extend_from_slice(&object.as_bytes()[1..object.len() - 1]);
            return out.push(b',');
        }
        for property in &feature.properties.0 {
            if keeps_all || !self.dropped.contains(&*property.key.name()) {
                copy_member(out, property, feature.is_compact);
            }
        }
    }

    /// A feature's own members except `properties`, with `shape` for its geometry.
    #[inline]
    fn push_members(
        &self,
        out: &mut Vec<u8>,
        index: usize,
        feature: &Feature<'_>,
        shape: Shape<'_>,
        is_replaced: impl Fn(&str) -> bool,
    ) -> Result<(), Error> {
        let is_moved = !matches!(shape, Shape::GeoJson(_));
        let mut moved = Some(shape).filter(|_| is_moved && !is_replaced("geometry"));
        let may_drop = !self.new_members.is_empty() || self.export.changes_geometry();
        let is_dropped = |key: Key<'_>| {
            may_drop && (is_replaced(&key.name()) || self.export.is_stale(&key.name()))
        };
        for member in &feature.members.0 {
            let key = member.key;
            if is_moved && key.is("geometry") {
                moved
                    .take()
                    .map_or(Ok(()), |shape| self.push_geometry(out, index, shape))?;
            } else if !(key.is("properties") || is_moved && key.is("bbox") || is_dropped(key)) {
                copy_member(out, member, feature.is_compact);
            }
        }
        moved.map_or(Ok(()), |shape| self.push_geometry(out, index, shape))
    }

    fn push_geometry(
        &self,
        out: &mut Vec<u8>,
        index: usize,
        shape: Shape<'_>,
    ) -> Result<(), Error> {
        out.extend_from_slice(br#""geometry":"#);
        shape
            .push_geojson(out)
            .map_err(|error| self.export.bad_shape(index, &error))?;
        out.push(b',');
        Ok(())
    }

    /// The caller's members that this row has, each with its place among them.
    #[inline]
    fn new_members(&self, index: usize) -> Result<Vec<(usize, String)>, Error> {
        let mut members = Vec::new();
        for (new, (name, json)) in self.export.members.iter().enumerate() {
            let Some(json) = json(index) else { continue };
            let mut scanner = Scanner::new(&json);
            let problem = match scanner.value() {
                _ if name == "properties" => "cannot be replaced".into(),
                Ok(value) if scanner.non_finite == 0 && Json::checked(&json).is_some() => {
                    members.push((
                        new,
                        if value.len() < json.len() {
                            value.to_owned()
                        } else {
                            json
                        },
                    ));
                    continue;
                }
                _ => format!("is not valid JSON: {}", quoted(&json)),
            };
            let problem = format!("the member {} {problem}", quoted(name));
            return Err(self
                .export
                .rows
                .error_at(ErrorKind::Syntax, index, None, &problem));
        }
        Ok(members)
    }
}

#[inline]
fn copy_member(out: &mut Vec<u8>, member: &Member<'_>, is_compact: bool) {
    out.extend_from_slice(member.key.written.as_bytes());
    out.push(b':');
    if is_compact {
        out.extend_from_slice(member.value.0.as_bytes());
    } else {
        member.value.push_compact(out);
    }
    out.push(b',');
}
