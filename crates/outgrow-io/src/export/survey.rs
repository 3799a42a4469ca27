//! The pass that finds what the columns without a type hold.

use super::kinds::Seen;
use super::{Export, Form};
use crate::cell::Type;
use crate::error::Error;

impl Export<'_> {
    /// For each of the table's columns, what it holds. One pass looks at those that must be told.
    pub(super) fn survey(&self) -> Result<Vec<Seen>, Error> {
        let fields = &self.rows.schema.fields;
        let mut wanted = self.olds(self.layout.iter().copied().chain(self.ids));
        wanted.retain(|&column| match fields[column].kind {
            Type::Untyped => self.form != Form::Delimited,
            Type::Mixed(_) => self.form == Form::Typed,
            _ => false,
        });
        wanted.extend(self.edit.map(|(column, _)| column));
        let mut whole = vec![Seen::default(); fields.len()];
        if wanted.is_empty() {
            return Ok(whole);
        }
        self.rows.fold(
            &wanted,
            whole.clone(),
            |part, _, row, arena| {
                self.revise(row, arena);
                row.cells()
                    .for_each(|(column, cell)| part[column].add(cell));
            },
            |part| {
                for (whole, part) in whole.iter_mut().zip(part) {
                    whole.join(part);
                }
            },
        )?;
        for (column, seen) in whole.iter_mut().enumerate() {
            if self.marks.notations.contains_key(&column) {
                seen.forget_spelling();
            }
        }
        Ok(whole)
    }
}
