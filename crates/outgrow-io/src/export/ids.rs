//! The ids by which new columns refer to rows.

use std::hash::{BuildHasher, RandomState};

use outgrow_columns::{Texts, trimmed};

use super::{Export, Form};
use crate::cell::Cell;
use crate::error::Error;
use crate::note::Note;

impl Export<'_> {
    pub(super) fn read_ids(
        &self,
        column: usize,
        notes: &mut Vec<Note>,
    ) -> Result<Texts<'static>, Error> {
        let (mut ids, mut hashes, state) = (Texts::new(), Vec::new(), RandomState::new());
        self.rows.fold(
            &[column],
            (Texts::new(), Vec::new()),
            |(ids, hashes), index, row, arena| {
                self.revise(row, arena);
                let cell = match row.get(column) {
                    Cell::Field(text) | Cell::Quoted(text) => Cell::Field(trimmed(text)),
                    cell => cell,
                };
                if (self.sources).is_none_or(|kept| kept.binary_search(&(index as u32)).is_ok()) {
                    hashes.push((cell.with_shown(|id| state.hash_one(id)), index));
                }
                match self.form {
                    Form::Delimited => ids.push(&cell.text()),
                    _ => ids.push(&cell.json(self.seen[column].is_numeric(self.form))),
                }
            },
            |(more_ids, more_hashes)| {
                ids.append(&more_ids);
                hashes.extend(more_hashes);
            },
        )?;
        // The empty id counts as taken. A false alarm costs only a note.
        hashes.push((state.hash_one(""), usize::MAX));
        outgrow_threads::sort_unstable_by(&mut hashes, Ord::cmp);
        let repeated = hashes.windows(2).filter(|pair| pair[0].0 == pair[1].0);
        if let Some(row) = repeated.map(|pair| pair[0].1).min() {
            let id = self.rows.text(row, column)?;
            notes.push(Note::AmbiguousId(
                Cell::Field(&id).with_shown(str::to_owned),
            ));
        }
        Ok(ids)
    }
}
