//! The later passes over a text: its blocks of whole rows, each read again on its own.
//!
//! A block's checksum shows that it is still the text that the first pass checked.

use std::sync::OnceLock;

use crate::dataset::{Reader, Schema, Visit};
use crate::error::{Error, Place};
use crate::input::Store;
use crate::memory::reserved;
use crate::syntax::lines::count_lines;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Block {
    pub(super) offset: u64,
    pub(super) len: usize,
    pub(super) checksum: u32,
    pub(super) first_line: u64,
    pub(super) first_row: usize,
    pub(super) rows: usize,
}

/// How the text of a block falls into rows.
pub(super) trait Grammar: Send + Sync {
    /// As [`Reader::scan`].
    fn scan(&self, text: &str, wanted: &[usize], visit: &mut Visit<'_>) -> Result<(), Error>;

    /// The offset of each row.
    fn offsets(&self, text: &str) -> Result<Vec<usize>, Error>;

    /// What a row is called, if its line alone may not find it.
    fn noun(&self) -> Option<&'static str>;
}

/// The outcome of the first pass.
pub(super) struct Index {
    pub(super) schema: Schema,
    pub(super) blocks: Vec<Block>,
    pub(super) grammar: Box<dyn Grammar>,
}

pub(super) fn row_counts(blocks: &[Block]) -> Vec<usize> {
    blocks.iter().map(|block| block.rows).collect()
}

pub(super) struct Blocks {
    store: Store,
    blocks: Vec<Block>,
    grammar: Box<dyn Grammar>,
    /// Kept for the blocks that were asked about, since a report may name thousands of rows.
    lines: Vec<OnceLock<Vec<u64>>>,
}

impl Blocks {
    pub(super) fn new(store: Store, blocks: Vec<Block>, grammar: Box<dyn Grammar>) -> Self {
        Self {
            store,
            lines: vec![OnceLock::new(); blocks.len()],
            blocks,
            grammar,
        }
    }

    /// The line on which each row of a block starts.
    fn lines(&self, block: usize) -> Result<&[u64], Error> {
        let (known, block) = (&self.lines[block], &self.blocks[block]);
        if let Some(lines) = known.get() {
            return Ok(lines);
        }
        let lines = self.with_text(block, |text| {
            let (mut line, mut start) = (block.first_line, 0);
            let next = |offset| {
                line += count_lines(&text.as_bytes()[start..offset]);
                start = offset;
                line
            };
            Ok(self.grammar.offsets(text)?.into_iter().map(next).collect())
        })?;
        Ok(known.get_or_init(|| lines))
    }

    fn with_text<T>(
        &self,
        block: &Block,
        look: impl FnOnce(&str) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let mut bytes = reserved(block.len)?;
        bytes.resize(block.len, 0);
        let read = self.store.read_at(block.offset, &mut bytes);
        match (read, simdutf8::basic::from_utf8(&bytes)) {
            (Ok(()), Ok(text)) if crc32fast::hash(&bytes) == block.checksum => look(text),
            (Err(error), _) if error.kind() != std::io::ErrorKind::UnexpectedEof => {
                Err(error.into())
            }
            _ => Err(Error::changed()),
        }
    }
}

impl Reader for Blocks {
    fn scan(&self, block: usize, wanted: &[usize], visit: &mut Visit<'_>) -> Result<(), Error> {
        self.with_text(&self.blocks[block], |text| {
            self.grammar.scan(text, wanted, visit)
        })
    }

    fn place(&self, block: usize, row: usize) -> Result<Place, Error> {
        let line = self.lines(block)?.get(row - self.blocks[block].first_row);
        let place = self.grammar.noun().map(|noun| Place::item(noun, row));
        Ok(Place {
            line: Some(*line.ok_or_else(Error::changed)?),
            ..place.unwrap_or_default()
        })
    }
}
