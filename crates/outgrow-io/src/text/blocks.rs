//! The later passes over a text: its blocks of whole rows, each read again on its own.
//!
//! A block's checksum shows that it is still the text that the first pass checked.

use std::io::{self, SeekFrom};
use std::sync::{Mutex, OnceLock, PoisonError};

use bumpalo::Bump;

use crate::dataset::{Reader, Schema, Visit};
use crate::error::{Error, Place};
use crate::input::Store;
use crate::row::Row;
use crate::syntax::lines::count_lines;

#[derive(Debug, Default)]
pub(super) struct Block {
    pub(super) offset: u64,
    pub(super) len: usize,
    pub(super) checksum: u32,
    pub(super) first_line: u64,
    pub(super) first_row: usize,
    pub(super) rows: usize,
    /// The line of each row, kept once it is asked for, since a report may name thousands.
    pub(super) lines: OnceLock<Vec<u64>>,
}

/// Gets each row with its offset.
pub(super) type VisitAt<'v, 'a> = dyn FnMut(usize, &mut Row<'a>) -> Result<(), Error> + 'v;

/// How the text of a block falls into rows.
pub(super) trait Grammar: Send + Sync {
    /// As [`Reader::scan`].
    fn scan<'a>(
        &self,
        text: &'a str,
        wanted: &[usize],
        arena: &'a Bump,
        visit: &mut VisitAt<'_, 'a>,
    ) -> Result<(), Error>;

    /// What a row is called, if its line alone may not find it.
    fn noun(&self) -> Option<&'static str> {
        None
    }
}

/// The outcome of the first pass, but for the blocks, which its window has.
pub(super) type Index = (Schema, Box<dyn Grammar>);

pub(super) struct Blocks {
    pub(super) store: Mutex<Box<dyn Store>>,
    pub(super) blocks: Vec<Block>,
    pub(super) grammar: Box<dyn Grammar>,
}

impl Blocks {
    fn text<'a>(&self, block: &Block, arena: &'a Bump) -> Result<&'a str, Error> {
        let bytes = arena.alloc_slice_fill_copy(block.len, 0);
        let mut store = self.store.lock().unwrap_or_else(PoisonError::into_inner);
        let read =
            (store.seek(SeekFrom::Start(block.offset))).and_then(|_| store.read_exact(bytes));
        drop(store);
        match (read, simdutf8::basic::from_utf8(bytes)) {
            (Ok(()), Ok(text)) if crc32fast::hash(text.as_bytes()) == block.checksum => Ok(text),
            (Err(error), _) if error.kind() != io::ErrorKind::UnexpectedEof => Err(error.into()),
            _ => Err(Error::changed()),
        }
    }
}

impl Reader for Blocks {
    fn scan<'a>(
        &'a self,
        block: usize,
        wanted: &[usize],
        arena: &'a Bump,
        visit: &mut Visit<'_, 'a>,
    ) -> Result<(), Error> {
        let text = self.text(&self.blocks[block], arena)?;
        (self.grammar).scan(text, wanted, arena, &mut |_, row| visit(row))
    }

    fn place(&self, block: usize, row: usize) -> Result<Place, Error> {
        let (block, arena) = (&self.blocks[block], Bump::new());
        if block.lines.get().is_none() {
            let (text, mut lines) = (self.text(block, &arena)?, Vec::new());
            let (mut line, mut start) = (block.first_line, 0);
            self.grammar.scan(text, &[], &arena, &mut |offset, _| {
                line +=
                    count_lines(&text.as_bytes()[std::mem::replace(&mut start, offset)..offset]);
                lines.push(line);
                Ok(())
            })?;
            block.lines.get_or_init(|| lines);
        }
        let place = self.grammar.noun().map(|noun| Place::item(noun, row));
        Ok(Place {
            line: block
                .lines
                .get()
                .and_then(|lines| lines.get(row - block.first_row).copied()),
            ..place.unwrap_or_default()
        })
    }
}
