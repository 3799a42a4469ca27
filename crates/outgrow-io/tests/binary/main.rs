//! The binary formats. `tests/gis/fixtures.py` in the repository writes the fixtures, with GDAL and pyarrow.

mod archives;
mod damage;
mod geometry;
mod parquet;
mod shapefiles;

use std::io::{Cursor, Read, Write};
use std::path::{Path, PathBuf};

use outgrow_io::{Error, Format, ReadOptions, Table, Writer};
use serde_json::Value;

fn path(fixture: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/binary/fixtures")
        .join(fixture)
}

fn bytes(fixture: &str) -> Vec<u8> {
    std::fs::read(path(fixture)).unwrap()
}

fn geopackage() -> Vec<u8> {
    let mut database = Vec::new();
    flate2::read::GzDecoder::new(&bytes("layers.gpkg.gz")[..])
        .read_to_end(&mut database)
        .unwrap();
    database
}

fn options() -> ReadOptions {
    ReadOptions::new()
}

fn open(fixture: &str) -> Table {
    Table::open(path(fixture), &options()).unwrap()
}

fn read(bytes: impl Into<Vec<u8>>, options: &ReadOptions) -> Result<Table, Error> {
    Table::from_reader("input", Cursor::new(bytes.into()), options)
}

fn written(writer: Writer<'_>) -> Vec<u8> {
    let mut out = Vec::new();
    writer.write(&mut out).unwrap();
    out
}

fn csv(table: &Table) -> String {
    String::from_utf8(written(Writer::new(table, Format::Csv))).unwrap()
}

fn features(table: &Table) -> Vec<Value> {
    let mut collection: Value =
        serde_json::from_slice(&written(Writer::new(table, Format::GeoJson))).unwrap();
    serde_json::from_value(collection["features"].take()).unwrap()
}

/// FlatGeobuf does not tell a null from a property that is not there.
fn present(table: &Table) -> Vec<Value> {
    let mut features = features(table);
    for properties in features
        .iter_mut()
        .filter_map(|own| own["properties"].as_object_mut())
    {
        properties.retain(|_, value| !value.is_null());
    }
    features
}

fn zipped(members: &[(&str, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in members {
        archive
            .start_file(*name, zip::write::SimpleFileOptions::default())
            .unwrap();
        archive.write_all(content.as_ref()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

const SHAPEFILE: [&str; 5] = [
    "polygons.shp",
    "polygons.shx",
    "polygons.dbf",
    "polygons.prj",
    "polygons.cpg",
];
