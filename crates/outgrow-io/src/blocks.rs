//! The later passes over a file: its blocks of whole rows, read again and handled in parallel.
//!
//! A block's checksum shows that it is still the text that the first pass checked. Results are
//! delivered in file order, a wave of blocks at a time, so memory does not grow with the file.

use std::io::Read;
use std::sync::{Mutex, PoisonError};

use crate::Error;
use crate::source::Source;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Block {
    pub(crate) offset: u64,
    pub(crate) len: usize,
    pub(crate) checksum: u32,
    pub(crate) first_line: u64,
    pub(crate) first_row: usize,
    pub(crate) rows: usize,
}

pub(crate) struct Blocks {
    source: Mutex<Source>,
    blocks: Vec<Block>,
}

impl Blocks {
    pub(crate) fn new(source: Source, blocks: Vec<Block>) -> Self {
        Self {
            source: Mutex::new(source),
            blocks,
        }
    }

    pub(crate) fn rows(&self) -> usize {
        self.blocks
            .last()
            .map_or(0, |block| block.first_row + block.rows)
    }

    pub(crate) fn holding(&self, row: usize) -> Option<&Block> {
        self.blocks.get(
            self.blocks
                .partition_point(|block| block.first_row + block.rows <= row),
        )
    }

    pub(crate) fn with_text<T>(
        &self,
        block: &Block,
        visit: impl FnOnce(&str) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let mut bytes = Vec::with_capacity(block.len);
        {
            let mut source = self.source.lock().unwrap_or_else(PoisonError::into_inner);
            source.return_to(block.offset)?;
            source
                .by_ref()
                .take(block.len as u64)
                .read_to_end(&mut bytes)?;
        }
        match simdutf8::basic::from_utf8(&bytes) {
            Ok(text) if crc32fast::hash(&bytes) == block.checksum => visit(text),
            _ => Err(Error::changed()),
        }
    }

    /// Hands `consume` the result of `produce` for each block, in order.
    #[cfg(feature = "parallel")]
    pub(crate) fn scan<T: Send>(
        &self,
        produce: impl Fn(&Block) -> Result<T, Error> + Sync,
        mut consume: impl FnMut(T) -> Result<(), Error>,
    ) -> Result<(), Error> {
        use rayon::prelude::*;

        let mut ready: Vec<Result<T, Error>> = Vec::new();
        for wave in self.blocks.chunks(8 * rayon::current_num_threads()) {
            let previous = std::mem::take(&mut ready);
            rayon::in_place_scope(|scope| {
                scope.spawn(|_| ready = wave.par_iter().with_max_len(1).map(&produce).collect());
                previous.into_iter().try_for_each(|result| consume(result?))
            })?;
        }
        ready.into_iter().try_for_each(|result| consume(result?))
    }

    #[cfg(not(feature = "parallel"))]
    pub(crate) fn scan<T: Send>(
        &self,
        produce: impl Fn(&Block) -> Result<T, Error> + Sync,
        mut consume: impl FnMut(T) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.blocks
            .iter()
            .try_for_each(|block| consume(produce(block)?))
    }
}
