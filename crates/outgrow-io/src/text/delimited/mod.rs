//! CSV, TSV and GeoNames dumps: the first pass, and the rows of a block.

mod header;

use outgrow_columns::names::numbered;

use super::blocks::{Grammar, Index, row_counts};
use super::window::Window;
use crate::cell::{Cell, Type};
use crate::dataset::{Field, Original, Row, Schema, Surplus, Visit};
use crate::error::Error;
use crate::format::Format;
use crate::note::Note;
use crate::options::ReadOptions;
use crate::syntax::lines::empty_lines;
use crate::syntax::plain::plain_row;
use crate::syntax::record::{Dialect, Record, Splitter};
use header::GEONAMES_COLUMNS;

struct Delimited {
    dialect: Dialect,
    /// The number of names in the header.
    width: usize,
}

pub(super) fn index(mut window: Window<'_>, options: &ReadOptions) -> Result<Index, Error> {
    let mut notes = Vec::new();
    let (dialect, names) = take_header(&mut window, options, &mut notes)?;
    let has_titles = matches!(notes[..], [Note::TitleLines(_)]);
    let grammar = Delimited {
        dialect,
        width: names.len(),
    };
    grammar.take_rows(&mut window, &mut notes)?;

    let is_tsv = dialect.separator == b'\t' && dialect.quoting;
    let format = if is_tsv { Format::Tsv } else { Format::Csv };
    let fields = names
        .into_iter()
        .map(|name| Field::new(name, Type::Untyped))
        .collect();
    let blocks = window.finish();
    let schema = Schema {
        notes,
        beyond: has_titles.then(|| "the lines above the header".into()),
        ..Schema::new(format, fields, row_counts(&blocks))
    };
    Ok(Index {
        schema,
        blocks,
        grammar: Box::new(grammar),
    })
}

fn take_header(
    window: &mut Window<'_>,
    options: &ReadOptions,
    notes: &mut Vec<Note>,
) -> Result<(Dialect, Vec<String>), Error> {
    let sample = window.rest();
    if header::is_geonames(sample) {
        notes.push(Note::GeoNames);
        let dialect = Dialect {
            separator: b'\t',
            quoting: false,
        };
        return Ok((dialect, GEONAMES_COLUMNS.map(String::from).to_vec()));
    }
    // What was written from a table without a header has one.
    if !options.has_header && !sample.trim_start_matches('"').starts_with(&numbered(0)) {
        let (dialect, offset, width) = header::measure(sample, window.at_end());
        window.skip(offset);
        return Ok((dialect, (0..width.max(1)).map(numbered).collect()));
    }
    let (dialect, offset) = header::locate(sample, window.at_end(), &options.expected_columns);
    if !sample[..offset].trim().is_empty() {
        notes.push(Note::TitleLines(window.line_at(offset) - 1));
    }
    window.skip(offset);
    loop {
        let mut record = Record::default();
        let split = Splitter::new(dialect).split(window.rest(), window.at_end(), &mut record);
        match split.map_err(|error| error.at_line(window.line_at(0)))? {
            None => window.extend()?,
            Some(_) if record.is_empty() => return Err(Error::syntax("the file has no header")),
            Some(len) => {
                let names = record
                    .fields
                    .iter()
                    .map(|field| field.text.to_string())
                    .collect();
                window.skip(len);
                return Ok((dialect, names));
            }
        }
    }
}

impl Delimited {
    fn take_rows(&self, window: &mut Window<'_>, notes: &mut Vec<Note>) -> Result<(), Error> {
        let (mut empty, mut short) = (0, 0);
        let mut splitter = Splitter::new(self.dialect);
        let mut found = Vec::new();
        loop {
            let (text, mut record, mut offset) = (window.rest(), Record::default(), 0);
            while offset < text.len() {
                let (rest, mut cells) = (&text[offset..], 0);
                let plain = plain_row(text, offset, self.dialect.separator, |_| cells += 1);
                let (len, cells, is_row) = if let Some(end) = plain {
                    (end - offset, cells, true)
                } else if let len @ 1.. = empty_lines(rest.as_bytes(), self.dialect.separator) {
                    (len, 0, false)
                } else {
                    let split = splitter.split(rest, window.at_end(), &mut record);
                    match split.map_err(|error| error.at_line(window.line_at(offset)))? {
                        Some(len) => (len, record.fields.len(), !record.is_empty()),
                        None => break,
                    }
                };
                empty += usize::from(!is_row && cells > 1);
                short += usize::from(is_row && cells < self.width);
                found.push((len, is_row));
                offset += len;
            }
            window.take_all(&mut found);
            if window.at_end() {
                break;
            }
            window.extend()?;
        }
        notes.extend((empty > 0).then_some(Note::EmptyRows(empty)));
        notes.extend((short > 0).then_some(Note::ShortRows(short)));
        Ok(())
    }

    /// Visits each row of a block with its offset and its `wanted` cells.
    #[inline]
    fn for_each_row(
        &self,
        text: &str,
        wanted: &[usize],
        mut visit: impl FnMut(usize, Row<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let Dialect { separator, quoting } = self.dialect;
        let (mut bounds, mut cells) = (vec![0; self.width + 1], vec![Cell::Absent; wanted.len()]);
        let (mut splitter, mut record) = (Splitter::new(self.dialect), Record::default());
        let mut offset = 0;
        while offset < text.len() {
            // Each cell runs from its bound to just before the next.
            let (bounds, mut found) = (&mut bounds[..], 0);
            bounds[0] = offset;
            let end = plain_row(text, offset, separator, |stop| {
                found += 1;
                if let Some(bound) = bounds.get_mut(found) {
                    *bound = stop + 1;
                }
            });
            if let Some(end) = end.filter(|_| found == self.width) {
                for (cell, &column) in cells.iter_mut().zip(wanted) {
                    *cell = Cell::Field(&text[bounds[column]..bounds[column + 1] - 1]);
                }
                let line = Original::Line(&text[offset..bounds[self.width] - 1], separator);
                let original = if quoting { line } else { Original::None };
                visit(
                    offset,
                    Row {
                        original,
                        ..Row::new(&cells)
                    },
                )?;
                offset = end;
                continue;
            }
            let len = splitter
                .split(&text[offset..], true, &mut record)?
                .ok_or_else(Error::changed)?;
            if record.is_empty() {
                offset += empty_lines(&text.as_bytes()[offset + len..], separator);
            } else {
                self.visit_record(&record, wanted, |row| visit(offset, row))?;
            }
            offset += len;
        }
        Ok(())
    }

    fn visit_record(
        &self,
        record: &Record<'_>,
        wanted: &[usize],
        visit: impl FnOnce(Row<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let cell = |&column: &usize| match record.fields.get(column) {
            Some(field) if field.quoted => Cell::Quoted(&field.text),
            Some(field) => Cell::Field(&field.text),
            None => Cell::Field(""),
        };
        let cells: Vec<Cell<'_>> = wanted.iter().map(cell).collect();
        let extra = record
            .fields
            .get(self.width..record.filled_width())
            .filter(|extra| !extra.is_empty());
        let surplus = extra.map(|fields| Surplus {
            header: self.width,
            fields,
        });
        visit(Row {
            surplus,
            ..Row::new(&cells)
        })
    }
}

impl Grammar for Delimited {
    fn scan(&self, text: &str, wanted: &[usize], visit: &mut Visit<'_>) -> Result<(), Error> {
        self.for_each_row(text, wanted, |_, row| visit(row))
    }

    fn offsets(&self, text: &str) -> Result<Vec<usize>, Error> {
        let mut offsets = Vec::new();
        self.for_each_row(text, &[], |offset, _| {
            offsets.push(offset);
            Ok(())
        })?;
        Ok(offsets)
    }

    fn noun(&self) -> Option<&'static str> {
        None
    }
}
