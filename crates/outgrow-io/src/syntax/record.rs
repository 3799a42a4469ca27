//! Splitting delimited text into records and cells.
//!
//! It is ours because the `csv` crate accepts any quotes, so that a stray one swallows the following
//! rows without a word, and does not tell which cells were quoted, which the output repeats.

use bumpalo::Bump;
use memchr::{memchr, memchr3};

use crate::cell::Cell;
use crate::error::{Error, ErrorKind};
use crate::limits::MAX_COLUMNS;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Dialect {
    /// An ASCII character.
    pub(crate) separator: u8,
    pub(crate) quoting: bool,
}

/// The number of cells up to the last one that holds something.
pub(crate) fn filled_width(record: &[Cell<'_>]) -> usize {
    let last = record
        .iter()
        .rposition(|cell| !cell.text().trim().is_empty());
    last.map_or(0, |last| last + 1)
}

impl Dialect {
    /// Splits the record at the start of `text`, and returns its length with its line end.
    /// `None` if it may go on beyond `text`, which cannot happen `at_end`.
    pub(crate) fn split<'a>(
        self,
        text: &'a str,
        at_end: bool,
        record: &mut Vec<Cell<'a>>,
        arena: &'a Bump,
    ) -> Result<Option<usize>, Error> {
        record.clear();
        let mut rest = text;
        while record.len() < MAX_COLUMNS {
            let len = memchr3(self.separator, b'\n', b'\r', rest.as_bytes()).unwrap_or(rest.len());
            let (mut cell, mut after) = (Cell::Field(&rest[..len]), &rest[len..]);
            if let Some(opened) = rest
                .trim_start_matches(' ')
                .strip_prefix('"')
                .filter(|_| self.quoting)
            {
                let Some(close) = closing_quote(opened.as_bytes()) else {
                    return if at_end { Err(unclosed()) } else { Ok(None) };
                };
                let (inner, closed) = (
                    &opened[..close],
                    opened[close + 1..].trim_start_matches(' '),
                );
                // Quotes that do not enclose the whole cell, as in `"Big" Apple`, are part of it.
                if closed.is_empty() || closed.starts_with([self.separator.into(), '\n', '\r']) {
                    after = closed;
                    cell = Cell::Quoted(match inner.contains('"') {
                        true => arena.alloc_str(&inner.replace("\"\"", "\"")),
                        false => inner,
                    });
                } else if inner.contains(['\n', '\r']) {
                    return Err(unclosed());
                }
            }
            record.push(cell);
            let end = text.len() - after.len();
            match after.as_bytes() {
                [] | [b'\r'] => return Ok(at_end.then_some(text.len())),
                [b'\r', b'\n', ..] => return Ok(Some(end + 2)),
                [b'\r' | b'\n', ..] => return Ok(Some(end + 1)),
                _ => rest = &after[1..],
            }
        }
        let cause = format!("the row has more than the limit of {MAX_COLUMNS} columns");
        Err(Error::new(ErrorKind::Limit, cause))
    }
}

/// The first quote that is not doubled.
fn closing_quote(bytes: &[u8]) -> Option<usize> {
    let mut at = memchr(b'"', bytes)?;
    while bytes.get(at + 1) == Some(&b'"') {
        at += 2 + memchr(b'"', &bytes[at + 2..])?;
    }
    Some(at)
}

fn unclosed() -> Error {
    Error::syntax(
        "a quote opens a cell and is not closed at its end; \
         put a cell with quotes in quotes itself, and double the inner ones",
    )
}
