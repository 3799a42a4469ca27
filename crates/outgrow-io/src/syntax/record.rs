//! Splitting delimited text into records and fields.
//!
//! A line without quotes is cut at its separators and borrows its fields. Quoted fields go through
//! `csv-core`, which accepts anything; what it read is then checked, because a stray quote would
//! otherwise swallow the following rows without a word.

use std::borrow::Cow;

use csv_core::ReadFieldResult;
use memchr::{memchr2, memchr3};

use crate::error::{Error, ErrorKind};
use crate::limits::MAX_COLUMNS;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Dialect {
    /// An ASCII character.
    pub(crate) separator: u8,
    pub(crate) quoting: bool,
}

#[derive(Debug)]
pub(crate) struct Field<'a> {
    pub(crate) text: Cow<'a, str>,
    pub(crate) quoted: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Record<'a> {
    pub(crate) fields: Vec<Field<'a>>,
}

impl Record<'_> {
    /// The number of fields up to the last one that holds something.
    pub(crate) fn filled_width(&self) -> usize {
        self.fields
            .iter()
            .rposition(|field| !field.text.trim().is_empty())
            .map_or(0, |last| last + 1)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.fields
            .iter()
            .all(|field| field.text.trim_start().is_empty())
    }
}

pub(crate) struct Splitter {
    dialect: Dialect,
    /// Built at the first quote, since that takes as long as splitting a hundred lines.
    reader: Option<csv_core::Reader>,
    unquoted: Vec<u8>,
}

impl Splitter {
    pub(crate) fn new(dialect: Dialect) -> Self {
        Self {
            dialect,
            reader: None,
            unquoted: Vec::new(),
        }
    }

    /// Splits the record at the start of `text`, and returns its length with its line end.
    /// `None` if it may go on beyond `text`, which cannot happen `at_end`.
    #[inline]
    pub(crate) fn split<'a>(
        &mut self,
        text: &'a str,
        at_end: bool,
        record: &mut Record<'a>,
    ) -> Result<Option<usize>, Error> {
        record.fields.clear();
        let bytes = text.as_bytes();
        let stop = if self.dialect.quoting {
            memchr3(b'\n', b'\r', b'"', bytes)
        } else {
            memchr2(b'\n', b'\r', bytes)
        };
        let end = if stop.is_some_and(|stop| bytes[stop] == b'"') {
            match self.split_quoted(text, at_end, record)? {
                Some(end) => end,
                None => return Ok(None),
            }
        } else {
            let line = &text[..stop.unwrap_or(text.len())];

            line.split(char::from(self.dialect.separator))
                .for_each(|cell| push(record, cell.into(), false));
            line.len()
        };
        if record.fields.len() > MAX_COLUMNS {
            let cause = format!("the row has more than the limit of {MAX_COLUMNS} columns");
            return Err(Error::new(ErrorKind::Limit, cause));
        }
        Ok(match bytes[end..] {
            [] | [b'\r'] => at_end.then_some(text.len()),
            [b'\r', b'\n', ..] => Some(end + 2),
            _ => Some(end + 1),
        })
    }

    /// Returns where the record's line end starts.
    fn split_quoted<'a>(
        &mut self,
        text: &'a str,
        at_end: bool,
        record: &mut Record<'a>,
    ) -> Result<Option<usize>, Error> {
        let separator = self.dialect.separator;
        let mut start = 0;
        loop {
            let rest = &text[start..];
            let opened = rest.trim_start_matches(' ');
            let mut end = None;
            if opened.starts_with('"') {
                let Some(len) = self.read_field(opened.as_bytes(), at_end)? else {
                    return Ok(None);
                };
                if let Some(content) = self.content(&opened[..len]) {
                    push(record, content, true);
                    end = Some(text.len() - opened.len() + len);
                } else if opened[..len].contains(['\n', '\r']) {
                    return Err(unclosed());
                }
            }
            // Quotes that do not enclose the whole field, as in `"Big" Apple`, are part of it.
            let end = end.unwrap_or_else(|| {
                let len = memchr3(separator, b'\n', b'\r', rest.as_bytes()).unwrap_or(rest.len());
                push(record, rest[..len].into(), false);
                start + len
            });
            if text.as_bytes().get(end) != Some(&separator) || record.fields.len() > MAX_COLUMNS {
                return Ok(Some(end));
            }
            start = end + 1;
        }
    }

    /// Reads the field that opens with a quote into `self.unquoted`, and returns its length.
    fn read_field(&mut self, bytes: &[u8], at_end: bool) -> Result<Option<usize>, Error> {
        let separator = self.dialect.separator;
        let build = || csv_core::ReaderBuilder::new().delimiter(separator).build();
        let reader = self.reader.get_or_insert_with(build);
        reader.reset();
        self.unquoted.clear();
        let mut buffer = [0; 128];
        let mut len = 0;
        while len < bytes.len() {
            let (result, read, written) = reader.read_field(&bytes[len..], &mut buffer);
            self.unquoted.extend_from_slice(&buffer[..written]);
            len += read;
            if let ReadFieldResult::Field { .. } = result {
                return Ok(Some(len - 1));
            }
        }
        match reader.read_field(b"\n", &mut buffer).0 {
            _ if !at_end => Ok(None),
            ReadFieldResult::Field { .. } => Ok(Some(len)),
            _ => Err(unclosed()),
        }
    }

    /// The content of the field just read, if its quotes enclose it and inner ones are doubled.
    fn content<'a>(&self, written: &'a str) -> Option<Cow<'a, str>> {
        let field = written.trim_end_matches(' ');
        let inner = field.strip_prefix('"')?.strip_suffix('"')?;
        let unquoted = &self.unquoted[..self
            .unquoted
            .len()
            .checked_sub(written.len() - field.len())?];
        let quotes = unquoted.iter().filter(|&&byte| byte == b'"').count();
        (unquoted.len() + quotes == inner.len()).then(|| match quotes {
            0 => inner.into(),
            _ => String::from_utf8_lossy(unquoted).into_owned().into(),
        })
    }
}

/// Stops one field past the limit, which the caller then reports.
#[inline]
fn push<'a>(record: &mut Record<'a>, text: Cow<'a, str>, quoted: bool) {
    if record.fields.len() <= MAX_COLUMNS {
        record.fields.push(Field { text, quoted });
    }
}

fn unclosed() -> Error {
    Error::syntax(
        "a quote opens a cell and is not closed at its end; \
         put a cell with quotes in quotes itself, and double the inner ones",
    )
}
