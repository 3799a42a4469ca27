//! Bytes that can be read more than once.
//!
//! A table is read in several passes, so that its text need not stay in memory. A regular file
//! allows that as it is. A pipe or a decoder goes behind a [`Spool`], which keeps a copy of what
//! has been read so far. The copy grows only on demand, so endless input is refused at its first
//! fault and not after it has filled the disk.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;

use flate2::read::MultiGzDecoder;
use tempfile::SpooledTempFile;

use crate::Error;

/// A copy larger than this moves from memory to a temporary file.
const SPOOL_IN_MEMORY: usize = 64 << 20;

pub(crate) trait Reread: Read + Send {
    /// Goes back to an offset that has been read before.
    fn return_to(&mut self, offset: u64) -> io::Result<()>;
}

pub(crate) type Source = Box<dyn Reread>;

impl Reread for File {
    fn return_to(&mut self, offset: u64) -> io::Result<()> {
        self.seek(SeekFrom::Start(offset)).map(drop)
    }
}

struct Spool<R> {
    /// `None` after the end, since a terminal would wait for more if asked again.
    reader: Option<R>,
    copy: SpooledTempFile,
}

impl<R: Read> Read for Spool<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let copied = self.copy.read(buffer)?;
        let Some(reader) = self
            .reader
            .as_mut()
            .filter(|_| copied == 0 && !buffer.is_empty())
        else {
            return Ok(copied);
        };
        let fresh = reader.read(buffer)?;
        if fresh == 0 {
            self.reader = None;
        }
        self.copy.write_all(&buffer[..fresh]).map_err(|error| {
            let folder = tempfile::env::temp_dir();
            let cause = format!("cannot keep a copy in {}: {error}", folder.display());
            io::Error::new(error.kind(), cause)
        })?;
        Ok(fresh)
    }
}

impl<R: Read + Send> Reread for Spool<R> {
    fn return_to(&mut self, offset: u64) -> io::Result<()> {
        self.copy.seek(SeekFrom::Start(offset)).map(drop)
    }
}

pub(crate) fn spool(reader: impl Read + Send + 'static) -> Source {
    Box::new(Spool {
        reader: Some(reader),
        copy: SpooledTempFile::new(SPOOL_IN_MEMORY),
    })
}

pub(crate) fn open(path: &Path) -> io::Result<Source> {
    let file = File::open(path)?;
    Ok(if file.metadata()?.is_file() {
        Box::new(file)
    } else {
        spool(file)
    })
}

/// The first bytes of the source, which is left at its start.
pub(crate) fn head(source: &mut Source, bytes: u64) -> io::Result<Vec<u8>> {
    let mut head = Vec::new();
    source.return_to(0)?;
    source.take(bytes).read_to_end(&mut head)?;
    source.return_to(0)?;
    Ok(head)
}

/// Takes off gzip, and refuses by name the binary formats that tables often come in.
pub(crate) fn unpack(mut source: Source) -> Result<Source, Error> {
    const FOREIGN: [(&[u8], &str); 9] = [
        (
            b"PK\x03\x04",
            "a zip archive or an Excel workbook; unzip it, or save it as CSV",
        ),
        (b"\xd0\xcf\x11\xe0", "an Excel workbook; save it as CSV"),
        (b"PAR1\x15", "a Parquet file; convert it to CSV or GeoJSON"),
        (
            b"SQLite format 3\0",
            "a GeoPackage or SQLite file; convert it to CSV or GeoJSON",
        ),
        (b"\0\0\x27\x0a", "a shapefile; convert it to CSV or GeoJSON"),
        (b"\x28\xb5\x2f\xfd", "compressed with zstd; decompress it"),
        (b"\xfd7zXZ\0", "compressed with xz; decompress it"),
        (b"BZh91AY&SY", "compressed with bzip2; decompress it"),
        (b"<?xml", "XML; convert it to CSV or GeoJSON"),
    ];
    if head(&mut source, 2)? == b"\x1f\x8b" {
        source = spool(Gunzip(MultiGzDecoder::new(source)));
    }
    let head = head(&mut source, 16)?;
    match FOREIGN.iter().find(|(magic, _)| head.starts_with(magic)) {
        Some((_, what)) => Err(Error::syntax(format!("the file is {what}"))),
        None => Ok(source),
    }
}

/// Says that a fault lies in the compression, which the decoder's own messages do not.
struct Gunzip(MultiGzDecoder<Source>);

impl Read for Gunzip {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).map_err(|error| {
            io::Error::new(
                error.kind(),
                format!("the gzip data is damaged or cut short: {error}"),
            )
        })
    }
}
