//! Reading FlatGeobuf. Opening hops over the features' lengths, to cut them into blocks.

use std::io::{BufReader, Read};

use bumpalo::Bump;
use flatbuffers::VerifierOptions;
use flatgeobuf::packed_r_tree::PackedRTree;
use flatgeobuf::{ColumnType, GeometryType, Header};
use outgrow_columns::Kind;

use super::geometry::Stored;
use crate::binary::positions::add_geometry;
use crate::binary::scalars::{declared_json, utf8, widened};
use crate::binary::shared_file::{
    Block, SharedFile, add_row, cut_short, row_counts, take, too_large,
};
use crate::cell::{Cell, Type};
use crate::dataset::{Dataset, Field, Reader, Schema, Visit};
use crate::error::{Error, Place};
use crate::format::Format;
use crate::input::OnDisk;
use crate::limits::{MAX_COLUMNS, MAX_RECORD_BYTES};
use crate::row::Row;

pub(super) struct Features {
    file: SharedFile,
    /// The layer's name, title, description and metadata.
    pub(super) about: [Option<String>; 4],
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
        _ => Err(too_large("a record")),
    }
}

pub(in crate::binary) fn open(disk: OnDisk) -> Result<Dataset, Error> {
    let file = SharedFile::new(disk)?;
    let bytes = file.read(8, record_len(take(&mut &file.read(8, 4)?[..])?)?)?;
    let header = flatgeobuf::size_prefixed_root_as_header_with_opts(&proportionate(&bytes), &bytes);
    let header = header.map_err(|_| cut_short())?;
    let columns = header.columns().into_iter().flatten();
    let columns = Vec::from_iter(columns.map(|column| (column.name().to_owned(), column.type_())));
    let (count, node_size) = (header.features_count(), header.index_node_size());
    if count > file.len / 12 || node_size == 1 || columns.len() > MAX_COLUMNS {
        return Err(cut_short());
    }
    let index =
        (count > 0 && node_size > 0).then(|| PackedRTree::index_size(count as usize, node_size));
    let blocks = cut(&file, (8 + bytes.len() + index.unwrap_or(0)) as u64)?;
    // A file that was written as a stream declares no count.
    if count > 0 && blocks.last().map(|last| last.rows.end as u64) != Some(count) {
        return Err(cut_short());
    }

    let (kind, z_and_m) = (header.geometry_type(), [header.has_z(), header.has_m()]);
    let mut fields = Vec::from_iter(
        columns
            .iter()
            .map(|(name, own)| Field::new(name, cell_type(*own))),
    );
    add_geometry(
        &mut fields,
        kind == GeometryType::Point && z_and_m == [false; 2],
    );
    let schema = Schema {
        crs: crs(header),
        beyond: unwritable(header, index.is_some()).map(String::from),
        ..Schema::new(Format::FlatGeobuf, fields, row_counts(&blocks))
    };
    let about = [
        header.name(),
        header.title(),
        header.description(),
        header.metadata(),
    ];
    let about = about.map(|text| text.map(String::from));
    Ok(Dataset::new(
        schema,
        Features {
            file,
            about,
            kind,
            columns,
            blocks,
        },
    ))
}

/// What the file has that we do not write.
fn unwritable(header: Header<'_>, has_index: bool) -> Option<&'static str> {
    let is_plain = |own: flatgeobuf::Column<'_>| {
        column_type(cell_type(own.type_())) == own.type_()
            && [own.title(), own.description(), own.metadata()] == [None; 3]
            && own.width() <= 0
            && (own.nullable(), own.unique(), own.primary_key()) == (true, false, false)
    };
    match header.columns().into_iter().flatten().all(is_plain) {
        _ if has_index => Some("the spatial index"),
        _ if header.has_t() || header.has_tm() => Some("the times of the positions"),
        is_plain => (!is_plain).then_some("the types and descriptions of the columns"),
    }
}

fn crs(header: Header<'_>) -> Option<String> {
    let crs = header.crs()?;
    let authority = crs.org().unwrap_or("EPSG");
    let number = (crs.code() != 0).then(|| crs.code().to_string());
    let code = crs.code_string().map(String::from).or(number);
    let named = code.map(|code| format!("{authority}:{code}"));
    let wkt = crs.wkt().filter(|wkt| !wkt.is_empty()).map(String::from);
    match authority.eq_ignore_ascii_case("EPSG") {
        true => named.or(wkt),
        false => wkt.or(named),
    }
}

fn cut(file: &SharedFile, mut offset: u64) -> Result<Vec<Block<u64>>, Error> {
    let mut reader = BufReader::with_capacity(1 << 16, file.from(offset));
    let (mut blocks, mut prefix) = (Vec::<Block<u64>>::new(), [0; 4]);
    while offset < file.len {
        let place = Place::item("feature", blocks.last().map_or(0, |last| last.rows.end));
        reader.read_exact(&mut prefix).map_err(|_| cut_short())?;
        let len = record_len(prefix).map_err(|error| error.at(place))?;
        add_row(&mut blocks, offset, len);
        offset += len as u64;
        reader.seek_relative(len as i64 - 4)?;
    }
    (offset == file.len).then_some(blocks).ok_or_else(cut_short)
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

fn value<'a>(rest: &mut &'a [u8], kind: ColumnType) -> Result<Cell<'a>, Error> {
    let sized = |rest: &mut &'a [u8]| {
        let len = u32::from_le_bytes(take(rest)?) as usize;
        rest.split_off(..len).ok_or_else(cut_short)
    };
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
        ColumnType::Float => widened(f32::from_le_bytes(take(rest)?)),
        ColumnType::Double => Cell::Float(f64::from_le_bytes(take(rest)?)),
        ColumnType::String | ColumnType::DateTime => Cell::Text(utf8(sized(rest)?)?),
        ColumnType::Json => declared_json(utf8(sized(rest)?)?),
        ColumnType::Binary => Cell::Bytes(sized(rest)?),
        _ => return Err(Error::syntax("the column has an unknown type")),
    })
}

impl Features {
    /// Takes all properties of the next feature, and with an arena also its geometry.
    fn decode<'a>(
        &self,
        rest: &mut &'a [u8],
        row: &mut Row<'a>,
        arena: Option<&'a Bump>,
    ) -> Result<(), Error> {
        let len = record_len(take(&mut &**rest)?)?;
        let bytes = rest.split_off(..len).ok_or_else(Error::changed)?;
        let feature =
            flatgeobuf::size_prefixed_root_as_feature_with_opts(&proportionate(bytes), bytes);
        let feature = feature.map_err(|_| cut_short())?;
        if feature.columns().is_some_and(|own| !own.is_empty()) {
            let cause = "the feature has columns of its own; convert the file to GeoJSON";
            return Err(Error::syntax(cause));
        }
        row.clear();
        let mut properties = feature.properties().map_or(&[][..], |list| list.bytes());
        // Some writers leave a byte of padding.
        while properties.len() > 1 {
            let column = usize::from(u16::from_le_bytes(take(&mut properties)?));
            let (name, kind) = self.columns.get(column).ok_or_else(cut_short)?;
            row.set(
                column,
                value(&mut properties, *kind).map_err(|error| error.in_column(name))?,
            );
        }
        if let Some((table, arena)) = feature.geometry().zip(arena) {
            row.set(self.columns.len(), Stored(table, self.kind).cell(arena)?);
        }
        Ok(())
    }
}

impl Reader for Features {
    fn scan<'a>(
        &'a self,
        block: usize,
        wanted: &[usize],
        arena: &'a Bump,
        visit: &mut Visit<'_, 'a>,
    ) -> Result<(), Error> {
        let (block, mut row) = (&self.blocks[block], Row::default());
        let mut rest = &*arena.alloc_slice_copy(&self.file.read(block.start, block.bytes)?);
        let shapes = wanted.contains(&self.columns.len()).then_some(arena);
        block.rows.clone().try_for_each(|index| {
            (self.decode(&mut rest, &mut row, shapes))
                .map_err(|error| error.at(Place::item("feature", index)))?;
            visit(&mut row)
        })
    }

    fn place(&self, _block: usize, row: usize) -> Result<Place, Error> {
        Ok(Place::item("feature", row))
    }
}

pub(super) fn column_type(kind: Type) -> ColumnType {
    match kind {
        Type::Bool => ColumnType::Bool,
        Type::Int => ColumnType::Long,
        Type::UInt => ColumnType::ULong,
        Type::Float => ColumnType::Double,
        Type::Json | Type::Mixed(_) => ColumnType::Json,
        Type::Bytes => ColumnType::Binary,
        _ => ColumnType::String,
    }
}
