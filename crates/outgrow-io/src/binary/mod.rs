//! The formats that are not text, told apart by their first bytes.

use std::io::Write;

use crate::dataset::Dataset;
use crate::error::Error;
use crate::export::Export;
use crate::input::Input;
use crate::note::Note;
use crate::options::ReadOptions;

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

fn foreign(head: &[u8]) -> Option<&'static str> {
    FOREIGN
        .iter()
        .find(|(magic, _)| head.starts_with(magic))
        .map(|&(_, what)| what)
}

/// Whether a file that starts with these 16 bytes is for [`open`].
pub(crate) fn recognises(head: &[u8]) -> bool {
    foreign(head).is_some()
}

pub(crate) fn open(mut input: Input<'_>, _options: &ReadOptions) -> Result<Dataset, Error> {
    Err(Error::syntax(format!(
        "the file is {}",
        foreign(&input.head(16)?).unwrap_or("not a table")
    )))
}

pub(crate) fn write(export: &Export<'_>, _out: &mut dyn Write) -> Result<Vec<Note>, Error> {
    Err(Error::syntax(format!(
        "this build cannot write {}",
        export.format
    )))
}
