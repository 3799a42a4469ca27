//! Writing Parquet. Row groups are encoded on all threads, and the columns of a Parquet input whose
//! rows and geometries stay are spliced in between.

use std::any::Any;
use std::io::Write;
use std::sync::Arc;

use arrow_schema::{Field, Schema};
use bumpalo::Bump;
use outgrow_columns::names::{folded, unused};
use parquet::arrow::arrow_writer::{ArrowColumnChunk, ArrowRowGroupWriterFactory, compute_leaves};
use parquet::basic::{Compression, LogicalType, Repetition, Type as Physical};
use parquet::bloom_filter::Sbbf;
use parquet::column::writer::ColumnCloseResult;
use parquet::errors::ParquetError;
use parquet::file::metadata::KeyValue;
use parquet::file::properties::{EnabledStatistics, WriterProperties};
use parquet::file::writer::{SerializedFileWriter, SerializedRowGroupWriter};
use parquet::schema::types::{Type as Declared, TypePtr};

use super::arrays::array;
use super::metadata::{GEO, Origin, carried, describe, projjson};
use super::read::{ParquetFile, failure};
use crate::binary::positions::Summary;
use crate::binary::shared_file::caught;
use crate::cell::{Cell, Type};
use crate::dataset::Role;
use crate::error::Error;
use crate::export::Export;
use crate::export::typed::Typed;

/// A new row group ends at so many rows, or so many of the table's blocks, which bound its bytes.
const GROUP_ROWS: usize = 100_000;
const GROUP_BLOCKS: usize = 32;

pub(in crate::binary) fn write(export: &Export<'_>, out: &mut dyn Write) -> Result<(), Error> {
    let (rows, first_new) = (export.rows, export.rows.schema.fields.len());
    let own_shape = rows.with_role(&Role::Geometry);
    let is_moved =
        own_shape.is_some() && (export.points.is_some() || export.reprojection.is_some());
    let input = (&**rows.reader as &dyn Any).downcast_ref::<ParquetFile>();
    let input = input.filter(|_| !is_moved && export.sources.is_none());
    let is_copied = |column: usize| input.is_some() && column < first_new;

    let mut encoded = export.layout.clone();
    encoded.retain(|&column| !is_copied(column));
    let (typed, mut names) = (Typed::new(export, &encoded), export.unique_names(&encoded));
    let has_shapes = rows.coordinates().or(export.position).is_some()
        || export.shape.is_some()
        || export.points.is_some();
    let is_taken = |name: &str| names.iter().any(|own| folded(own) == folded(name));
    let new_shape = (has_shapes && input.is_none()).then(|| unused("geometry", is_taken));
    names.extend(new_shape.clone());
    let types = Vec::from_iter(
        (typed.types.iter().copied()).chain(new_shape.as_ref().map(|_| Type::Geometry)),
    );
    let encoder = Encoder::new(export, &typed, &names, &types).map_err(failure)?;

    let mut fields = encoder.fields.iter();
    let mut origins = Vec::new();
    for &column in &export.layout {
        match is_copied(column) {
            true => origins.push(Origin::Copied(column)),
            false => origins.extend(fields.next().map(Origin::Encoded)),
        }
    }
    origins.extend(fields.map(Origin::Encoded));
    if let Some(shape) = own_shape.filter(|&shape| is_copied(shape)) {
        origins.insert(shape.min(origins.len()), Origin::Copied(shape));
    }
    let old = input.map_or(&[][..], |input| {
        input.metadata.parquet_schema().root_schema().get_fields()
    });
    let mut new = encoder.declared.iter();
    let declared = origins.iter().filter_map(|origin| match *origin {
        Origin::Copied(column) => old.get(column).cloned(),
        Origin::Encoded(_) => new.next().cloned(),
    });
    // The crate's writer must own a sink that can move between threads, which `out` is not.
    let mut file = writer(declared.collect()).map_err(failure)?;
    let mut summary = Summary::default();
    outgrow_threads::stream(
        &groups(export, input),
        |blocks| {
            encoder
                .encode(blocks, new_shape.is_some())
                .map(|encoded| (blocks[0], encoded))
        },
        |group| {
            let (block, (chunks, part)) = group?;
            summary.merge(part);
            let from = input.map(|input| (input, input.blocks[block].0));
            caught(|| splice(&mut file, &origins, chunks, from).map_err(failure))?;
            Ok::<_, Error>(out.write_all(&std::mem::take(file.inner_mut()))?)
        },
    )?;

    let pairs = match (input, new_shape) {
        (Some(input), _) => {
            let declared = own_shape.zip(export.given_crs.as_deref());
            let declared =
                declared.map(|(shape, crs)| projjson(crs).map(|crs| (export.name(shape), crs)));
            carried(
                input.metadata.metadata().file_metadata(),
                &origins,
                declared.transpose()?,
            )
        }
        (None, Some(name)) => {
            let geo = describe(&name, &summary, export.crs().map(projjson).transpose()?);
            vec![KeyValue::new(GEO.into(), geo.to_string())]
        }
        (None, None) => Vec::new(),
    };
    (pairs.into_iter()).for_each(|pair| file.append_key_value_metadata(pair));
    // The old statistics are written out again, and may be damaged.
    Ok(out.write_all(&caught(|| file.into_inner().map_err(failure))?)?)
}

fn writer(columns: Vec<TypePtr>) -> Result<SerializedFileWriter<Vec<u8>>, ParquetError> {
    let root = Declared::group_type_builder("schema")
        .with_fields(columns)
        .build()?;
    let properties = WriterProperties::builder()
        .set_compression(Compression::SNAPPY)
        .set_dictionary_page_size_limit(1 << 16)
        .set_statistics_enabled(EnabledStatistics::Chunk);
    SerializedFileWriter::new(Vec::new(), Arc::new(root), Arc::new(properties.build()))
}

/// The blocks of each row group.
fn groups(export: &Export<'_>, input: Option<&ParquetFile>) -> Vec<Vec<usize>> {
    let mut groups: Vec<Vec<usize>> = Vec::new();
    for block in (0..export.rows.blocks.len()).filter(|&block| !export.rows_of(block).is_empty()) {
        let takes_it = |group: &&mut Vec<usize>| match input {
            Some(input) => input.blocks[group[0]].0 == input.blocks[block].0,
            None => {
                let rows = export.rows_of(block).start - export.rows_of(group[0]).start;
                group.len() < GROUP_BLOCKS && rows < GROUP_ROWS
            }
        };
        match groups.last_mut().filter(takes_it) {
            Some(group) => group.push(block),
            None => groups.push(vec![block]),
        }
    }
    groups
}

/// Adds a row group, whose copied columns come `from` one of the input.
fn splice(
    file: &mut SerializedFileWriter<Vec<u8>>,
    origins: &[Origin<'_>],
    chunks: Vec<ArrowColumnChunk>,
    from: Option<(&ParquetFile, usize)>,
) -> Result<(), ParquetError> {
    let (mut group, mut chunks) = (file.next_row_group()?, chunks.into_iter());
    for origin in origins {
        match (origin, from) {
            (&Origin::Copied(column), Some((input, old))) => copy(input, old, column, &mut group)?,
            _ => (chunks.next().into_iter())
                .try_for_each(|chunk| chunk.append_to_row_group(&mut group))?,
        }
    }
    group.close().map(drop)
}

fn copy(
    input: &ParquetFile,
    group: usize,
    column: usize,
    to: &mut SerializedRowGroupWriter<'_, Vec<u8>>,
) -> Result<(), ParquetError> {
    let (schema, stored) = (input.metadata.parquet_schema(), input.metadata.metadata());
    let (index, group) = (
        stored.page_index_for_row_group(group),
        stored.row_group(group),
    );
    for leaf in (0..schema.num_columns()).filter(|&leaf| schema.get_column_root_idx(leaf) == column)
    {
        let chunk = group.column(leaf);
        let closed = ColumnCloseResult {
            bytes_written: chunk.compressed_size() as u64,
            rows_written: group.num_rows() as u64,
            metadata: chunk.clone(),
            bloom_filter: Sbbf::read_from_column_chunk(chunk, &input.file)?,
            column_index: index.column_index(leaf).cloned(),
            offset_index: index.offset_index(leaf).cloned(),
        };
        to.append_column(&input.file, closed)?;
    }
    Ok(())
}

/// The columns that are not copied: those of `typed`, and perhaps a last one of geometries.
struct Encoder<'e> {
    export: &'e Export<'e>,
    typed: &'e Typed<'e>,
    types: &'e [Type],
    fields: Vec<Field>,
    declared: Vec<TypePtr>,
    factory: ArrowRowGroupWriterFactory,
}

impl<'e> Encoder<'e> {
    fn new(
        export: &'e Export<'e>,
        typed: &'e Typed<'e>,
        names: &[String],
        types: &'e [Type],
    ) -> Result<Self, ParquetError> {
        let field = |(name, &kind)| Field::new(name, array(kind, 0, &[]).data_type().clone(), true);
        let fields = Vec::from_iter(names.iter().zip(types).map(field));
        let declared: Vec<_> = names
            .iter()
            .zip(types)
            .map(declare)
            .collect::<Result<_, _>>()?;
        let schema = Arc::new(Schema::new(fields.clone()));
        let factory = ArrowRowGroupWriterFactory::try_new(&writer(declared.clone())?, schema)?;
        Ok(Self {
            export,
            typed,
            types,
            fields,
            declared,
            factory,
        })
    }

    fn encode(
        &self,
        blocks: &[usize],
        has_shapes: bool,
    ) -> Result<(Vec<ArrowColumnChunk>, Summary), Error> {
        let (arena, mut summary, mut len) = (Bump::new(), Summary::default(), 0);
        let mut columns = vec![Vec::new(); self.types.len()];
        for &block in blocks {
            self.typed
                .scan(block, has_shapes, &arena, |index, values, shape| {
                    let geometry = self.export.geometry(index, shape)?;
                    summary.add(geometry.as_ref());
                    let wkb = geometry.map(|own| Cell::Wkb(arena.alloc_slice_copy(&own.to_wkb())));
                    let shape = wkb
                        .filter(|_| has_shapes)
                        .map(|wkb| (self.types.len() - 1, wkb));
                    for (place, cell) in values.iter().copied().chain(shape) {
                        columns[place].push((len, cell));
                    }
                    len += 1;
                    Ok(())
                })?;
        }
        let writers = self.factory.create_column_writers(0).map_err(failure)?;
        let chunks = writers.into_iter().enumerate().map(|(place, mut writer)| {
            let array = array(self.types[place], len, &columns[place]);
            writer.write(&compute_leaves(&self.fields[place], &array)?[0])?;
            writer.close()
        });
        Ok((chunks.collect::<Result<_, _>>().map_err(failure)?, summary))
    }
}

/// Every new column may hold nulls.
fn declare((name, kind): (&String, &Type)) -> Result<TypePtr, ParquetError> {
    let (physical, logical) = match kind {
        Type::Bool => (Physical::BOOLEAN, None),
        Type::Int => (Physical::INT64, None),
        Type::UInt => (Physical::INT64, Some(LogicalType::integer(64, false))),
        Type::Float => (Physical::DOUBLE, None),
        Type::Json => (Physical::BYTE_ARRAY, Some(LogicalType::Json)),
        Type::Text => (Physical::BYTE_ARRAY, Some(LogicalType::String)),
        _ => (Physical::BYTE_ARRAY, None),
    };
    let builder = Declared::primitive_type_builder(name, physical).with_logical_type(logical);
    Ok(builder
        .with_repetition(Repetition::OPTIONAL)
        .build()?
        .into())
}
