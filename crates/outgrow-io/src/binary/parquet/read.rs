//! Reading Parquet in blocks, each a row group or a part of a large one.
//!
//! A leaf can only be read forward. So a scan that stops within a group parks its leaves, and the
//! next takes them up. Each thread thus passes over a group once, and not once for each block.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use outgrow_geo::Geometry;
use parquet::basic::CompressionCodec;
use parquet::file::metadata::ParquetMetaData;

use super::footer;
use super::geo::{self, Column};
use super::leaf::{Leaf, Stored};
use super::nesting::{self, Assembler, Form};
use crate::binary::cells::{Cells, utf8};
use crate::binary::shared_file::SharedFile;
use crate::cell::{Cell, Type};
use crate::dataset::{Dataset, Field, Reader, Role, Schema, Visit};
use crate::error::{Error, ErrorKind, Place};
use crate::format::Format;
use crate::input::OnDisk;

const BATCH_ROWS: usize = 1024;
const BLOCK_ROWS: usize = 1 << 16;
const BLOCK_BYTES: u64 = 8 << 20;

struct Block {
    group: usize,
    /// Counted within the group.
    rows: Range<usize>,
    /// The row of the table at which the group starts.
    offset: usize,
}

pub(super) struct ParquetFile {
    pub(super) file: SharedFile,
    pub(super) metadata: ParquetMetaData,
    /// The schema's own, then the members that have been asked for.
    pub(super) columns: Vec<Column>,
    names: Vec<String>,
    pub(super) geometry: Option<usize>,
    pub(super) crs: Option<String>,
    blocks: Vec<Block>,
    /// With the numbers of their group and their leaf.
    parked: Mutex<Vec<([usize; 2], Leaf)>>,
}

pub(in crate::binary) fn open(disk: OnDisk) -> Result<Dataset, Error> {
    let file = SharedFile::new(disk)?;
    let metadata = footer::read(&file)?;
    let (names, nodes): (Vec<_>, Vec<_>) = nesting::columns(metadata.file_metadata().schema())
        .into_iter()
        .unzip();
    let mut columns: Vec<_> = nodes
        .into_iter()
        .map(|node| Column { node, native: None })
        .collect();
    let borrowed: Vec<_> = names.iter().map(String::as_str).collect();
    let primary = geo::recognise(metadata.file_metadata(), &borrowed, &mut columns)?;
    let has_flat_points = primary
        .as_ref()
        .is_some_and(|primary| primary.has_flat_points);
    let (geometry, crs) = primary.map(|primary| (primary.column, primary.crs)).unzip();

    let field = |(at, column): (usize, &Column)| match (geometry == Some(at), has_flat_points) {
        (true, true) => Field::new(&names[at], Type::Point).with_role(Role::Geometry),
        (true, false) => Field::new(&names[at], Type::Geometry).with_role(Role::Geometry),
        (false, _) => Field::new(&names[at], column.cell_type()),
    };
    let (fields, blocks) = (
        columns.iter().enumerate().map(field).collect(),
        cut(&metadata),
    );
    let counts = blocks.iter().map(|block| block.rows.len()).collect();
    let crs = crs.flatten();
    let schema = Schema {
        crs: crs.clone(),
        ..Schema::new(Format::Parquet, fields, counts)
    };
    let reader = ParquetFile {
        file,
        metadata,
        columns,
        names,
        geometry,
        crs,
        blocks,
        parked: Mutex::default(),
    };
    Ok(Dataset {
        schema,
        reader: Box::new(reader),
    })
}

fn cut(metadata: &ParquetMetaData) -> Vec<Block> {
    let (mut blocks, mut offset) = (Vec::new(), 0);
    for (group, declared) in metadata.row_groups().iter().enumerate() {
        let rows = declared.num_rows() as usize;
        let by_bytes = (declared.total_byte_size() as u64)
            .div_ceil(BLOCK_BYTES)
            .min(rows as u64 / 64);
        let parts = rows.div_ceil(BLOCK_ROWS).max(by_bytes as usize);
        let end = |part: usize| (rows as u64 * part as u64 / parts as u64) as usize;
        blocks.extend((0..parts).map(|part| Block {
            group,
            rows: end(part)..end(part + 1),
            offset,
        }));
        offset += rows;
    }
    blocks
}

impl ParquetFile {
    /// The bytes that a block's values may come to. A dictionary can repeat a long one for nothing.
    /// The block has a share of its group's bytes, and perhaps all of the group's large values.
    fn allowance(&self, block: &Block) -> u64 {
        let group = self.metadata.row_group(block.group);
        let packed = group.compressed_size() as f64;
        let share = block.rows.len() as f64 / group.num_rows() as f64;
        (32 << 20) + (packed * (16.0 + 1000.0 * share)) as u64
    }

    /// A cursor that is not past the block's first row.
    fn leaf_for(&self, block: &Block, leaf: usize) -> Result<Leaf, Error> {
        let mut parked = self.parked.lock().unwrap_or_else(PoisonError::into_inner);
        parked.retain(|([group, _], _)| *group == block.group);
        let usable = |&at: &usize| parked[at].0[1] == leaf && parked[at].1.row <= block.rows.start;
        if let Some(nearest) = (0..parked.len())
            .filter(usable)
            .max_by_key(|&at| parked[at].1.row)
        {
            return Ok(parked.swap_remove(nearest).1);
        }
        drop(parked);
        let group = self.metadata.row_group(block.group);
        match group.column(leaf).compression_codec() {
            codec @ (CompressionCodec::BROTLI | CompressionCodec::LZO) => Err(Error::syntax(
                format!("it is compressed with {codec:?}; use Snappy, Zstandard, gzip or LZ4"),
            )),
            _ => Leaf::open(&self.file, group, leaf),
        }
    }
}

/// The buffers in which a value is spelled out.
#[derive(Default)]
struct Scratch {
    text: String,
    json: Vec<u8>,
}

/// Moves the leaves past one row.
#[inline]
fn decode(
    column: &Column,
    leaves: &mut [Leaf],
    scratch: &mut Scratch,
    cells: &mut Cells,
    slot: usize,
) -> Result<(), Error> {
    match (&column.node.form, column.native, &mut *leaves) {
        (Form::Scalar(meaning, _), None, [leaf]) => {
            if let Some(value) = leaf.next()? {
                cells.set(slot, meaning.cell(value, &mut scratch.text)?);
            }
        }
        (Form::Position(members), Some("Point"), [x, y])
            if members
                .iter()
                .all(|(_, member)| matches!(member.form, Form::Scalar(..))) =>
        {
            match [x.next()?, y.next()?] {
                [Some(Stored::Double(x)), Some(Stored::Double(y))] => {
                    cells.set(slot, Cell::Point([x, y]))
                }
                [None, _] | [_, None] => {}
                _ => return Err(Error::syntax("the coordinates are not of type DOUBLE")),
            }
        }
        _ => {
            scratch.json.clear();
            Assembler {
                leaves,
                first: column.node.leaves.start,
                out: &mut scratch.json,
            }
            .json(&column.node)?;
            match (utf8(&scratch.json)?, column.native) {
                ("null", _) => {}
                (json, None) => cells.set(slot, Cell::Json(json)),
                (json, Some("Point")) if json.starts_with("[null,null") => {}
                (json, Some(kind)) => {
                    let geometry = Geometry::parse(
                        format!(r#"{{"type":"{kind}","coordinates":{json}}}"#).as_bytes(),
                    );
                    let geometry = geometry.map_err(|_| {
                        Error::syntax(format!("the coordinates are not those of a {kind}"))
                    })?;
                    geometry
                        .iter()
                        .for_each(|geometry| cells.set_geometry(slot, geometry));
                }
            }
        }
    }
    Ok(())
}

impl Reader for ParquetFile {
    fn scan(&self, block: usize, wanted: &[usize], visit: &mut Visit<'_>) -> Result<(), Error> {
        let block = &self.blocks[block];
        let open = |&column: &usize| {
            let leaves = self.columns[column]
                .node
                .leaves
                .clone()
                .map(|leaf| self.leaf_for(block, leaf));
            let leaves: Result<Vec<_>, _> = leaves.collect();
            Ok((
                column,
                leaves.map_err(|error| error.in_column(&self.names[column]))?,
            ))
        };
        let mut cursors: Vec<_> = wanted.iter().map(open).collect::<Result<_, Error>>()?;
        let (mut cells, mut scratch) = (Cells::new(wanted.len()), Scratch::default());
        let mut allowance = self.allowance(block);
        for start in block.rows.clone().step_by(BATCH_ROWS) {
            let end = block.rows.end.min(start + BATCH_ROWS);
            for (column, leaves) in &mut cursors {
                let loaded = leaves
                    .iter_mut()
                    .try_for_each(|leaf| leaf.load(start, end - start));
                loaded.map_err(|error| error.in_column(&self.names[*column]))?;
            }
            for row in block.offset + start..block.offset + end {
                for (slot, (column, leaves)) in cursors.iter_mut().enumerate() {
                    decode(
                        &self.columns[*column],
                        leaves,
                        &mut scratch,
                        &mut cells,
                        slot,
                    )
                    .map_err(|error| {
                        error
                            .at(Place::item("row", row))
                            .in_column(&self.names[*column])
                    })?;
                }
                allowance = allowance.checked_sub(cells.size() as u64).ok_or_else(|| {
                    let cause = "the values unpack to a size out of all proportion to the file";
                    Error::new(ErrorKind::Limit, cause).at(Place::item("row", row))
                })?;
                cells.flush(visit)?;
            }
        }
        if block.rows.end < self.metadata.row_group(block.group).num_rows() as usize {
            let mut parked = self.parked.lock().unwrap_or_else(PoisonError::into_inner);
            for (column, leaves) in cursors {
                let numbers = self.columns[column]
                    .node
                    .leaves
                    .clone()
                    .map(|leaf| [block.group, leaf]);
                parked.extend(numbers.zip(leaves));
            }
        }
        Ok(())
    }

    fn leaf(&mut self, column: usize, path: &str) -> Option<usize> {
        let node = self.columns.get(column)?.node.member(path)?.clone();
        self.columns.push(Column { node, native: None });
        self.names.push(format!("{}.{path}", self.names[column]));
        Some(self.columns.len() - 1)
    }
}
