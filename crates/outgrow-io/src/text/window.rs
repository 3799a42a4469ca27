//! The first pass over a file: a sliding window of checked UTF-8, cut into blocks of whole rows.
//!
//! A format's indexer looks at [`Window::rest`], asks for more with [`Window::extend`] when a
//! record runs past it, and reports each row that it finds. The window holds the open block and
//! one record, so its size is bounded by the limit on records.

use std::io::Read;

use super::blocks::Block;
use crate::error::{Error, ErrorKind};
use crate::limits::MAX_RECORD_BYTES;
use crate::syntax::lines::count_lines;

/// Small enough to stay in cache with its output, large enough to be worth a task.
const BLOCK_BYTES: usize = 128 << 10;

/// Rows can grow when written (short ones are filled up), so their number is capped too.
const BLOCK_ROWS: usize = 2048;

pub(super) struct Window<'a> {
    source: &'a mut dyn Read,
    at_end: bool,
    /// Bytes of a character that the last read cut in two.
    undecoded: Vec<u8>,
    text: String,
    /// Where the open block starts in `text`, and how far it has been scanned.
    start: usize,
    cursor: usize,
    open: Block,
    blocks: Vec<Block>,
}

impl<'a> Window<'a> {
    /// `source` is at its start.
    pub(super) fn new(source: &'a mut dyn Read) -> Result<Self, Error> {
        let mut window = Self {
            source,
            at_end: false,
            undecoded: Vec::new(),
            text: String::new(),
            start: 0,
            cursor: 0,
            open: Block {
                first_line: 1,
                ..Block::default()
            },
            blocks: Vec::new(),
        };
        window.extend()?;
        window.skip(window.rest().len() - window.rest().trim_start_matches('\u{feff}').len());
        Ok(window)
    }

    /// The text that has been read and not yet scanned.
    pub(super) fn rest(&self) -> &str {
        &self.text[self.cursor..]
    }

    /// Whether [`Self::rest`] reaches the end of the file.
    pub(super) fn at_end(&self) -> bool {
        self.at_end
    }

    /// The number of rows found so far.
    pub(super) fn rows(&self) -> usize {
        self.open.first_row + self.open.rows
    }

    /// The line of the byte at `offset` in [`Self::rest`].
    pub(super) fn line_at(&self, offset: usize) -> u64 {
        self.open.first_line + count_lines(&self.text.as_bytes()[self.start..self.cursor + offset])
    }

    /// Reads more. The rest doubles, so scanning a long record afresh each time is linear in all.
    pub(super) fn extend(&mut self) -> Result<(), Error> {
        let pending = self.rest().len();
        if pending > MAX_RECORD_BYTES {
            let cause = format!(
                "the record is longer than the limit of {} MiB; is a quote or a bracket left open?",
                MAX_RECORD_BYTES >> 20
            );
            return Err(Error::new(ErrorKind::Limit, cause).at_line(self.line_at(0)));
        }
        self.text.drain(..self.start);
        self.cursor -= std::mem::take(&mut self.start);

        let wanted = pending.max(BLOCK_BYTES).min(MAX_RECORD_BYTES + 4 - pending);
        self.undecoded.reserve(wanted);
        self.at_end = self
            .source
            .take(wanted as u64)
            .read_to_end(&mut self.undecoded)?
            < wanted;
        let (valid, flawed) = match simdutf8::compat::from_utf8(&self.undecoded) {
            Ok(text) => (text, false),
            Err(error) => (
                simdutf8::basic::from_utf8(&self.undecoded[..error.valid_up_to()]).unwrap_or(""),
                error.error_len().is_some() || self.at_end,
            ),
        };
        self.text.push_str(valid);
        self.undecoded.drain(..valid.len());
        if flawed {
            let cause = format!("the byte 0x{:02X} is not valid UTF-8", self.undecoded[0]);
            let line = self.line_at(self.rest().len());
            return Err(Error::new(ErrorKind::Encoding, cause).at_line(line));
        }
        Ok(())
    }

    /// Passes over the rows and gaps that a scan of [`Self::rest`] has found, as their lengths and
    /// whether each is a row.
    pub(super) fn take_all(&mut self, found: &mut Vec<(usize, bool)>) {
        for (bytes, is_row) in found.drain(..) {
            self.open.rows += usize::from(is_row);
            self.take_gap(bytes);
        }
    }

    /// Passes over what may stand between the rows of a block: empty lines, commas, spaces.
    pub(super) fn take_gap(&mut self, bytes: usize) {
        self.cursor += bytes;
        if self.cursor - self.start >= BLOCK_BYTES || self.open.rows >= BLOCK_ROWS {
            self.close_block();
        }
    }

    /// Passes over text that belongs in no block, such as a header.
    pub(super) fn skip(&mut self, bytes: usize) {
        self.close_block();
        self.cursor += bytes;
        self.close_block();
    }

    fn close_block(&mut self) {
        let bytes = &self.text.as_bytes()[self.start..self.cursor];
        let next = Block {
            offset: self.open.offset + bytes.len() as u64,
            first_row: self.rows(),
            first_line: self.line_at(0),
            ..Block::default()
        };
        let closed = std::mem::replace(&mut self.open, next);
        if closed.rows > 0 {
            self.blocks.push(Block {
                len: bytes.len(),
                checksum: crc32fast::hash(bytes),
                ..closed
            });
        }
        self.start = self.cursor;
    }

    pub(super) fn finish(mut self) -> Vec<Block> {
        self.close_block();
        self.blocks
    }
}
