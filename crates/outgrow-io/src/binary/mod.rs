//! Telling formats apart by their first bytes. Each binary one is behind a Cargo feature, and one
//! that is off is refused by name.

// What the formats share is compiled whichever of them are on.
#![allow(dead_code)]

#[cfg(feature = "zip")]
mod archive;
#[cfg(feature = "flatgeobuf")]
mod flatgeobuf;
#[cfg(feature = "geopackage")]
mod geopackage;
mod layers;
#[cfg(feature = "parquet")]
mod parquet;
mod positions;
mod scalars;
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
use crate::options::ReadOptions;

/// The first bytes of the files that are no text, and what to say of one that cannot be read.
const SIGNATURES: [(&[u8], &str); 13] = [
    (b"PAR1\x15", "Parquet; convert it to CSV or GeoJSON"),
    (b"fgb\x03fgb", "FlatGeobuf; convert it to GeoJSON"),
    (b"SQLite format 3\0", "a GeoPackage; convert it to GeoJSON"),
    (b"\0\0\x27\x0a", "a shapefile; convert it to GeoJSON"),
    (b"PK\x03\x04", "a zip archive or a workbook; save it as CSV"),
    (b"PK\x05\x06", "an empty zip archive"),
    (b"PARE\x15", "an encrypted Parquet file; decrypt it"),
    (b"ARROW1\0", "Arrow or Feather; convert it to Parquet"),
    (b"PMTiles\x03", "an archive of tiles, which can't be read"),
    (
        b"\xd0\xcf\x11\xe0",
        "an old or locked Excel workbook; save it as CSV",
    ),
    (b"\x28\xb5\x2f\xfd", "compressed with zstd; decompress it"),
    (b"\xfd7zXZ\0", "compressed with xz; decompress it"),
    (b"BZh91AY&SY", "compressed with bzip2; decompress it"),
];

const KML: &str = "KML; convert it with: ogr2ogr out.geojson FILE";

pub(crate) fn open(mut input: Input<'_>, options: &ReadOptions) -> Result<Dataset, Error> {
    let head = input.head(1024)?;
    let found = SIGNATURES.iter().find(|(start, _)| head.starts_with(start));
    match found.map_or(&b""[..], |&(start, _)| start) {
        #[cfg(feature = "parquet")]
        b"PAR1\x15" => parquet::open(input.into_file()?),
        #[cfg(feature = "flatgeobuf")]
        b"fgb\x03fgb" => flatgeobuf::open(input.into_file()?),
        #[cfg(feature = "geopackage")]
        b"SQLite format 3\0" => geopackage::open(input.into_file()?, options),
        #[cfg(feature = "shapefile")]
        b"\0\0\x27\x0a" => shapefile::open_loose(&input, options),
        #[cfg(feature = "zip")]
        b"PK\x03\x04" => archive::open(input, options),
        _ => match found.map(|&(_, advice)| advice).or_else(|| markup(&head)) {
            Some(advice) => Err(Error::syntax(format!("the file is {advice}"))),
            None => crate::text::open(input, options),
        },
    }
}

/// What to say of a file that starts like XML.
fn markup(head: &[u8]) -> Option<&'static str> {
    let text = String::from_utf8_lossy(head);
    let text = text.trim_start_matches('\u{feff}').trim_start();
    match text.starts_with('<') {
        true if text.contains("<gpx") => {
            Some("GPX; convert it with: ogr2ogr out.geojson FILE waypoints")
        }
        true if text.contains("<kml") => Some(KML),
        _ => (text.starts_with("<?xml")).then_some("XML; convert it to CSV or GeoJSON"),
    }
}

#[allow(unused_variables, reason = "both formats may be off")]
pub(crate) fn write(export: &Export<'_>, out: &mut dyn Write) -> Result<(), Error> {
    match export.format {
        #[cfg(feature = "parquet")]
        crate::format::Format::Parquet => parquet::write(export, out),
        #[cfg(feature = "flatgeobuf")]
        crate::format::Format::FlatGeobuf => flatgeobuf::write(export, out),
        format => Err(Error::syntax(format!("this build cannot write {format}"))),
    }
}
