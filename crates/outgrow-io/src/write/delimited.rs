//! Writing CSV and TSV. A line that is already in the output's form is copied whole.

use std::collections::HashMap;
use std::io::Write;

use super::{Place, Value, Writer, is_formula, push_integer};
use crate::delimited::Record;
use crate::geojson::{Feature, Json, Slot};
use crate::row::Row;
use crate::table::Syntax;
use crate::{Column, Error, Note, Texts, number};

pub(super) fn write(
    writer: &Writer<'_>,
    separator: u8,
    out: &mut dyn Write,
    notes: &mut Vec<Note>,
) -> Result<(), Error> {
    let table = writer.table;
    let ids = writer.read_ids(notes, |ids, row, column| {
        ids.push(row.written(column).trim())
    })?;
    let layout = writer.layout();
    let keeps_columns =
        (0..table.names.len()).all(|old| layout.get(old) == Some(&Place::Old(Column(old))));
    let keeps_dialect = matches!(table.syntax, Syntax::Delimited(dialect) if dialect.separator == separator && dialect.quoting);
    let properties = table
        .slots()
        .iter()
        .enumerate()
        .filter_map(|(old, slot)| match slot {
            Slot::Property(name) => Some((name.as_str(), old)),
            _ => None,
        });
    let plan = Plan {
        writer,
        layout,
        ids,
        copies_lines: keeps_columns && keeps_dialect,
        properties: properties.collect(),
    };
    let sheet = |bytes| Sheet {
        bytes: Vec::with_capacity(bytes),
        separator,
        verbatim: writer.verbatim,
        guarded: 0,
    };

    let mut header = sheet(0);
    plan.layout
        .iter()
        .for_each(|&place| header.push_text(writer.name(place), false));
    header.end_row();
    out.write_all(&header.bytes)?;

    let mut guarded = header.guarded;
    table.blocks.scan(
        |block| {
            let mut sheet = sheet(block.len + 16 * writer.columns.len() * block.rows);
            table.walk(block, |index, _, row| match row {
                Row::Record(record) => plan.push_record(&mut sheet, index, record),
                Row::Feature(feature, slots) => {
                    plan.push_feature(&mut sheet, index, feature, slots)
                }
            })?;
            Ok(sheet)
        },
        |sheet| {
            guarded += sheet.guarded;
            Ok(out.write_all(&sheet.bytes)?)
        },
    )?;
    notes.extend((guarded > 0).then_some(Note::GuardedFormulas(guarded)));
    Ok(())
}

struct Plan<'a> {
    writer: &'a Writer<'a>,
    layout: Vec<Place>,
    ids: Option<Texts>,
    copies_lines: bool,
    /// The column of each property, since a search for each would be quadratic in a wide table.
    properties: HashMap<&'a str, usize>,
}

impl Plan<'_> {
    #[inline]
    fn push_record(&self, sheet: &mut Sheet, index: usize, record: &Record<'_>) {
        let width = self.writer.table.names.len();
        let mut layout = &self.layout[..];
        if let Some(line) = record.plain
            && self.copies_lines
            && record.fields.len() == width
            && (sheet.verbatim || !record.fields.iter().any(|field| is_formula(&field.text)))
        {
            sheet.bytes.extend_from_slice(line.as_bytes());
            sheet.end_cell();
            layout = &layout[width..];
        }
        for &place in layout {
            match place {
                Place::New(new) => self.push_new(sheet, new, index),
                Place::Old(column) => match record.fields.get(column.0) {
                    Some(field) => sheet.push_text(&field.text, field.quoted),
                    None => sheet.end_cell(),
                },
            }
        }
        // Cells beyond the header go last, where they cannot be taken for a result.
        if record.fields.len() > width {
            for field in record.fields.iter().take(record.filled_width()).skip(width) {
                sheet.push_text(&field.text, field.quoted);
            }
        }
        sheet.end_row();
    }

    fn push_feature(&self, sheet: &mut Sheet, index: usize, feature: &Feature<'_>, slots: &[Slot]) {
        let is_property = |slot: &Slot| matches!(slot, Slot::Property(_));
        let mut cells: Vec<Option<Json<'_>>> = slots
            .iter()
            .map(|slot| {
                if is_property(slot) {
                    None
                } else {
                    feature.get(slot)
                }
            })
            .collect();
        for property in &feature.properties.0 {
            if let Some(&old) = self.properties.get(&*property.name) {
                cells[old] = Some(property.value);
            }
        }
        for &place in &self.layout {
            match place {
                Place::New(new) => self.push_new(sheet, new, index),
                Place::Old(column) => match cells[column.0] {
                    Some(json) if json.0.starts_with(['[', '{']) => {
                        let mut compact = Vec::new();
                        json.push_compact(&mut compact);
                        sheet.push_text(&String::from_utf8_lossy(&compact), false);
                    }
                    None if slots[column.0] == Slot::Geometry && feature.point.is_none() => {
                        sheet.push_text("null", false);
                    }
                    json => sheet.push_text(&json.map(Json::text).unwrap_or_default(), false),
                },
            }
        }
        sheet.end_row();
    }

    #[inline]
    fn push_new(&self, sheet: &mut Sheet, new: usize, index: usize) {
        match ((self.writer.columns[new].value)(index), &self.ids) {
            (Value::Row(row), Some(ids)) => return sheet.push_text(&ids[row], false),
            (Value::Row(row), None) => push_integer(&mut sheet.bytes, row as u64 + 1),
            (Value::Integer(value), _) => push_integer(&mut sheet.bytes, value),
            (Value::Number(value), _) if value.is_finite() => number::push(&mut sheet.bytes, value),
            (Value::Number(value), _) => {
                sheet.bytes.extend_from_slice(value.to_string().as_bytes())
            }
            (Value::Absent | Value::Empty, _) => {}
        }
        sheet.end_cell();
    }
}

/// Output in the making. Every cell is followed by a separator, and the last becomes the line end.
struct Sheet {
    bytes: Vec<u8>,
    separator: u8,
    verbatim: bool,
    guarded: usize,
}

impl Sheet {
    fn push_text(&mut self, text: &str, was_quoted: bool) {
        let is_special = |byte| byte == self.separator || matches!(byte, b'"' | b'\n' | b'\r');
        let quoted = was_quoted || text.bytes().any(is_special);
        self.bytes.extend(quoted.then_some(b'"'));
        if !self.verbatim && is_formula(text) {
            self.bytes.push(b'\'');
            self.guarded += 1;
        }
        if quoted {
            let start = self.bytes.len();
            self.bytes.resize(start + 2 * text.len(), 0);
            let (_, _, written) =
                csv_core::quote(text.as_bytes(), &mut self.bytes[start..], b'"', b'\\', true);
            self.bytes.truncate(start + written);
            self.bytes.push(b'"');
        } else {
            self.bytes.extend_from_slice(text.as_bytes());
        }
        self.end_cell();
    }

    #[inline]
    fn end_cell(&mut self) {
        self.bytes.push(self.separator);
    }

    #[inline]
    fn end_row(&mut self) {
        self.bytes.pop();
        self.bytes.push(b'\n');
    }
}
