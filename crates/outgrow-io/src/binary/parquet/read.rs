//! Reading Parquet in blocks, each a row group or a part of a large one.

use std::io::BufReader;
use std::ops::Range;
use std::sync::Arc;

use arrow_schema::{DataType, FieldRef, TimeUnit};
use bumpalo::Bump;
use bytes::Bytes;
use parquet::arrow::ProjectionMask;
use parquet::arrow::arrow_reader::{
    ArrowReaderMetadata, ArrowReaderOptions, ParquetRecordBatchReaderBuilder,
};
use parquet::basic::{ConvertedType, LogicalType, Type as Physical};
use parquet::errors::ParquetError;
use parquet::file::metadata::{
    FileMetaData, PageIndexPolicy, ParquetMetaData, ParquetMetaDataReader,
};
use parquet::file::reader::{ChunkReader, Length};
use parquet::schema::types::ColumnDescPtr;

use super::arrays::{MEANING, cell_type, cells};
use super::geo;
use crate::binary::positions::is_flat_point;
use crate::binary::shared_file::{SharedFile, Stream, caught, cut_short};
use crate::cell::{Cell, Type};
use crate::dataset::{Dataset, Field, Reader, Schema, Visit};
use crate::error::{Error, ErrorKind, Place};
use crate::format::Format;
use crate::input::OnDisk;
use crate::limits::MAX_COLUMNS;
use crate::row::Row;

const BLOCK_ROWS: usize = 1 << 16;
const BLOCK_BYTES: u64 = 8 << 20;

/// The values in a column that any file may declare, and how many more for each of its bytes.
/// A run of equal values takes a few bytes however long it is.
const VALUES: [u64; 2] = [1 << 22, 64];

pub(super) struct ParquetFile {
    pub(super) file: SharedFile,
    pub(super) metadata: ArrowReaderMetadata,
    types: Vec<Type>,
    /// By column, the kind of a geometry that is not WKB.
    natives: Vec<Option<&'static str>>,
    /// Each with its row group, and its rows in that.
    pub(super) blocks: Vec<(usize, Range<usize>)>,
}

impl Length for SharedFile {
    fn len(&self) -> u64 {
        self.len
    }
}

impl ChunkReader for SharedFile {
    type T = BufReader<Stream>;

    fn get_read(&self, start: u64) -> Result<Self::T, ParquetError> {
        Ok(BufReader::new(self.from(start)))
    }

    fn get_bytes(&self, start: u64, length: usize) -> Result<Bytes, ParquetError> {
        let bytes = self.read(start, length).map(Bytes::from);
        bytes.map_err(|error| ParquetError::External(error.into()))
    }
}

pub(in crate::binary) fn open(disk: OnDisk) -> Result<Dataset, Error> {
    let file = SharedFile::new(disk)?;
    let metadata = caught(|| footer(&file).map_err(failure))?;
    let stored = metadata.metadata();
    check_counts(stored, file.len)?;
    let field = |own: &FieldRef| Field::new(own.name(), cell_type(own));
    let mut fields = Vec::from_iter(metadata.schema().fields().iter().map(field));
    let (natives, crs) = geo::recognise(stored.file_metadata(), &mut fields)?;
    let (types, blocks) = (fields.iter().map(|field| field.kind).collect(), cut(stored));
    let counts = blocks.iter().map(|(_, rows)| rows.len()).collect();
    let schema = Schema {
        crs,
        ..Schema::new(Format::Parquet, fields, counts)
    };
    Ok(Dataset::new(
        schema,
        ParquetFile {
            file,
            metadata,
            types,
            natives,
            blocks,
        },
    ))
}

/// The metadata without two slips of old writers, and with the Arrow types that [`cells`] knows.
fn footer(file: &SharedFile) -> Result<ArrowReaderMetadata, ParquetError> {
    let reader = ParquetMetaDataReader::new().with_page_index_policy(PageIndexPolicy::Optional);
    let stored = reader.parse_and_finish(file)?;
    let (old, mut groups) = (stored.file_metadata(), stored.row_groups().to_vec());
    for chunk in groups.iter_mut().flat_map(|group| group.columns_mut()) {
        if chunk.dictionary_page_offset() == Some(0) {
            *chunk = (chunk
                .clone()
                .into_builder()
                .set_dictionary_page_offset(None))
            .build()?;
        }
    }
    let rows = groups
        .iter()
        .map(|group| group.num_rows())
        .fold(0, i64::saturating_add);
    let (pairs, schema) = (old.key_value_metadata().cloned(), old.schema_descr_ptr());
    let whole = FileMetaData::new(old.version(), rows, None, pairs, schema.clone(), None);
    let mended = ParquetMetaData::new(whole, groups).into_builder();
    let mended = Arc::new(mended.set_page_index(stored.page_index().cloned()).build());

    let plain = parquet::arrow::parquet_to_arrow_schema(&schema, None)?;
    let mut leaves = schema.columns().iter();
    let fields = Vec::from_iter(
        plain
            .fields()
            .iter()
            .map(|field| hinted(field, &mut leaves)),
    );
    let options = ArrowReaderOptions::new().with_schema(arrow_schema::Schema::new(fields).into());
    ArrowReaderMetadata::try_new(mended, options)
}

/// Views do not copy a long value that a dictionary repeats, and microseconds reach the year 9999.
fn hinted(field: &FieldRef, leaves: &mut std::slice::Iter<'_, ColumnDescPtr>) -> FieldRef {
    let mut hint = (**field).clone();
    let kind = match field.data_type() {
        DataType::List(item) => DataType::List(hinted(item, leaves)),
        DataType::Map(entry, is_sorted) => DataType::Map(hinted(entry, leaves), *is_sorted),
        DataType::Struct(all) => {
            DataType::Struct(all.iter().map(|own| hinted(own, leaves)).collect())
        }
        plain => {
            let leaf = leaves.next().expect("each plain field is a leaf");
            let meaning = match (leaf.logical_type_ref(), leaf.converted_type()) {
                (Some(LogicalType::Geometry(_) | LogicalType::Geography(_)), _) => "wkb",
                (Some(LogicalType::Uuid), _) => "uuid",
                (_, ConvertedType::JSON) => "json",
                (_, ConvertedType::ENUM) => "text",
                _ => "",
            };
            hint.metadata_mut().insert(MEANING, meaning);
            match (plain, leaf.physical_type()) {
                (DataType::Utf8, _) => DataType::Utf8View,
                (DataType::Binary, _) => DataType::BinaryView,
                (_, Physical::INT96) => DataType::Timestamp(TimeUnit::Microsecond, None),
                _ => plain.clone(),
            }
        }
    };
    hint.with_data_type(kind).into()
}

fn check_counts(metadata: &ParquetMetaData, file_len: u64) -> Result<(), Error> {
    let width = metadata.file_metadata().schema_descr().num_columns();
    let mut values = vec![0_u64; width];
    for group in metadata.row_groups() {
        for (chunk, values) in group.columns().iter().zip(&mut values) {
            if !(0..=chunk.num_values()).contains(&group.num_rows()) || chunk.file_path().is_some()
            {
                return Err(cut_short());
            }
            *values = values.saturating_add(chunk.num_values() as u64);
        }
    }
    let cause = match values.into_iter().max().ok_or_else(cut_short)? {
        _ if width > MAX_COLUMNS => {
            format!("the file has more than the limit of {MAX_COLUMNS} columns")
        }
        most if most <= VALUES[0] + VALUES[1] * file_len => return Ok(()),
        most => format!("a column declares {most} values, out of all proportion to the file"),
    };
    Err(Error::new(ErrorKind::Limit, cause))
}

fn cut(metadata: &ParquetMetaData) -> Vec<(usize, Range<usize>)> {
    let mut blocks = Vec::new();
    for (group, declared) in metadata.row_groups().iter().enumerate() {
        let rows = declared.num_rows() as usize;
        let by_bytes = (declared.total_byte_size() as u64).div_ceil(BLOCK_BYTES);
        let parts = rows
            .div_ceil(BLOCK_ROWS)
            .max(by_bytes.min(rows as u64 / 64) as usize);
        let end = |part: usize| (rows as u64 * part as u64 / parts as u64) as usize;
        blocks.extend((0..parts).map(|part| (group, end(part)..end(part + 1))));
    }
    blocks
}

impl ParquetFile {
    /// The bytes that a block's values may come to. A dictionary can repeat a long one for nothing.
    /// The block has a share of its group's bytes, and perhaps all of the group's large values.
    fn allowance(&self, group: usize, rows: usize) -> usize {
        let group = self.metadata.metadata().row_group(group);
        let share = rows as f64 / group.num_rows() as f64;
        ((32 << 20) as f64 + group.compressed_size() as f64 * (16.0 + 1000.0 * share)) as usize
    }
}

impl Reader for ParquetFile {
    fn scan<'a>(
        &'a self,
        block: usize,
        wanted: &[usize],
        arena: &'a Bump,
        visit: &mut Visit<'_, 'a>,
    ) -> Result<(), Error> {
        let (group, rows) = self.blocks[block].clone();
        let mask = ProjectionMask::roots(self.metadata.parquet_schema(), wanted.iter().copied());
        let builder = ParquetRecordBatchReaderBuilder::new_with_metadata(
            self.file.clone(),
            self.metadata.clone(),
        )
        .with_projection(mask)
        .with_row_groups(vec![group])
        .with_offset(rows.start)
        .with_limit(rows.len());
        let mut batches = caught(|| builder.build().map_err(failure))?;
        let (mut allowance, mut row) = (self.allowance(group, rows.len()), Row::default());
        let mut index = self.blocks[..block]
            .iter()
            .map(|(_, rows)| rows.len())
            .sum();
        while let Some(batch) = caught(|| batches.next().transpose().map_err(failure))? {
            let mut columns = Vec::new();
            for (&column, array) in wanted.iter().zip(batch.columns()) {
                let field = self.metadata.schema().field(column);
                let cells = caught(|| match self.natives[column] {
                    Some(kind) => geo::native_cells(array, kind, arena),
                    None => cells(field, array, arena, &mut allowance),
                });
                columns.push((
                    column,
                    cells.map_err(|error| error.in_column(field.name()))?,
                ));
            }
            for at in 0..batch.num_rows() {
                row.clear();
                for (column, cells) in &columns {
                    row.set(
                        *column,
                        match (cells[at], self.types[*column]) {
                            (Cell::Bytes(wkb), Type::Point) if !is_flat_point(wkb) => {
                                let cause =
                                    "the geometry is not the flat point that the metadata declares";
                                return Err(Error::syntax(cause).at(Place::item("row", index)));
                            }
                            (Cell::Bytes(wkb), Type::Point | Type::Geometry) => Cell::Wkb(wkb),
                            (cell, _) => cell,
                        },
                    );
                }
                visit(&mut row)?;
                index += 1;
            }
        }
        Ok(())
    }
}

pub(super) fn failure(cause: impl std::fmt::Display) -> Error {
    let cause = cause.to_string().replace(char::is_control, " ");
    Error::syntax(format!("the Parquet data cannot be read: {cause:.200}"))
}
