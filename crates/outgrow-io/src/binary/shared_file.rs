//! A file that several threads read at offsets of their own, and its division into blocks.

use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, PoisonError};

use crate::error::{Error, ErrorKind};
use crate::input::OnDisk;
use crate::limits::MAX_RECORD_BYTES;

#[derive(Clone)]
pub(super) struct SharedFile {
    disk: Arc<Mutex<OnDisk>>,
    pub(super) len: u64,
}

impl SharedFile {
    pub(super) fn new(disk: OnDisk) -> io::Result<Self> {
        Ok(Self {
            len: disk.file.metadata()?.len(),
            disk: Arc::new(Mutex::new(disk)),
        })
    }

    /// Fails before it allocates if the file does not reach that far.
    pub(super) fn read(&self, offset: u64, len: usize) -> Result<Vec<u8>, Error> {
        if offset.saturating_add(len as u64) > self.len {
            return Err(cut_short());
        }
        let mut bytes = vec![0; len];
        self.from(offset)
            .read_exact(&mut bytes)
            .map_err(|error| match error.kind() {
                io::ErrorKind::UnexpectedEof => Error::changed(),
                _ => error.into(),
            })?;
        Ok(bytes)
    }

    /// It is not buffered.
    pub(super) fn from(&self, offset: u64) -> Stream {
        Stream {
            file: self.clone(),
            offset,
        }
    }
}

pub(super) fn cut_short() -> Error {
    Error::syntax("the file is damaged or cut short")
}

pub(super) fn too_large(what: &str) -> Error {
    let cause = format!("{what} is larger than {} MiB", MAX_RECORD_BYTES >> 20);
    Error::new(ErrorKind::Limit, cause)
}

/// Some decoders panic on damaged bytes. What `decode` has changed must not be used after an error.
pub(super) fn caught<T>(decode: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    catch_unwind(AssertUnwindSafe(decode)).unwrap_or_else(|_| Err(cut_short()))
}

pub(super) struct Stream {
    file: SharedFile,
    offset: u64,
}

impl Read for Stream {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut disk = (self.file.disk.lock()).unwrap_or_else(PoisonError::into_inner);
        disk.file.seek(SeekFrom::Start(self.offset))?;
        let len = disk.file.read(buffer)?;
        self.offset += len as u64;
        Ok(len)
    }
}

impl Seek for Stream {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let offset = match to {
            SeekFrom::Start(offset) => Some(offset),
            SeekFrom::Current(step) => self.offset.checked_add_signed(step),
            SeekFrom::End(step) => self.file.len.checked_add_signed(step),
        };
        self.offset = offset.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.offset)
    }
}

/// Rows that are read at once.
pub(super) struct Block<K> {
    pub(super) rows: Range<usize>,
    /// Where the first row is, in the format's terms.
    pub(super) start: K,
    pub(super) bytes: usize,
}

/// Adds a row to the last block, or starts another if that has a megabyte.
pub(super) fn add_row<K>(blocks: &mut Vec<Block<K>>, place: K, bytes: usize) {
    match blocks.last_mut() {
        Some(last) if last.bytes < 1 << 20 && last.rows.len() < 1 << 14 => {
            last.rows.end += 1;
            last.bytes += bytes;
        }
        last => {
            let row = last.map_or(0, |last| last.rows.end);
            blocks.push(Block {
                rows: row..row + 1,
                start: place,
                bytes,
            });
        }
    }
}

pub(super) fn row_counts<K>(blocks: &[Block<K>]) -> Vec<usize> {
    blocks.iter().map(|block| block.rows.len()).collect()
}

/// Splits off the next bytes.
#[inline]
pub(super) fn take<const N: usize>(rest: &mut &[u8]) -> Result<[u8; N], Error> {
    let (first, after) = rest.split_first_chunk().ok_or_else(cut_short)?;
    *rest = after;
    Ok(*first)
}
