//! JSON objects in the making. Every member is followed by a comma, and [`close`] takes back the last.

use crate::cell::{Cell, Type};
use crate::dataset::Row;
use crate::error::Error;
use crate::export::Export;
use crate::export::ids::Additions;
use crate::export::layout::Origin;
use crate::note::Note;
use crate::syntax::json::push_string;

/// The members of a record, or the properties of a feature.
pub(super) struct Properties<'e> {
    /// Each with its `"name":`, and whether its untyped cells are numbers.
    columns: Vec<(Origin, Vec<u8>, bool)>,
    /// The `"name":` of each new column.
    new_keys: Vec<Vec<u8>>,
    additions: Additions<'e>,
}

impl<'e> Properties<'e> {
    pub(super) fn new(
        export: &'e Export<'e>,
        layout: &[Origin],
        notes: &mut Vec<Note>,
    ) -> Result<Self, Error> {
        let seen = export.survey(|kind| kind == Type::Untyped)?;
        let column = |(&origin, name): (&Origin, String)| {
            (
                origin,
                key(&name),
                matches!(origin, Origin::Old(column) if seen[column].is_numeric()),
            )
        };
        Ok(Self {
            columns: layout
                .iter()
                .zip(export.unique_names(layout))
                .map(column)
                .collect(),
            new_keys: export
                .columns
                .iter()
                .map(|column| key(&column.name))
                .collect(),
            additions: export.additions(Some(&seen), notes)?,
        })
    }

    /// Appends all of them. `row` has the cells of the old ones.
    pub(super) fn push_all(&self, out: &mut Vec<u8>, index: usize, row: Row<'_>) {
        let mut cells = row.cells.iter().copied();
        for (origin, key, is_numeric) in &self.columns {
            match *origin {
                Origin::New(new) => self.push_new(out, new, index),
                Origin::Old(_) => {
                    push_member(out, key, cells.next().unwrap_or(Cell::Absent), *is_numeric)
                }
            }
        }
        for (extra, field) in row.surplus_fields().iter().enumerate() {
            push_member(
                out,
                &key(&format!("extra_cell_{}", extra + 1)),
                Cell::Text(&field.text),
                false,
            );
        }
    }

    #[inline]
    pub(super) fn push_new(&self, out: &mut Vec<u8>, new: usize, index: usize) {
        self.additions.with_cell(new, index, |cell| {
            push_member(out, &self.new_keys[new], cell, false)
        });
    }
}

#[inline]
pub(super) fn push_member(out: &mut Vec<u8>, key: &[u8], cell: Cell<'_>, is_numeric: bool) {
    if !matches!(cell, Cell::Absent) {
        out.extend_from_slice(key);
        cell.push_json(out, is_numeric);
        out.push(b',');
    }
}

pub(super) fn key(name: &str) -> Vec<u8> {
    let mut key = Vec::new();
    push_string(&mut key, name);
    key.push(b':');
    key
}

#[inline]
pub(super) fn close(out: &mut Vec<u8>) {
    out.pop_if(|last| *last == b',');
    out.push(b'}');
}
