//! CSV, TSV and GeoNames dumps: the first pass, and the rows of a block.

pub(crate) mod header;

use bumpalo::Bump;
use outgrow_columns::names::numbered;

use super::blocks::{Grammar, Index, VisitAt};
use super::window::Window;
use crate::cell::{Cell, Type};
use crate::dataset::{Field, Schema};
use crate::error::Error;
use crate::format::Format;
use crate::note::Note;
use crate::options::ReadOptions;
use crate::row::Row;
use crate::syntax::lines::empty_lines;
use crate::syntax::plain::plain_row;
use crate::syntax::record::{Dialect, filled_width};

struct Delimited {
    dialect: Dialect,
    /// The number of names in the header.
    width: usize,
}

pub(super) fn index(
    window: &mut Window<'_>,
    options: &ReadOptions,
    is_named_csv: bool,
) -> Result<Index, Error> {
    let mut notes = Vec::new();
    let (dialect, names) = take_header(window, options, &mut notes)?;
    let has_titles = matches!(notes[..], [Note::TitleLines(_)]);
    let width = names.len();
    let grammar = Delimited { dialect, width };
    grammar.take_rows(window, &mut notes)?;

    let is_tsv = dialect.separator == b'\t' && dialect.quoting && !is_named_csv;
    let format = if is_tsv { Format::Tsv } else { Format::Csv };
    let fields = names
        .into_iter()
        .map(|name| Field::new(name, Type::Untyped));
    let schema = Schema {
        notes,
        beyond: has_titles.then(|| "the lines above the header".into()),
        ..Schema::new(format, fields.collect(), Vec::new())
    };
    Ok((schema, Box::new(grammar)))
}

fn take_header(
    window: &mut Window<'_>,
    options: &ReadOptions,
    notes: &mut Vec<Note>,
) -> Result<(Dialect, Vec<String>), Error> {
    let sample = window.rest();
    if let Some(found) = header::of_geonames(sample) {
        notes.push(Note::GeoNames);
        return Ok(found);
    }
    // What was written from a table without a header has one.
    if !options.has_header && !sample.trim_start_matches('"').starts_with(&numbered(0)) {
        let (dialect, offset, width) = header::measure(sample, window.at_end());
        window.skip(offset);
        return Ok((dialect, (0..width.max(1)).map(numbered).collect()));
    }
    let (dialect, offset) = header::locate(sample, window.at_end(), &options.expected_columns);
    if !sample[..offset].trim().is_empty() {
        notes.push(Note::TitleLines(window.line_at(offset) as usize - 1));
    }
    window.skip(offset);
    loop {
        let (arena, mut record) = (Bump::new(), Vec::new());
        let split = dialect.split(window.rest(), window.at_end(), &mut record, &arena);
        match split.map_err(|error| error.at_line(window.line_at(0)))? {
            None => window.extend()?,
            Some(_) if filled_width(&record) == 0 => {
                return Err(Error::syntax("the file has no header"));
            }
            Some(len) => {
                let names = record.iter().map(|cell| cell.text().into()).collect();
                window.skip(len);
                return Ok((dialect, names));
            }
        }
    }
}

impl Delimited {
    fn take_rows(&self, window: &mut Window<'_>, notes: &mut Vec<Note>) -> Result<(), Error> {
        let (mut empty, mut short, mut found) = (0, 0, Vec::new());
        loop {
            let (text, arena, mut record, mut offset) = (window.rest(), Bump::new(), Vec::new(), 0);
            while offset < text.len() {
                let (rest, mut cells) = (&text[offset..], 0);
                let plain = plain_row(text, offset, self.dialect.separator, |_| cells += 1);
                let (len, cells, is_row) = if let Some(end) = plain {
                    (end - offset, cells, true)
                } else if let len @ 1.. = empty_lines(rest.as_bytes(), self.dialect.separator) {
                    (len, 0, false)
                } else {
                    let split = self
                        .dialect
                        .split(rest, window.at_end(), &mut record, &arena);
                    match split.map_err(|error| error.at_line(window.line_at(offset)))? {
                        Some(len) => (len, record.len(), filled_width(&record) > 0),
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
}

impl Grammar for Delimited {
    fn scan<'a>(
        &self,
        text: &'a str,
        wanted: &[usize],
        arena: &'a Bump,
        visit: &mut VisitAt<'_, 'a>,
    ) -> Result<(), Error> {
        let Dialect { separator, quoting } = self.dialect;
        // Each cell runs from its bound to just before the next.
        let (mut bounds, mut record) = (vec![0; self.width + 1], Vec::new());
        let (mut row, mut offset) = (Row::default(), 0);
        row.header = self.width;
        while offset < text.len() {
            let (start, mut found) = (offset, 0);
            bounds[0] = start;
            let end = plain_row(text, start, separator, |stop| {
                found += 1;
                if let Some(bound) = bounds.get_mut(found) {
                    *bound = stop + 1;
                }
            });
            row.clear();
            if let Some(end) = end.filter(|_| found == self.width) {
                for &column in wanted {
                    row.set(
                        column,
                        Cell::Field(&text[bounds[column]..bounds[column + 1] - 1]),
                    );
                }
                row.line = quoting.then(|| (&text[start..bounds[self.width] - 1], separator));
                offset = end;
            } else {
                let len = self
                    .dialect
                    .split(&text[start..], true, &mut record, arena)?;
                offset += len.ok_or_else(Error::changed)?;
                let filled = filled_width(&record);
                if filled == 0 {
                    offset += empty_lines(&text.as_bytes()[offset..], separator);
                    continue;
                }
                for &column in wanted {
                    row.set(
                        column,
                        record.get(column).copied().unwrap_or(Cell::Field("")),
                    );
                }
                (row.surplus).extend(record.get(self.width..filled).unwrap_or_default());
            }
            visit(start, &mut row)?;
        }
        Ok(())
    }
}
