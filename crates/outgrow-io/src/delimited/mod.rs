//! CSV, TSV and GeoNames dumps: the first pass, and the rows of a block.

mod header;
mod record;

pub(crate) use record::{Dialect, Record};

use crate::table::{Index, Syntax};
use crate::window::Window;
use crate::{Error, Format, Note, ReadOptions};
use header::GEONAMES_COLUMNS;
use record::Splitter;

pub(crate) fn index(mut window: Window<'_>, options: &ReadOptions) -> Result<Index, Error> {
    let mut notes = Vec::new();
    let (dialect, names) = if header::is_geonames(window.rest()) {
        notes.push(Note::GeoNames);
        (
            Dialect {
                separator: b'\t',
                quoting: false,
            },
            GEONAMES_COLUMNS.map(String::from).to_vec(),
        )
    } else {
        let (dialect, offset) =
            header::locate(window.rest(), window.at_end(), &options.expected_columns);
        if !window.rest()[..offset].trim().is_empty() {
            notes.push(Note::TitleLines(window.line_at(offset) - 1));
        }
        window.skip(offset);
        (dialect, read_header(&mut window, dialect)?)
    };

    let (mut empty, mut short) = (0, 0);
    let mut splitter = Splitter::new(dialect);
    // The length of each record in the window, and whether it is a row.
    let mut found = Vec::new();
    loop {
        let (text, mut record, mut offset) = (window.rest(), Record::default(), 0);
        while offset < text.len() {
            if let Some((len, cells)) = dialect.measure_plain_row(&text.as_bytes()[offset..]) {
                short += usize::from(cells < names.len());
                found.push((len, true));
                offset += len;
                continue;
            }
            let split = splitter.split(&text[offset..], window.at_end(), &mut record);
            let Some(len) = split.map_err(|error| error.at_line(window.line_at(offset)))? else {
                break;
            };
            let is_row = !record.is_empty();
            empty += usize::from(!is_row && record.fields.len() > 1);
            short += usize::from(is_row && record.fields.len() < names.len());
            found.push((len, is_row));
            offset += len;
        }
        for (len, is_row) in found.drain(..) {
            if is_row {
                window.take_row(len)
            } else {
                window.take_gap(len)
            }
        }
        if window.at_end() {
            break;
        }
        window.extend()?;
    }
    notes.extend((empty > 0).then_some(Note::EmptyRows(empty)));
    notes.extend((short > 0).then_some(Note::ShortRows(short)));
    let format = if dialect.separator == b'\t' && dialect.quoting {
        Format::Tsv
    } else {
        Format::Csv
    };
    Ok(Index {
        syntax: Syntax::Delimited(dialect),
        format,
        names,
        blocks: window.finish(),
        notes,
    })
}

fn read_header(window: &mut Window<'_>, dialect: Dialect) -> Result<Vec<String>, Error> {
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
                return Ok(names);
            }
        }
    }
}

/// Visits each row of a block with its offset.
#[inline]
pub(crate) fn for_each_record(
    text: &str,
    dialect: Dialect,
    mut visit: impl FnMut(usize, &Record<'_>),
) -> Result<(), Error> {
    let (mut splitter, mut record, mut offset) = (Splitter::new(dialect), Record::default(), 0);
    while offset < text.len() {
        let len = splitter
            .split(&text[offset..], true, &mut record)?
            .ok_or_else(Error::changed)?;
        if !record.is_empty() {
            visit(offset, &record);
        }
        offset += len;
    }
    Ok(())
}
