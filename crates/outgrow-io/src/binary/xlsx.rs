//! Excel workbooks.
//!
//! A sheet is held in memory as the cells that have a value, each with its type. People put titles
//! above its header, which is therefore found as in delimited text.

use std::io::BufReader;

use bumpalo::Bump;
use calamine::{DataRef, ExcelDateTime, Reader as _, SheetType, SheetVisible, Xlsx};
use outgrow_columns::Kind;
use outgrow_columns::names::numbered;

use super::layers;
use super::shared_file::{SharedFile, Stream, caught};
use crate::cell::{Cell, Type};
use crate::dataset::{Dataset, Field, Reader, Schema, Visit};
use crate::error::{Error, ErrorKind, Place};
use crate::format::Format;
use crate::limits::{MAX_COLUMNS, MAX_TITLE_ROWS};
use crate::note::Note;
use crate::options::ReadOptions;
use crate::row::Row;
use crate::text::delimited::header::{RowOutline, best_row};

const BLOCK_ROWS: usize = 2048;

type Workbook = Xlsx<BufReader<Stream>>;

enum Value {
    Plain(Cell<'static>),
    Text(Box<str>),
    /// Such as `#N/A`, which stands for a missing number.
    Error(Box<str>),
}

impl Value {
    fn cell(&self) -> Cell<'_> {
        match self {
            Self::Plain(cell) => *cell,
            Self::Text(text) => Cell::Text(text),
            Self::Error(text) => Cell::Field(text),
        }
    }
}

/// A row's index in the sheet, and its values with their columns.
type Line = (u32, Vec<(usize, Value)>);

struct Sheet(Vec<Line>);

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::syntax(format!("the workbook cannot be read: {cause}"))
}

/// `size` is that of the archive's members.
pub(super) fn open(file: &SharedFile, size: u64, options: &ReadOptions) -> Result<Dataset, Error> {
    let mut lines = caught(|| {
        let mut workbook = Xlsx::new(BufReader::new(file.from(0))).map_err(damaged)?;
        let mut sheets = workbook.sheets_metadata().to_vec();
        sheets.retain(|sheet| sheet.typ == SheetType::WorkSheet);
        let names: Vec<_> = sheets.iter().map(|sheet| sheet.name.clone()).collect();
        // With room for no value, only an empty sheet can be read.
        let chosen = layers::choose("sheet", &names, options, |at| {
            sheets[at].visible == SheetVisible::Visible
                && read(&mut workbook, &names[at], 0).is_err()
        })?;
        read(&mut workbook, &names[chosen], (32 << 20) + 20 * size)
    })?;
    let margin = lines
        .iter()
        .flat_map(|line| &line.1)
        .map(|cell| cell.0)
        .min();
    let margin = margin.ok_or_else(|| Error::syntax("the sheet is empty"))?;
    (lines.iter_mut().flat_map(|line| &mut line.1)).for_each(|cell| cell.0 -= margin);

    let first = lines.iter().take(MAX_TITLE_ROWS + 1).enumerate();
    let outline = |(at, line)| RowOutline::new(at, &spread(line), &options.expected_columns);
    let header = best_row(&Vec::from_iter(first.map(outline))).map(|(_, at)| at);
    let header = header.filter(|_| options.has_header);
    let above = Vec::from_iter(lines.drain(..header.map_or(0, |at| at + 1)));
    let names = above.last().map(spread).unwrap_or_default();
    let ends = lines.iter().flat_map(|line| &line.1).map(|cell| cell.0 + 1);
    let field = |column: usize| {
        let name = names.get(column).map(|name| name.text().into_owned());
        let name = header.map_or(numbered(column), |_| name.unwrap_or_default());
        Field::new(name, Type::Mixed(Kind::Unknown))
    };
    let fields = (0..ends.fold(names.len(), usize::max)).map(field).collect();
    let blocks = lines.chunks(BLOCK_ROWS).map(<[_]>::len).collect();
    let schema = Schema {
        notes: Vec::from_iter(header.filter(|&at| at > 0).map(Note::TitleLines)),
        beyond: Some("the rest of the workbook".into()),
        ..Schema::new(Format::Csv, fields, blocks)
    };
    Ok(Dataset::new(schema, Sheet(lines)))
}

fn spread((_, values): &Line) -> Vec<Cell<'_>> {
    let mut cells = vec![Cell::Null; values.iter().map(|cell| cell.0 + 1).max().unwrap_or(0)];
    (values.iter()).for_each(|(column, value)| cells[*column] = value.cell());
    cells
}

/// The rows that have a value. A shared string can repeat for nothing, so their bytes are limited.
fn read(workbook: &mut Workbook, sheet: &str, mut allowance: u64) -> Result<Vec<Line>, Error> {
    let mut cells = workbook.worksheet_cells_reader(sheet).map_err(damaged)?;
    let mut lines: Vec<Line> = Vec::new();
    while let Some(cell) = cells.next_cell().map_err(damaged)? {
        let ((row, column), value) = (cell.get_position(), value(cell.get_value()));
        let len = value.cell().text().trim().len();
        if len == 0 {
            continue;
        }
        if column as usize >= MAX_COLUMNS || lines.last().is_some_and(|last| last.0 > row) {
            return Err(damaged("a cell is out of place").at(Place::item("row", row as usize)));
        }
        allowance = allowance.checked_sub(len as u64).ok_or_else(|| {
            Error::new(
                ErrorKind::Limit,
                "the sheet's text is out of all proportion to the file",
            )
        })?;
        match lines.last_mut().filter(|last| last.0 == row) {
            Some((_, values)) => values.push((column as usize, value)),
            None => lines.push((row, vec![(column as usize, value)])),
        }
    }
    Ok(lines)
}

/// A formula has the value that was saved with it.
fn value(data: &DataRef<'_>) -> Value {
    Value::Plain(match *data {
        DataRef::String(ref text)
        | DataRef::DateTimeIso(ref text)
        | DataRef::DurationIso(ref text) => {
            return Value::Text(text.as_str().into());
        }
        DataRef::SharedString(text) => return Value::Text(text.into()),
        DataRef::DateTime(ref moment) => return Value::Text(iso(moment).into()),
        DataRef::Error(ref error) => return Value::Error(error.to_string().into()),
        DataRef::Int(value) => Cell::Int(value),
        DataRef::Float(value) if value.fract() == 0.0 && value.abs() < 1e15 => {
            Cell::Int(value as i64)
        }
        DataRef::Float(value) => Cell::Float(value),
        DataRef::Bool(value) => Cell::Bool(value),
        DataRef::Empty => Cell::Null,
    })
}

fn iso(moment: &ExcelDateTime) -> String {
    let days = moment.as_f64();
    if moment.is_duration() || days < 1.0 {
        let sign = if days < 0.0 { "-" } else { "" };
        let seconds = (days.abs() * 86_400.0).round() as u64;
        let [hours, minutes, seconds] = [seconds / 3600, seconds / 60 % 60, seconds % 60];
        return format!("{sign}{hours:02}:{minutes:02}:{seconds:02}");
    }
    let (year, month, day, hour, minute, second, milli) = moment.to_ymd_hms_milli();
    let date = format!("{year:04}-{month:02}-{day:02}");
    match (hour, minute, second, milli) {
        (0, 0, 0, 0) => date,
        (.., 0) => format!("{date}T{hour:02}:{minute:02}:{second:02}"),
        _ => format!("{date}T{hour:02}:{minute:02}:{second:02}.{milli:03}"),
    }
}

impl Reader for Sheet {
    fn scan<'a>(
        &'a self,
        block: usize,
        _: &[usize],
        _: &'a Bump,
        visit: &mut Visit<'_, 'a>,
    ) -> Result<(), Error> {
        let mut row = Row::default();
        (self.0[block * BLOCK_ROWS..].iter().take(BLOCK_ROWS)).try_for_each(|(_, values)| {
            row.clear();
            (values.iter()).for_each(|(column, value)| row.set(*column, value.cell()));
            visit(&mut row)
        })
    }

    fn place(&self, _block: usize, row: usize) -> Result<Place, Error> {
        Ok(Place::item("row", self.0[row].0 as usize))
    }
}
