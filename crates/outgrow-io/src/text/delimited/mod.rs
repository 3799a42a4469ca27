//! CSV, TSV and GeoNames dumps: the first pass, and the rows of a block.

mod header;

use outgrow_columns::names::numbered;

use super::blocks::{Grammar, Index, row_counts};
use super::window::Window;
use crate::cell::{Cell, Type, recycle};
use crate::dataset::{Field, Original, Row, Schema, Surplus, Visit};
use crate::error::Error;
use crate::format::Format;
use crate::note::Note;
use crate::options::ReadOptions;
use crate::syntax::lines::empty_lines;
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
                let rest = &text[offset..];
                let (len, cells, is_row) =
                    if let Some((len, cells)) = self.dialect.measure_plain_row(rest.as_bytes()) {
                        (len, cells, true)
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

    /// Visits each row of a block with its offset.
    #[inline]
    fn for_each_record(
        &self,
        text: &str,
        mut visit: impl FnMut(usize, &Record<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (mut splitter, mut record, mut offset) =
            (Splitter::new(self.dialect), Record::default(), 0);
        while offset < text.len() {
            let len = splitter
                .split(&text[offset..], true, &mut record)?
                .ok_or_else(Error::changed)?;
            if record.is_empty() {
                offset += empty_lines(&text.as_bytes()[offset + len..], self.dialect.separator);
            } else {
                visit(offset, &record)?;
            }
            offset += len;
        }
        Ok(())
    }
}

impl Grammar for Delimited {
    fn scan(&self, text: &str, wanted: &[usize], visit: &mut Visit<'_>) -> Result<(), Error> {
        let mut spare = Vec::with_capacity(wanted.len());
        self.for_each_record(text, |_, record| {
            let mut cells = recycle(std::mem::take(&mut spare));
            cells.extend(
                wanted
                    .iter()
                    .map(|&column| match record.fields.get(column) {
                        Some(field) if field.quoted => Cell::Quoted(&field.text),
                        Some(field) => Cell::Field(&field.text),
                        None => Cell::Field(""),
                    }),
            );
            let mut row = Row::new(&cells);
            if record.fields.len() > self.width && record.filled_width() > self.width {
                let fields = &record.fields[self.width..record.filled_width()];
                row.surplus = Some(Surplus {
                    header: self.width,
                    fields,
                });
            }
            if let Some(line) = record.plain
                && self.dialect.quoting
                && record.fields.len() == self.width
            {
                row.original = Original::Line(line, self.dialect.separator);
            }
            visit(row)?;
            spare = recycle(cells);
            Ok(())
        })
    }

    fn offsets(&self, text: &str) -> Result<Vec<usize>, Error> {
        let mut offsets = Vec::new();
        self.for_each_record(text, |offset, _| {
            offsets.push(offset);
            Ok(())
        })?;
        Ok(offsets)
    }

    fn noun(&self) -> Option<&'static str> {
        None
    }
}
