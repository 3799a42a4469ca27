//! Writing GeoJSON and JSON records, one row a line, with the cells in the order in which it has them.
//!
//! Every member is followed by a comma, and [`close`] takes back the last.

use std::io::Write;

use bumpalo::Bump;
use outgrow_columns::quoted;

use crate::cell::Cell;
use crate::dataset::Role;
use crate::error::{Error, ErrorKind};
use crate::export::settings::NewCell;
use crate::export::{Export, Form};
use crate::format::Format;
use crate::geometry::could_be_degrees;
use crate::note::Note;
use crate::row::Row;
use crate::syntax::feature::first_position;
use crate::syntax::json::{Json, push_string};

pub(crate) fn write(export: &Export<'_>, out: &mut dyn Write) -> Result<Vec<Note>, Error> {
    let (format, objects) = (export.format, Objects::new(export));
    let (head, tail) = match format {
        Format::GeoJson => {
            let mut head = br#"{"type":"FeatureCollection","#.to_vec();
            for (name, value) in export.collection_members() {
                push_member(&mut head, &key(&name), Cell::Json(&value), false);
            }
            head.extend(b"\"features\":[\n");
            (head, "]}\n")
        }
        Format::JsonRecords => (b"[\n".to_vec(), "]\n"),
        _ => (Vec::new(), ""),
    };
    out.write_all(&head)?;
    let (wanted, len) = ((&export.layout[..], format.is_geojson()), export.len());
    let is_declared = format == Format::GeoJson && export.crs().is_some();
    let mut outside = 0;
    export.rows.stream(
        |block, arena| {
            let (mut bytes, mut outside) = (Vec::with_capacity(1 << 18), 0);
            export.scan(block, wanted, arena, |numbers, row, shape| {
                bytes.extend((format == Format::GeoJsonSeq).then_some(0x1e));
                if format.is_geojson() {
                    outside += usize::from(!is_declared && is_off_the_globe(shape));
                    objects.push_feature(&mut bytes, numbers, row, shape, arena)?;
                } else {
                    objects.push_properties(&mut bytes, row);
                }
                bytes.extend((!tail.is_empty() && numbers[0] + 1 < len).then_some(b','));
                bytes.push(b'\n');
                Ok(())
            })?;
            Ok((bytes, outside))
        },
        |(bytes, more)| {
            outside += more;
            Ok(out.write_all(&bytes)?)
        },
    )?;
    out.write_all(tail.as_bytes())?;
    let non_finite = export.rows.schema.non_finite;
    let notes = [
        (outside > 0).then_some(Note::OutsideWgs84(outside)),
        (non_finite > 0 && export.kept.is_none()).then_some(Note::NonFiniteAsNull(non_finite)),
    ];
    Ok(notes.into_iter().flatten().collect())
}

struct Objects<'e> {
    export: &'e Export<'e>,
    /// By column, the `"name":` of a property and whether its untyped cells are numbers.
    properties: Vec<Option<(Vec<u8>, bool)>>,
    /// By column, the name of a member beside `properties`.
    members: Vec<Option<&'e str>>,
}

impl<'e> Objects<'e> {
    fn new(export: &'e Export<'e>) -> Self {
        let fields = &export.rows.schema.fields;
        let width = fields.len() + export.columns.len();
        let (mut properties, mut members) = (vec![None; width], vec![None; width]);
        for (&column, name) in export
            .layout
            .iter()
            .zip(export.unique_names(&export.layout))
        {
            let is_numeric =
                (export.seen.get(column)).is_some_and(|seen| seen.is_numeric(Form::Json));
            match fields.get(column).map(|field| &field.role) {
                Some(Role::Member(name)) if export.format.is_geojson() => {
                    members[column] = Some(&**name)
                }
                _ => properties[column] = Some((key(&name), is_numeric)),
            }
        }
        Self {
            export,
            properties,
            members,
        }
    }

    fn push_properties(&self, out: &mut Vec<u8>, row: &Row<'_>) {
        out.push(b'{');
        for (column, cell) in row.cells() {
            if let Some((key, is_numeric)) = &self.properties[column] {
                push_member(out, key, cell, *is_numeric);
            }
        }
        for (number, &cell) in (1..).zip(&row.surplus) {
            push_member(out, &key(&format!("extra_cell_{number}")), cell, false);
        }
        close(out);
    }

    fn push_feature(
        &self,
        out: &mut Vec<u8>,
        [number, index]: [usize; 2],
        row: &Row<'_>,
        shape: Cell<'_>,
        arena: &Bump,
    ) -> Result<(), Error> {
        let new = self.new_members(number, index, arena)?;
        let is_moved = row.geojson.is_some() && !matches!(shape, Cell::Json(_));
        let is_gone = |name| new.iter().any(|&(own, _)| own == name) || is_moved && name == "bbox";
        let old = (row.cells()).filter_map(|(column, cell)| Some((self.members[column]?, cell)));
        out.extend(br#"{"type":"Feature","#);
        for (name, cell) in old
            .filter(|&(name, _)| !is_gone(name))
            .chain(new.iter().copied())
        {
            push_member(out, &key(name), cell, false);
        }
        out.extend(br#""geometry":"#);
        match shape {
            Cell::Json(_) => shape.push_json(out, false),
            _ => match self.export.geometry(index, shape)? {
                Some(geometry) => geometry.write_geojson(out),
                None => out.extend(b"null"),
            },
        }
        out.extend(br#","properties":"#);
        self.push_properties(out, row);
        out.push(b'}');
        Ok(())
    }

    /// The caller's members that a row of the output has.
    fn new_members<'a>(
        &'a self,
        number: usize,
        index: usize,
        arena: &'a Bump,
    ) -> Result<Vec<(&'a str, Cell<'a>)>, Error> {
        let mut members = Vec::new();
        for member in &self.export.members {
            let NewCell::Text(Some(text)) = (member.cell)(number, arena) else {
                continue;
            };
            let is_free = !["type", "geometry", "properties"].contains(&&*member.name);
            let json = Json::checked(text).filter(|json| is_free && json.non_finite() == 0);
            let json = json.ok_or_else(|| {
                let problem = format!(
                    "{} cannot be the member {}",
                    quoted(text),
                    quoted(&member.name)
                );
                (self.export.rows).error_at(ErrorKind::Syntax, index, None, &problem)
            })?;
            members.push((&*member.name, Cell::Json(json.0)));
        }
        Ok(members)
    }
}

#[inline]
fn push_member(out: &mut Vec<u8>, key: &[u8], cell: Cell<'_>, is_numeric: bool) {
    if !matches!(cell, Cell::Absent) {
        out.extend_from_slice(key);
        cell.push_json(out, is_numeric);
        out.push(b',');
    }
}

fn key(name: &str) -> Vec<u8> {
    let mut key = Vec::new();
    push_string(&mut key, name);
    key.push(b':');
    key
}

fn close(out: &mut Vec<u8>) {
    out.pop_if(|last| *last == b',');
    out.push(b'}');
}

/// Whether the geometry starts where no longitude and latitude describe.
fn is_off_the_globe(shape: Cell<'_>) -> bool {
    let first = match shape {
        Cell::Json(json) => first_position(json),
        Cell::Point(xy) => Some(xy),
        _ => None,
    };
    first.is_some_and(|xy| !could_be_degrees(xy))
}
