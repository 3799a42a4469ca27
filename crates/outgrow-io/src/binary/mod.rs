//! The binary formats, each behind a Cargo feature. One that is off is refused by name.
//!
//! No size that a file declares is believed before it has been checked against the file's length or
//! a limit, and what a library will allocate on a file's word is reserved first, where that can fail.

// What the formats share is compiled whichever of them are on.
#![allow(dead_code)]

#[cfg(feature = "zip")]
mod archive;
mod cells;
#[cfg(feature = "flatgeobuf")]
mod flatgeobuf;
#[cfg(feature = "geopackage")]
mod geopackage;
mod layers;
mod panics;
#[cfg(feature = "parquet")]
mod parquet;
mod positions;
#[cfg(feature = "shapefile")]
mod shapefile;
mod shared_file;
#[cfg(feature = "xlsx")]
mod xlsx;

use std::io::Write;

use crate::dataset::Dataset;
use crate::error::Error;
use crate::export::Export;
use crate::input::Input;
use crate::note::Note;
use crate::options::ReadOptions;

#[derive(Clone, Copy)]
enum Container {
    Parquet,
    FlatGeobuf,
    GeoPackage,
    Shapefile,
    Zip,
    Unsupported,
}

/// The first bytes of each kind of file, and what to say if it cannot be read.
const SIGNATURES: [(&[u8], Container, &str); 13] = [
    (
        b"PAR1\x15",
        Container::Parquet,
        "a Parquet file; convert it to CSV or GeoJSON",
    ),
    (
        b"fgb\x03fgb",
        Container::FlatGeobuf,
        "a FlatGeobuf file; convert it to CSV or GeoJSON",
    ),
    (
        b"SQLite format 3\0",
        Container::GeoPackage,
        "a GeoPackage or SQLite file; convert it to CSV or GeoJSON",
    ),
    (
        b"\0\0\x27\x0a",
        Container::Shapefile,
        "a shapefile; convert it to CSV or GeoJSON",
    ),
    (
        b"PK\x03\x04",
        Container::Zip,
        "a zip archive or an Excel workbook; unzip it, or save it as CSV",
    ),
    (
        b"PK\x05\x06",
        Container::Unsupported,
        "an empty zip archive",
    ),
    (
        b"PARE\x15",
        Container::Unsupported,
        "an encrypted Parquet file; decrypt it",
    ),
    (
        b"ARROW1\0",
        Container::Unsupported,
        "an Arrow or Feather file; convert it to Parquet or CSV",
    ),
    (
        b"\xd0\xcf\x11\xe0",
        Container::Unsupported,
        "an Excel workbook of the old kind, or with a password; save it as CSV",
    ),
    (
        b"\x28\xb5\x2f\xfd",
        Container::Unsupported,
        "compressed with zstd; decompress it",
    ),
    (
        b"\xfd7zXZ\0",
        Container::Unsupported,
        "compressed with xz; decompress it",
    ),
    (
        b"BZh91AY&SY",
        Container::Unsupported,
        "compressed with bzip2; decompress it",
    ),
    (
        b"<?xml",
        Container::Unsupported,
        "XML; convert it to CSV or GeoJSON",
    ),
];

fn identify(head: &[u8]) -> Option<(Container, &'static str)> {
    let found = SIGNATURES
        .iter()
        .find(|(start, ..)| head.starts_with(start));
    found.map(|&(_, container, advice)| (container, advice))
}

/// Whether a file that starts with these 16 bytes is for [`open`].
pub(crate) fn recognises(head: &[u8]) -> bool {
    identify(head).is_some()
}

pub(crate) fn open(mut input: Input<'_>, options: &ReadOptions) -> Result<Dataset, Error> {
    let Some((container, advice)) = identify(&input.head(16)?) else {
        return crate::text::open(input, options);
    };
    match container {
        #[cfg(feature = "parquet")]
        Container::Parquet => parquet::open(input.into_file()?),
        #[cfg(feature = "flatgeobuf")]
        Container::FlatGeobuf => flatgeobuf::open(input.into_file()?),
        #[cfg(feature = "geopackage")]
        Container::GeoPackage => geopackage::open(input.into_file()?, options),
        #[cfg(feature = "shapefile")]
        Container::Shapefile => shapefile::open_loose(&input, options),
        #[cfg(feature = "zip")]
        Container::Zip => archive::open(input, options, open),
        _ => Err(Error::syntax(format!("the file is {advice}"))),
    }
}

#[allow(unused_variables, reason = "both formats may be off")]
pub(crate) fn write(export: &Export<'_>, out: &mut dyn Write) -> Result<Vec<Note>, Error> {
    match export.format {
        #[cfg(feature = "parquet")]
        crate::format::Format::Parquet => parquet::write(export, out),
        #[cfg(feature = "flatgeobuf")]
        crate::format::Format::FlatGeobuf => flatgeobuf::write(export, out),
        format => Err(Error::syntax(format!("this build cannot write {format}"))),
    }
}
