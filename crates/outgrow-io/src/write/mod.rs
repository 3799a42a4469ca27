//! Writing a table back, with new columns, in any format.
//!
//! The file is read once more, and each block is turned into output on its own, in parallel.
//! Old cells are copied as text and never pass through a number type.

mod delimited;
mod formula;
mod geojson;
mod ids;

pub(crate) use formula::is_formula;

use std::fmt;
use std::io::Write;

use crate::geojson::Slot;
use crate::table::Syntax;
use crate::{Column, Error, Format, Note, Table, names};

/// One cell of a new column.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// The row has no result: an empty cell, and no property at all in GeoJSON.
    Absent,
    /// An empty cell, or `null`.
    Empty,
    /// The shortest text that reads back as this number. Infinity is `inf`, or `null`.
    Number(f64),
    /// A whole number.
    Integer(u64),
    /// A reference to the row of this index: its id, or else its number counted from 1.
    Row(usize),
}

type PerRow<'a, T> = Box<dyn Fn(usize) -> T + Sync + 'a>;

struct NewColumn<'a> {
    name: String,
    value: PerRow<'a, Value>,
}

/// Writes every row of a [`Table`] in its place, with every value as written, plus new columns.
///
/// The output is UTF-8 with LF line ends, whatever the input was.
pub struct Writer<'a> {
    table: &'a Table,
    format: Format,
    columns: Vec<NewColumn<'a>>,
    members: Vec<(String, PerRow<'a, Option<String>>)>,
    ids: Option<Column>,
    position: Option<[Column; 2]>,
    verbatim: bool,
}

impl<'a> Writer<'a> {
    /// A writer that adds nothing yet.
    pub fn new(table: &'a Table, format: Format) -> Self {
        Self {
            table,
            format,
            columns: Vec::new(),
            members: Vec::new(),
            ids: None,
            position: None,
            verbatim: false,
        }
    }

    /// Adds a column, whose cell in each row `value` gives. It takes the place of any column
    /// that [`Table::replaced_by`] names.
    #[must_use]
    pub fn column(mut self, name: &str, value: impl Fn(usize) -> Value + Sync + 'a) -> Self {
        self.columns.push(NewColumn {
            name: name.to_owned(),
            value: Box::new(value),
        });
        self
    }

    /// Adds a member beside each feature's `properties`, in place of any of that name. `json` gives
    /// its value for a row, as valid JSON on one line, or `None` to leave the feature as it is.
    /// CSV and TSV ignore it.
    #[must_use]
    pub fn member(
        mut self,
        name: &str,
        json: impl Fn(usize) -> Option<String> + Sync + 'a,
    ) -> Self {
        self.members.push((name.to_owned(), Box::new(json)));
        self
    }

    /// Sets the column by which [`Value::Row`] refers to rows. It is held in memory while writing.
    #[must_use]
    pub fn with_ids(self, ids: Option<Column>) -> Self {
        Self { ids, ..self }
    }

    /// Sets the columns that give a row its point when delimited text becomes GeoJSON. They are
    /// read with the decimal marks that [`Table::read`] found. Without them the geometry is `null`.
    #[must_use]
    pub fn with_position(self, position: Option<[Column; 2]>) -> Self {
        Self { position, ..self }
    }

    /// If true, no apostrophe is put before the text that a spreadsheet would run as a formula.
    #[must_use]
    pub fn with_verbatim(self, verbatim: bool) -> Self {
        Self { verbatim, ..self }
    }

    /// Writes the table in large pieces, in time linear in its size, and returns what the user
    /// should be told.
    ///
    /// # Errors
    ///
    /// `out` fails, or the input has changed since it was opened.
    ///
    /// # Panics
    ///
    /// If ids are set and a [`Value::Row`] is past the last row.
    pub fn write(&self, mut out: impl Write) -> Result<Vec<Note>, Error> {
        let mut notes = Vec::new();
        match self.format {
            Format::Csv => delimited::write(self, b',', &mut out, &mut notes)?,
            Format::Tsv => delimited::write(self, b'\t', &mut out, &mut notes)?,
            Format::GeoJson | Format::GeoJsonLines | Format::GeoJsonSeq => {
                geojson::write(self, &mut out, &mut notes)?
            }
        }
        out.flush()?;
        let members = self.collection_members();
        if self.format != Format::GeoJson && !members.is_empty() {
            notes.push(Note::DroppedMembers(
                members.iter().map(|(name, _)| name.clone()).collect(),
            ));
        }
        Ok(notes)
    }

    fn collection_members(&self) -> &[(String, String)] {
        match &self.table.syntax {
            Syntax::Delimited(_) => &[],
            Syntax::GeoJson(frame) => &frame.members,
        }
    }

    /// The new column that replaces an old one of this name.
    fn replacement(&self, old: &str) -> Option<usize> {
        self.columns
            .iter()
            .position(|new| names::same(old, &new.name))
    }

    /// The output's columns in order.
    fn layout(&self) -> Vec<Place> {
        let mut placed = vec![false; self.columns.len()];
        let mut layout = Vec::new();
        for (old, name) in self.table.names.iter().enumerate() {
            let is_data = self
                .table
                .slots()
                .get(old)
                .is_none_or(|slot| !matches!(slot, Slot::Coordinate(_)));
            match self.replacement(name).filter(|_| is_data) {
                None => layout.push(Place::Old(Column(old))),
                Some(new) if !std::mem::replace(&mut placed[new], true) => {
                    layout.push(Place::New(new))
                }
                Some(_) => {}
            }
        }
        layout.extend(
            (0..placed.len())
                .filter(|&new| !placed[new])
                .map(Place::New),
        );
        layout
    }

    fn name(&self, place: Place) -> &str {
        match place {
            Place::Old(column) => &self.table.names[column.0],
            Place::New(new) => &self.columns[new].name,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Old(Column),
    New(usize),
}

fn push_integer(out: &mut Vec<u8>, value: u64) {
    out.extend_from_slice(itoa::Buffer::new().format(value).as_bytes());
}

impl fmt::Debug for Writer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Writer")
            .field("table", self.table)
            .field("format", &self.format)
            .finish_non_exhaustive()
    }
}
