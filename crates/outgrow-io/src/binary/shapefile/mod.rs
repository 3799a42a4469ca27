//! ESRI shapefiles: shapes in `.shp`, their places in `.shx`, attributes in `.dbf`, and the
//! coordinate system and the encoding in `.prj` and `.cpg`.
//!
//! Both layouts are a few fixed fields, read here because the crates for them allocate whatever a
//! record declares and round long integers. The place of each shape is kept: 16 bytes a row.

mod code_page;
mod dbase;
mod rings;
mod shapes;

use std::io::{BufReader, Read, Seek};
use std::path::Path;

use bumpalo::Bump;

use super::positions::add_geometry;
use super::shared_file::{
    Block, SharedFile, Stream, add_row, cut_short, row_counts, take, too_large,
};
use crate::cell::Cell;
use crate::dataset::{Dataset, Reader, Schema, Visit};
use crate::error::{Error, Place};
use crate::format::Format;
use crate::input::{Input, OnDisk};
use crate::limits::MAX_RECORD_BYTES;
use crate::note::Note;
use crate::options::ReadOptions;
use crate::row::Row;
use dbase::Attributes;

/// Bytes before the first record of `.shp` and of `.shx`.
const HEADER: u64 = 100;

#[derive(Clone, Copy)]
struct Record {
    /// Of the shape, after its number and length.
    offset: u64,
    len: u32,
    /// Among all records, those that are marked as deleted too.
    number: u32,
}

struct Shapefile {
    shapes: SharedFile,
    attributes: Attributes,
    records: Vec<Record>,
    blocks: Vec<Block<()>>,
}

/// Gives the file with this extension, in lower case, if there is one.
pub(super) type Parts<'a> = dyn FnMut(&str) -> Result<Option<OnDisk>, Error> + 'a;

pub(super) fn open_loose(input: &Input<'_>, options: &ReadOptions) -> Result<Dataset, Error> {
    let path = input.path.as_deref().ok_or_else(|| {
        Error::syntax("a shapefile is several files; give the path of its .shp, or a zip archive")
    })?;
    let is_index = path
        .extension()
        .is_some_and(|found| found.eq_ignore_ascii_case("shx"));
    let mut files = Vec::new();
    let mut dataset = open(options, &mut |extension| {
        let beside =
            [extension.to_owned(), extension.to_uppercase()].map(|end| path.with_extension(end));
        let found: Option<&Path> = match extension {
            "shp" if !is_index => Some(path),
            _ => beside.iter().map(Path::new).find(|path| path.is_file()),
        };
        files.extend(found.filter(|&found| found != path).map(Path::to_owned));
        let open = |path: &Path| {
            let disk = Input::open(path).and_then(Input::into_file);
            disk.map_err(|error| Error::from(error).in_file(&path.display().to_string()))
        };
        found.map(open).transpose()
    })?;
    dataset.schema.files = files;
    Ok(dataset)
}

pub(super) fn open(options: &ReadOptions, parts: &mut Parts<'_>) -> Result<Dataset, Error> {
    let mut part = |extension| Ok::<_, Error>(parts(extension)?.map(SharedFile::new).transpose()?);
    let missing =
        |extension| Error::syntax(format!("the shapefile's .{extension} file is missing"));
    let text = |file: SharedFile| {
        let bytes = file.read(0, file.len.min(1 << 16) as usize)?;
        Ok::<_, Error>(String::from_utf8_lossy(&bytes).into_owned())
    };
    let shapes = part("shp")?.ok_or_else(|| missing("shp"))?;
    let dbf = part("dbf")?.ok_or_else(|| missing("dbf"))?;
    let code_page = part("cpg")?.map(text).transpose()?;
    let crs = part("prj")?
        .map(text)
        .transpose()?
        .filter(|text| !text.trim().is_empty());
    let mut records = locate(&shapes, part("shx")?.as_ref())?;

    let (attributes, kept) = Attributes::open(dbf, code_page.as_deref(), options)?;
    if kept.len() != records.len() {
        let (shapes, rows) = (records.len(), kept.len());
        return Err(Error::syntax(format!(
            "the .shp file has {shapes} shapes, but the .dbf file has {rows} rows"
        )));
    }
    records.retain(|record| kept[record.number as usize]);
    let notes = Vec::from_iter(
        (records.len() < kept.len()).then(|| Note::DeletedRows(kept.len() - records.len())),
    );
    let mut blocks = Vec::new();
    for record in &records {
        add_row(&mut blocks, (), record.len as usize + attributes.record_len);
    }

    let mut fields = attributes.fields();
    add_geometry(&mut fields, are_flat_points(&records));
    let beyond = Some("the shapefile's own layout".into());
    let schema = Schema {
        crs,
        notes,
        beyond,
        ..Schema::new(Format::GeoJson, fields, row_counts(&blocks))
    };
    Ok(Dataset::new(
        schema,
        Shapefile {
            shapes,
            attributes,
            records,
            blocks,
        },
    ))
}

/// Nothing but a flat point fits in so short a record.
fn are_flat_points(records: &[Record]) -> bool {
    records.iter().all(|record| record.len <= 20)
}

/// Editing leaves gaps between shapes, which only the index knows of. Without one, there are none.
fn locate(shapes: &SharedFile, index: Option<&SharedFile>) -> Result<Vec<Record>, Error> {
    let listing = index.unwrap_or(shapes);
    let words = |bytes: [u8; 4]| 2 * u64::from(u32::from_be_bytes(bytes));
    let end = words(take(&mut &listing.read(24, 4)?[..])?);
    if end < HEADER || end > listing.len {
        return Err(cut_short());
    }
    let mut reader = BufReader::with_capacity(1 << 16, listing.from(HEADER));
    let (mut records, mut at, mut total) = (Vec::new(), HEADER, 0);
    while at < end {
        let placed = |error: Error| error.at(Place::item("feature", records.len()));
        let mut entry = [[0; 4]; 2];
        reader
            .read_exact(entry.as_flattened_mut())
            .map_err(|_| placed(cut_short()))?;
        let (offset, len) = (
            8 + if index.is_some() { words(entry[0]) } else { at },
            words(entry[1]),
        );
        at += 8;
        if index.is_none() {
            at += len;
            reader.seek_relative(len as i64)?;
        }
        total += len;
        if offset < HEADER || offset + len > shapes.len || total > shapes.len {
            return Err(placed(cut_short()));
        }
        if len > MAX_RECORD_BYTES as u64 {
            return Err(placed(too_large("the shape")));
        }
        records.push(Record {
            offset,
            len: len as u32,
            number: records.len() as u32,
        });
    }
    Ok(records)
}

impl Reader for Shapefile {
    fn scan<'a>(
        &'a self,
        block: usize,
        wanted: &[usize],
        arena: &'a Bump,
        visit: &mut Visit<'_, 'a>,
    ) -> Result<(), Error> {
        let (columns, geometry) =
            wanted.split_at(wanted.partition_point(|&at| at < self.attributes.width()));
        let [mut dbf, mut shp] =
            [&self.attributes.file, &self.shapes].map(|file| BufReader::new(file.from(0)));
        let mut cells = Row::default();
        for record in &self.records[self.blocks[block].rows.clone()] {
            cells.clear();
            let mut decode = || {
                if !columns.is_empty() {
                    let offset = self.attributes.offset(record.number);
                    let row = &read_at(&mut dbf, offset, self.attributes.record_len)?;
                    self.attributes.decode(row, columns, &mut cells, arena)?;
                }
                if let [column] = *geometry {
                    let shape =
                        shapes::decode(&read_at(&mut shp, record.offset, record.len as usize)?)?;
                    cells.set(column, Cell::of_geometry(shape.as_ref(), arena));
                }
                Ok::<_, Error>(())
            };
            decode().map_err(|error| error.at(Place::item("feature", record.number as usize)))?;
            visit(&mut cells)?;
        }
        Ok(())
    }

    fn place(&self, _block: usize, row: usize) -> Result<Place, Error> {
        Ok(Place::item("feature", self.records[row].number as usize))
    }
}

/// Records mostly follow each other, and then the buffer stays.
fn read_at(reader: &mut BufReader<Stream>, offset: u64, len: usize) -> Result<Vec<u8>, Error> {
    let (mut bytes, position) = (vec![0; len], reader.stream_position()?);
    reader.seek_relative(offset as i64 - position as i64)?;
    reader.read_exact(&mut bytes)?;
    Ok(bytes)
}
