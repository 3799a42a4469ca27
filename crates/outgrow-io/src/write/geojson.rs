//! Writing GeoJSON, one feature a line.
//!
//! A feature keeps its members as written, with `properties` last. A row of delimited text becomes a
//! point with every cell as a property. A column becomes JSON numbers only if all its cells are,
//! so that postcodes keep their zeros and a property has one type.

use std::collections::HashSet;
use std::io::Write;

use super::{Place, Value, Writer, push_integer};
use crate::delimited::Record;
use crate::geojson::{Feature, Json, Object, push_string};
use crate::row::Row;
use crate::table::Syntax;
use crate::{Column, DecimalMark, Error, Format, Note, Table, Texts, names, number};

pub(super) fn write(
    writer: &Writer<'_>,
    out: &mut dyn Write,
    notes: &mut Vec<Note>,
) -> Result<(), Error> {
    let table = writer.table;
    let numeric = numeric_columns(table)?;
    let ids = writer.read_ids(notes, |ids, row, column| {
        let mut id = Vec::new();
        match row {
            Row::Record(_) => push_cell(
                &mut id,
                row.written(column).trim(),
                numeric.get(column.0) == Some(&true),
            ),
            Row::Feature(..) => row
                .json(column)
                .unwrap_or(Json("null"))
                .push_compact(&mut id),
        }
        ids.push(&String::from_utf8_lossy(&id));
    })?;
    let plan = Plan {
        writer,
        properties: property_keys(writer),
        numeric,
        ids,
    };

    let is_collection = writer.format == Format::GeoJson;
    if is_collection {
        let mut head = br#"{"type":"FeatureCollection","#.to_vec();
        for (name, value) in writer.collection_members() {
            push_key(&mut head, name);
            Json(value).push_compact(&mut head);
            head.push(b',');
        }
        head.extend_from_slice(b"\"features\":[\n");
        out.write_all(&head)?;
    }
    table.blocks.scan(
        |block| {
            let mut bytes = Vec::with_capacity(2 * block.len);
            table.walk(block, |index, _, row| {
                bytes.extend((writer.format == Format::GeoJsonSeq).then_some(0x1e));
                match row {
                    Row::Record(record) => plan.push_record(&mut bytes, index, record),
                    Row::Feature(feature, _) => plan.push_feature(&mut bytes, index, feature),
                }
                bytes.extend((is_collection && index + 1 < table.len()).then_some(b','));
                bytes.push(b'\n');
            })?;
            Ok(bytes)
        },
        |bytes| Ok(out.write_all(&bytes)?),
    )?;
    Ok(out.write_all(if is_collection { b"]}\n" } else { b"" })?)
}

/// For each column of delimited text, whether all its cells are JSON numbers or empty.
fn numeric_columns(table: &Table) -> Result<Vec<bool>, Error> {
    let mut whole = vec![true; table.names.len()];
    if let Syntax::Delimited(_) = table.syntax {
        let any_comma = table
            .found_marks
            .values()
            .any(|&mark| mark == DecimalMark::Comma);
        let has_comma = |column| match table
            .decimal_mark
            .or(table.found_marks.get(&column).copied())
        {
            Some(mark) => mark == DecimalMark::Comma,
            None => any_comma,
        };
        let has_commas: Vec<bool> = table.columns().map(has_comma).collect();
        table.blocks.scan(
            |block| {
                let mut part = vec![true; table.names.len()];
                table.walk(block, |_, _, row| {
                    for (old, numeric) in
                        part.iter_mut().enumerate().filter(|(_, numeric)| **numeric)
                    {
                        let cell = row.written(Column(old));
                        // Beside decimal commas, `1.234` is over a thousand, which in JSON it is not.
                        let is_grouped = has_commas[old] && cell.contains('.');
                        *numeric =
                            cell.trim().is_empty() || number::is_json(cell.trim()) && !is_grouped;
                    }
                })?;
                Ok(part)
            },
            |part| {
                whole
                    .iter_mut()
                    .zip(part)
                    .for_each(|(whole, part)| *whole &= part);
                Ok(())
            },
        )?;
    }
    Ok(whole)
}

/// Each output column with its `"name":`, made unique, since a JSON reader keeps only one of two.
fn property_keys(writer: &Writer<'_>) -> Vec<(Place, Vec<u8>)> {
    let layout = writer.layout();
    let all: HashSet<&str> = layout
        .iter()
        .map(|&place| writer.name(place).trim())
        .collect();
    let mut seen = HashSet::new();
    let key = |(position, &place): (usize, &Place)| {
        let name = writer.name(place).trim();
        let mut key = Vec::new();
        if !name.is_empty() && seen.insert(name) {
            push_key(&mut key, name);
        } else {
            let stem = if name.is_empty() { "column" } else { name };
            push_key(
                &mut key,
                &names::unused(&format!("{stem}_{}", position + 1), |name| {
                    all.contains(name)
                }),
            );
        }
        (place, key)
    };
    layout.iter().enumerate().map(key).collect()
}

struct Plan<'a> {
    writer: &'a Writer<'a>,
    properties: Vec<(Place, Vec<u8>)>,
    numeric: Vec<bool>,
    ids: Option<Texts>,
}

/// In these, every member is followed by a comma, and [`close`] takes back the last.
impl Plan<'_> {
    fn push_record(&self, out: &mut Vec<u8>, index: usize, record: &Record<'_>) {
        let row = Row::Record(record);
        out.extend_from_slice(br#"{"type":"Feature","#);
        self.push_members(out, index, &Object::default());
        out.extend_from_slice(br#""geometry":"#);
        match self
            .writer
            .position
            .map(|columns| columns.map(|column| self.coordinate(row, column)))
        {
            Some([Some(x), Some(y)]) if record.filled_width() <= self.numeric.len() => {
                out.extend_from_slice(br#"{"type":"Point","coordinates":["#);
                number::push(out, x);
                out.push(b',');
                number::push(out, y);
                out.extend_from_slice(b"]}");
            }
            _ => out.extend_from_slice(b"null"),
        }
        out.extend_from_slice(br#","properties":{"#);
        for (place, key) in &self.properties {
            match *place {
                Place::New(new) => self.push_new(out, new, index),
                Place::Old(column) => {
                    out.extend_from_slice(key);
                    push_cell(out, &row.written(column), self.numeric[column.0]);
                    out.push(b',');
                }
            }
        }
        for (extra, field) in record.fields[..record.filled_width()]
            .iter()
            .skip(self.numeric.len())
            .enumerate()
        {
            push_key(out, &format!("extra_cell_{}", extra + 1));
            push_string(out, &field.text);
            out.push(b',');
        }
        close(out);
        out.push(b'}');
    }

    fn coordinate(&self, row: Row<'_>, column: Column) -> Option<f64> {
        let cell = row.written(column);
        let table = self.writer.table;
        let number = if table.degrees.contains(&column) {
            number::parse_ungrouped(cell.trim())
        } else {
            number::parse(cell.trim(), table.mark(column))
        };
        number.filter(|number| number.is_finite())
    }

    fn push_feature(&self, out: &mut Vec<u8>, index: usize, feature: &Feature<'_>) {
        out.push(b'{');
        self.push_members(out, index, &feature.members);
        out.extend_from_slice(br#""properties":{"#);
        for property in &feature.properties.0 {
            if self.writer.replacement(&property.name).is_none() {
                push_member(out, property.key, property.value);
            }
        }
        (0..self.writer.columns.len()).for_each(|new| self.push_new(out, new, index));
        close(out);
        out.push(b'}');
    }

    /// The old members except `properties`, and then the new ones.
    fn push_members(&self, out: &mut Vec<u8>, index: usize, old: &Object<'_>) {
        let new: Vec<(&str, String)> = self
            .writer
            .members
            .iter()
            .filter_map(|(name, json)| Some((name.as_str(), json(index)?)))
            .collect();
        for member in &old.0 {
            if member.name != "properties" && new.iter().all(|(name, _)| member.name != *name) {
                push_member(out, member.key, member.value);
            }
        }
        for (name, json) in new {
            push_key(out, name);
            out.extend_from_slice(json.as_bytes());
            out.push(b',');
        }
    }

    fn push_new(&self, out: &mut Vec<u8>, new: usize, index: usize) {
        let column = &self.writer.columns[new];
        let value = (column.value)(index);
        if value == Value::Absent {
            return;
        }
        push_key(out, &column.name);
        match (value, &self.ids) {
            (Value::Row(row), Some(ids)) => out.extend_from_slice(ids[row].as_bytes()),
            (Value::Row(row), None) => push_integer(out, row as u64 + 1),
            (Value::Integer(value), _) => push_integer(out, value),
            (Value::Number(value), _) if value.is_finite() => number::push(out, value),
            _ => out.extend_from_slice(b"null"),
        }
        out.push(b',');
    }
}

fn push_cell(out: &mut Vec<u8>, cell: &str, numeric: bool) {
    match cell.trim() {
        _ if !numeric => push_string(out, cell),
        "" => out.extend_from_slice(b"null"),
        number => out.extend_from_slice(number.as_bytes()),
    }
}

fn push_key(out: &mut Vec<u8>, name: &str) {
    push_string(out, name);
    out.push(b':');
}

fn push_member(out: &mut Vec<u8>, key: Json<'_>, value: Json<'_>) {
    key.push_compact(out);
    out.push(b':');
    value.push_compact(out);
    out.push(b',');
}

fn close(out: &mut Vec<u8>) {
    out.pop_if(|last| *last == b',');
    out.push(b'}');
}
