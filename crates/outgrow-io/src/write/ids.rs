//! The ids by which new columns refer to rows.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use super::Writer;
use crate::row::Row;
use crate::{Column, Error, Note, Texts};

impl Writer<'_> {
    /// The id of every row in the form that `push` gives it, or `None` if rows go by number.
    pub(super) fn read_ids(
        &self,
        notes: &mut Vec<Note>,
        push: impl Fn(&mut Texts, Row<'_>, Column) + Sync,
    ) -> Result<Option<Texts>, Error> {
        let Some(column) = self.ids else {
            return Ok(None);
        };
        let table = self.table;
        let hasher = BuildHasherDefault::<DefaultHasher>::default();
        let hash = |row: Row<'_>| hasher.hash_one(row.shown(&row.written(column)));
        let mut ids = Texts::with_rows(table.len());
        let mut hashes = Vec::with_capacity(table.len());
        table.blocks.scan(
            |block| {
                let mut part = (Texts::with_rows(block.rows), Vec::with_capacity(block.rows));
                table.walk(block, |_, _, row| {
                    push(&mut part.0, row, column);
                    part.1.push(hash(row));
                })?;
                Ok(part)
            },
            |part| {
                ids.append(&part.0);
                hashes.extend(part.1);
                Ok(())
            },
        )?;

        // Sorted hashes take a quarter of a set's memory, and a false alarm costs only a note.
        let mut sorted = hashes.clone();
        sorted.sort_unstable();
        let repeated = || {
            sorted
                .windows(2)
                .find(|pair| pair[0] == pair[1])
                .map(|pair| pair[0])
        };
        let empty = Some(hasher.hash_one("")).filter(|empty| sorted.binary_search(empty).is_ok());
        if let Some(row) = empty
            .or_else(repeated)
            .and_then(|bad| hashes.iter().position(|&hash| hash == bad))
        {
            let id = table.inspect(row, |_, row| row.shown(&row.written(column)).to_owned())?;
            notes.push(Note::AmbiguousId(id));
        }
        Ok(Some(ids))
    }
}
