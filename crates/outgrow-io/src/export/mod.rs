//! The seam for writing: a table with everything that the caller adds to it, as a format gets it.
//!
//! The input is read once more, and each block becomes output on its own, in parallel. The time
//! follows the cells that are present, unless the format itself spells out the empty ones.

mod ids;
pub(crate) mod kinds;
mod numerals;
pub(crate) mod settings;
mod shapes;
mod survey;
pub(crate) mod typed;

use std::ops::{Deref, Range};

use bumpalo::Bump;
use outgrow_columns::Texts;

use crate::cell::Cell;
use crate::error::Error;
use crate::note::Note;
use crate::row::Row;
use kinds::Seen;
use numerals::Numerals;
pub(crate) use settings::Form;
use settings::{NewCell, Settings, Value};

pub(crate) struct Export<'a> {
    settings: &'a Settings<'a>,
    pub(crate) form: Form,
    /// The output's columns.
    pub(crate) layout: Vec<usize>,
    /// For each of the table's columns, what it holds, if the form needs to be told.
    pub(crate) seen: Vec<Seen>,
    numerals: Numerals,
    /// The id of every row: as a text for delimited text, and otherwise as JSON.
    id_texts: Option<Texts<'static>>,
}

impl<'a> Deref for Export<'a> {
    type Target = Settings<'a>;

    fn deref(&self) -> &Settings<'a> {
        self.settings
    }
}

impl<'a> Export<'a> {
    pub(crate) fn new(
        settings: &'a Settings<'a>,
        form: Form,
        layout: Vec<usize>,
        notes: &mut Vec<Note>,
    ) -> Result<Self, Error> {
        let mut export = Self {
            settings,
            form,
            layout,
            seen: Vec::new(),
            numerals: Numerals::new(settings, form),
            id_texts: None,
        };
        export.seen = export.survey()?;
        export.numerals.settle(settings.marks, &export.seen);
        if let Some((edited, _)) = settings
            .edit
            .filter(|&(column, _)| export.seen[column].is_empty())
        {
            export.layout.retain(|&column| column != edited);
        }
        let ids = settings.ids.map(|column| export.read_ids(column, notes));
        export.id_texts = ids.transpose()?;
        Ok(export)
    }

    /// The number of rows.
    pub(crate) fn len(&self) -> usize {
        self.rows_before(self.rows.len())
    }

    /// The output's rows that come from a block.
    pub(crate) fn rows_of(&self, block: usize) -> Range<usize> {
        let Range { start, end } = self.rows.blocks[block];
        self.rows_before(start)..self.rows_before(end)
    }

    /// The table's own among some columns.
    fn olds(&self, columns: impl IntoIterator<Item = usize>) -> Vec<usize> {
        let is_old = |&column: &usize| column < self.rows.schema.fields.len();
        columns.into_iter().filter(is_old).collect()
    }

    /// Whether the table's cells are written as they are read.
    pub(crate) fn is_literal(&self) -> bool {
        self.edit.is_none() && self.numerals.is_idle()
    }

    /// Gives the table's own cells the values that are written.
    #[inline]
    fn revise<'b>(&self, row: &mut Row<'b>, arena: &'b Bump) {
        if !self.numerals.is_idle() {
            row.map(|column, cell| self.numerals.restated(column, cell, arena));
        }
        if let Some((column, edit)) = self.edit
            && let Some(json) = row.get(column).nested()
        {
            let edited = edit(json.0).map(|json| Cell::Json(arena.alloc_str(&json)));
            row.set(column, edited.unwrap_or(Cell::Absent));
        }
    }

    #[inline]
    fn new_cell<'b>(&'b self, new: usize, row: usize, arena: &'b Bump) -> Cell<'b> {
        match (self.columns[new].cell)(row, arena) {
            NewCell::Value(Value::Absent) | NewCell::Text(None) => Cell::Absent,
            NewCell::Value(Value::Text(text)) | NewCell::Text(Some(text)) => Cell::Text(text),
            NewCell::Value(Value::Empty) => Cell::Null,
            NewCell::Value(Value::Number(value)) => Cell::Float(value),
            NewCell::Value(Value::Integer(value)) => Cell::UInt(value),
            NewCell::Value(Value::Row(row)) => match (&self.id_texts, self.form) {
                (None, _) => Cell::UInt(row as u64 + 1),
                (Some(ids), Form::Delimited) => Cell::Text(&ids[row]),
                (Some(ids), _) => Cell::Json(&ids[row]),
            },
        }
    }

    /// Visits each output row of a block with its number, its row in the table, the `columns` and all
    /// new cells, and, if asked for, its geometry.
    #[inline]
    pub(crate) fn scan<'b>(
        &'b self,
        block: usize,
        (columns, with_geometry): (&[usize], bool),
        arena: &'b Bump,
        mut visit: impl FnMut([usize; 2], &Row<'b>, Cell<'b>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (sources, first_new) = (self.shape_sources(), self.rows.schema.fields.len());
        let moves_cells =
            !self.format.has_geometry() && self.reprojection.is_some() && sources.are_own;
        let needs_shape = with_geometry || moves_cells;
        let shape_columns = sources.columns().filter(|_| needs_shape);
        let wanted = self.olds(columns.iter().copied().chain(shape_columns));
        self.rows.scan(block, &wanted, arena, |index, row| {
            let own = match needs_shape {
                true => self.own_shape(index, row, &sources, arena)?,
                false => Cell::Null,
            };
            self.revise(row, arena);
            if moves_cells {
                sources.store(own, row);
            }
            for out in self.rows_before(index)..self.rows_before(index + 1) {
                for new in 0..self.columns.len() {
                    row.set(first_new + new, self.new_cell(new, out, arena));
                }
                visit([out, index], row, self.shape_at(out, own))?;
            }
            Ok(())
        })
    }
}
