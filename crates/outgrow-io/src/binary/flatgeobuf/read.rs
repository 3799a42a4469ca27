//! Reading FlatGeobuf. Opening hops over the features' lengths, to cut them into blocks.

use std::io::{BufReader, Read};

use flatbuffers::VerifierOptions;
use flatgeobuf::packed_r_tree::PackedRTree;
use flatgeobuf::{ColumnType, GeometryType, Header};
use outgrow_columns::Kind;

use super::geometry;
use crate::binary::cells::{Cells, declared_json, too_large, utf8, widened};
use crate::binary::positions::{add_geometry, unless_wgs84};
use crate::binary::shared_file::{Block, SharedFile, add_row, cut_short, row_counts, take};
use crate::cell::{Cell, Type};
use crate::dataset::{Dataset, Field, Reader, Schema, Visit};
use crate::error::{Error, Place};
use crate::format::Format;
use crate::input::OnDisk;
use crate::limits::{MAX_COLUMNS, MAX_RECORD_BYTES};

struct Features {
    file: SharedFile,
    kind: GeometryType,
    columns: Vec<(String, ColumnType)>,
    blocks: Vec<Block<u64>>,
}

/// Tables may share their content, and so seem far larger than their bytes. No writer's do.
fn proportionate(bytes: &[u8]) -> VerifierOptions {
    VerifierOptions {
        max_depth: 32,
        max_apparent_size: 16 * bytes.len() + 1024,
        ..Default::default()
    }
}

/// The size of a record with its prefix.
fn record_len(prefix: [u8; 4]) -> Result<usize, Error> {
    match u32::from_le_bytes(prefix) as usize {
        ..8 => Err(cut_short()),
        len @ ..=MAX_RECORD_BYTES => Ok(4 + len),
        _ => Err(too_large("a record", MAX_RECORD_BYTES)),
    }
}

pub(in crate::binary) fn open(disk: OnDisk) -> Result<Dataset, Error> {
    let file = SharedFile::new(disk)?;
    let bytes = file.read(8, record_len(take(&mut &file.read(8, 4)?[..])?)?)?;
    let header = flatgeobuf::size_prefixed_root_as_header_with_opts(&proportionate(&bytes), &bytes);
    let header = header.map_err(|_| cut_short())?;
    let columns = header.columns().into_iter().flatten();
    let columns: Vec<_> = columns
        .map(|column| (column.name().to_owned(), column.type_()))
        .collect();
    let (count, node_size) = (header.features_count(), header.index_node_size());
    if count > file.len / 12 || node_size == 1 || columns.len() > MAX_COLUMNS {
        return Err(cut_short());
    }
    let index = if count > 0 && node_size > 0 {
        PackedRTree::index_size(count as usize, node_size)
    } else {
        0
    };
    let blocks = cut(&file, (8 + bytes.len() + index) as u64)?;
    // A file that was written as a stream declares no count.
    if count > 0 && blocks.last().map(|last| last.rows.end as u64) != Some(count) {
        return Err(cut_short());
    }

    let mut fields: Vec<_> = columns
        .iter()
        .map(|(name, kind)| Field::new(name, cell_type(*kind)))
        .collect();
    add_geometry(
        &mut fields,
        header.geometry_type() == GeometryType::Point && !header.has_z() && !header.has_m(),
    );
    let crs = crs(header).and_then(unless_wgs84);
    let schema = Schema {
        crs,
        ..Schema::new(Format::FlatGeobuf, fields, row_counts(&blocks))
    };
    Ok(Dataset {
        schema,
        reader: Box::new(Features {
            file,
            kind: header.geometry_type(),
            columns,
            blocks,
        }),
    })
}

fn crs(header: Header<'_>) -> Option<String> {
    let crs = header.crs()?;
    let authority = crs.org().unwrap_or("EPSG");
    let code = crs
        .code_string()
        .map(String::from)
        .or((crs.code() != 0).then(|| crs.code().to_string()));
    let named = code.map(|code| format!("{authority}:{code}"));
    let wkt = crs.wkt().map(String::from);
    if authority.eq_ignore_ascii_case("EPSG") {
        named.or(wkt)
    } else {
        wkt.or(named)
    }
}

fn cut(file: &SharedFile, mut offset: u64) -> Result<Vec<Block<u64>>, Error> {
    let mut reader = BufReader::with_capacity(1 << 16, file.from(offset));
    let mut blocks = Vec::new();
    for row in 0.. {
        if offset == file.len {
            break;
        }
        let mut prefix = [0; 4];
        let len = reader
            .read_exact(&mut prefix)
            .map_err(|_| cut_short())
            .and_then(|()| record_len(prefix));
        let len = len.and_then(|len| {
            if offset + len as u64 > file.len {
                Err(cut_short())
            } else {
                Ok(len)
            }
        });
        let len = len.map_err(|error| error.at(Place::item("feature", row)))?;
        add_row(&mut blocks, offset, len);
        offset += len as u64;
        reader.seek_relative(len as i64 - 4)?;
    }
    Ok(blocks)
}

fn cell_type(kind: ColumnType) -> Type {
    match kind {
        ColumnType::Bool => Type::Bool,
        ColumnType::ULong => Type::UInt,
        ColumnType::Float | ColumnType::Double => Type::Float,
        ColumnType::String | ColumnType::DateTime => Type::Text,
        ColumnType::Json => Type::Mixed(Kind::Unknown),
        ColumnType::Binary => Type::Bytes,
        _ => Type::Int,
    }
}

/// Texts come as bytes, to be checked only if they are wanted.
fn value<'a>(rest: &mut &'a [u8], kind: ColumnType) -> Result<Cell<'a>, Error> {
    Ok(match kind {
        ColumnType::Bool => Cell::Bool(take(rest)? != [0]),
        ColumnType::Byte => Cell::Int(i8::from_le_bytes(take(rest)?).into()),
        ColumnType::UByte => Cell::Int(u8::from_le_bytes(take(rest)?).into()),
        ColumnType::Short => Cell::Int(i16::from_le_bytes(take(rest)?).into()),
        ColumnType::UShort => Cell::Int(u16::from_le_bytes(take(rest)?).into()),
        ColumnType::Int => Cell::Int(i32::from_le_bytes(take(rest)?).into()),
        ColumnType::UInt => Cell::Int(u32::from_le_bytes(take(rest)?).into()),
        ColumnType::Long => Cell::Int(i64::from_le_bytes(take(rest)?)),
        ColumnType::ULong => Cell::UInt(u64::from_le_bytes(take(rest)?)),
        ColumnType::Float => Cell::Float(widened(f32::from_le_bytes(take(rest)?))),
        ColumnType::Double => Cell::Float(f64::from_le_bytes(take(rest)?)),
        ColumnType::String | ColumnType::Json | ColumnType::DateTime | ColumnType::Binary => {
            let len = u32::from_le_bytes(take(rest)?) as usize;
            Cell::Bytes(rest.split_off(..len).ok_or_else(cut_short)?)
        }
        _ => return Err(Error::syntax("the column has an unknown type")),
    })
}

impl Features {
    fn decode(&self, rest: &mut &[u8], wanted: &[usize], cells: &mut Cells) -> Result<(), Error> {
        let len = record_len(take(&mut &**rest)?)?;
        let bytes = rest.split_off(..len).ok_or_else(Error::changed)?;
        let feature =
            flatgeobuf::size_prefixed_root_as_feature_with_opts(&proportionate(bytes), bytes);
        let feature = feature.map_err(|_| cut_short())?;
        if feature.columns().is_some_and(|own| !own.is_empty()) {
            return Err(Error::syntax(
                "the feature has columns of its own; convert the file to GeoJSON",
            ));
        }
        let mut properties = feature.properties().map_or(&[][..], |list| list.bytes());
        // Some writers leave a byte of padding.
        while properties.len() > 1 {
            let column = usize::from(u16::from_le_bytes(take(&mut properties)?));
            let (name, kind) = self.columns.get(column).ok_or_else(cut_short)?;
            let named = |error: Error| error.in_column(name);
            let cell = value(&mut properties, *kind).map_err(named)?;
            if let Ok(slot) = wanted.binary_search(&column) {
                let cell = match (cell, *kind) {
                    (_, ColumnType::Binary) => cell,
                    (Cell::Bytes(text), ColumnType::Json) => {
                        declared_json(utf8(text).map_err(named)?)
                    }
                    (Cell::Bytes(text), _) => Cell::Text(utf8(text).map_err(named)?),
                    _ => cell,
                };
                cells.set(slot, cell);
            }
        }
        if wanted.last() == Some(&self.columns.len())
            && let Some(table) = feature.geometry()
            && let Some(geometry) = geometry::decode(table, self.kind)?
        {
            cells.set_geometry(wanted.len() - 1, &geometry);
        }
        Ok(())
    }
}

impl Reader for Features {
    fn scan(&self, block: usize, wanted: &[usize], visit: &mut Visit<'_>) -> Result<(), Error> {
        let block = &self.blocks[block];
        let bytes = self.file.read(block.start, block.bytes)?;
        let (mut rest, mut cells) = (&bytes[..], Cells::new(wanted.len()));
        for row in block.rows.clone() {
            self.decode(&mut rest, wanted, &mut cells)
                .map_err(|error| error.at(Place::item("feature", row)))?;
            cells.flush(visit)?;
        }
        Ok(())
    }

    fn place(&self, _block: usize, row: usize) -> Result<Place, Error> {
        Ok(Place::item("feature", row))
    }
}
