//! GeoPackage: a table of an SQLite database, whose geometries are WKB behind a short header.
//!
//! Opening reads the table once, to cut it into ranges of row ids. Any column may hold
//! values of any type. Only stored tables are read: a view could run without end.

use std::io::{self, Read};
use std::path::Path;

use bumpalo::Bump;
use outgrow_columns::Kind;
use rusqlite::limits::Limit;
use rusqlite::types::ValueRef;
use rusqlite::{Connection, OpenFlags, OptionalExtension};

use super::layers;
use super::positions::{is_flat_point, refuse_curves};
use super::scalars::utf8;
use super::shared_file::{Block, add_row, row_counts};
use crate::cell::{Cell, Type};
use crate::dataset::{Dataset, Field, Reader, Role, Schema, Visit};
use crate::error::{Error, Place};
use crate::format::Format;
use crate::input::OnDisk;
use crate::limits::MAX_RECORD_BYTES;
use crate::options::ReadOptions;
use crate::row::Row;

struct Layer {
    /// If it is a copy, it lasts as long as this.
    _disk: OnDisk,
    uri: String,
    table: String,
    fields: Vec<Field>,
    blocks: Vec<Block<i64>>,
}

fn damaged(error: rusqlite::Error) -> Error {
    Error::syntax(format!("the GeoPackage cannot be read: {error}"))
}

/// The file as SQLite is to open it.
///
/// QGIS edits a file in the mode of a write-ahead log, and may leave it so. Even to read that,
/// SQLite makes two files beside it and leaves them, unless it is told that there is no writer.
fn uri(disk: &OnDisk) -> io::Result<String> {
    let mut header = [0; 19];
    let is_logged = (&disk.file).read_exact(&mut header).is_ok() && header[18] == 2;
    let mut path = disk.path.canonicalize()?.into_os_string();
    let escaped = path.as_encoded_bytes().iter();
    let escaped: String = escaped.map(|byte| format!("%{byte:02x}")).collect();
    path.push("-wal");
    let is_closed = is_logged && !Path::new(&path).exists();
    Ok(format!("file:{escaped}?immutable={is_closed}"))
}

fn connect(uri: &str) -> rusqlite::Result<Connection> {
    let flags = OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_URI;
    let connection = Connection::open_with_flags(uri, flags)?;
    connection.set_limit(Limit::SQLITE_LIMIT_LENGTH, MAX_RECORD_BYTES as i32)?;
    connection.set_db_config(
        rusqlite::config::DbConfig::SQLITE_DBCONFIG_ENABLE_VIEW,
        false,
    )?;
    connection.execute_batch("PRAGMA trusted_schema = OFF; PRAGMA cell_size_check = ON")?;
    Ok(connection)
}

fn identifier(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

fn pairs(
    connection: &Connection,
    query: &str,
    values: &[&str],
) -> Result<Vec<(String, String)>, Error> {
    let mut statement = connection.prepare(query).map_err(damaged)?;
    let found = statement.query_map(rusqlite::params_from_iter(values), |row| row.try_into());
    found.and_then(Iterator::collect).map_err(damaged)
}

pub(super) fn open(disk: OnDisk, options: &ReadOptions) -> Result<Dataset, Error> {
    let uri = uri(&disk)?;
    let connection = connect(&uri).map_err(damaged)?;
    let stored = "SELECT name, type FROM sqlite_master WHERE type = 'table' AND rootpage > 0";
    let stored = pairs(&connection, stored, &[])?;
    let is_stored = |table: &str| {
        stored
            .iter()
            .any(|(name, _)| name.eq_ignore_ascii_case(table))
    };
    if !is_stored("gpkg_contents") {
        return Err(Error::syntax(
            "the file is an SQLite database, but not a GeoPackage",
        ));
    }
    let listed = "SELECT table_name, data_type FROM gpkg_contents
                  WHERE data_type IN ('features', 'attributes', 'aspatial') ORDER BY table_name";
    let (names, kinds): (Vec<_>, Vec<_>) = pairs(&connection, listed, &[])?.into_iter().unzip();
    let chosen = layers::choose("layer", &names, options, |at| kinds[at] == "features")?;
    let table = &names[chosen];
    if !is_stored(table) {
        return Err(Error::syntax(
            "the layer is a view or is missing; save it as a table",
        ));
    }

    let (geometry, crs) = match kinds[chosen].as_str() {
        "features" => geometry_column(&connection, table)
            .map_err(damaged)?
            .unzip(),
        _ => (None, None),
    };
    let columns = pairs(
        &connection,
        "SELECT name, upper(type) FROM pragma_table_xinfo(?1)",
        &[table],
    )?;
    let field = |(name, declared): (String, String)| match &geometry {
        Some(geometry) if geometry.eq_ignore_ascii_case(&name) => {
            Field::new(name, Type::Point).with_role(Role::Geometry)
        }
        _ => Field::new(name, Type::Mixed(declared_kind(&declared))),
    };
    let fields = columns.into_iter().map(field).collect();
    let mut layer = Layer {
        _disk: disk,
        uri,
        table: identifier(table),
        fields,
        blocks: Vec::new(),
    };
    layer.survey(&connection)?;

    let format = if geometry.is_some() {
        Format::GeoJson
    } else {
        Format::Csv
    };
    let schema = Schema {
        crs: crs.flatten(),
        beyond: Some("the rest of the GeoPackage".into()),
        ..Schema::new(format, layer.fields.clone(), row_counts(&layer.blocks))
    };
    Ok(Dataset::new(schema, layer))
}

/// Its name and its coordinate system.
fn geometry_column(
    connection: &Connection,
    table: &str,
) -> rusqlite::Result<Option<(String, Option<String>)>> {
    let query = "SELECT column_name,
                        CASE WHEN upper(organization) = 'EPSG' AND organization_coordsys_id > 0
                             THEN 'EPSG:' || organization_coordsys_id
                             WHEN srs_id > 0 AND srs_name != 'Undefined SRS' THEN definition END
                 FROM gpkg_geometry_columns LEFT JOIN gpkg_spatial_ref_sys USING (srs_id)
                 WHERE table_name = ?1 COLLATE NOCASE";
    connection
        .query_row(query, [table], |row| row.try_into())
        .optional()
}

fn declared_kind(declared: &str) -> Kind {
    match declared {
        "BOOLEAN" => Kind::Boolean,
        "FLOAT" | "DOUBLE" | "REAL" => Kind::Number,
        _ if declared.contains("INT") => Kind::Number,
        _ => Kind::Unknown,
    }
}

/// The WKB after the header and its envelope. Anything else is left for the WKB reader to refuse.
fn wkb(value: ValueRef<'_>) -> &[u8] {
    let blob = value.as_bytes().unwrap_or(b"?");
    let [b'G', b'P', _, flags, ..] = *blob else {
        return blob;
    };
    let envelope = [0, 32, 48, 48, 64].get(usize::from(flags >> 1 & 7));
    envelope
        .and_then(|bytes| blob.get(8 + bytes..))
        .unwrap_or(blob)
}

impl Layer {
    /// The row id and these columns, from a row id on.
    fn query(&self, columns: impl Iterator<Item = usize>) -> String {
        let list = columns.map(|column| format!(", {}", identifier(&self.fields[column].name)));
        let list: String = list.collect();
        format!(
            "SELECT _rowid_{list} FROM {} WHERE _rowid_ >= ?1 ORDER BY _rowid_",
            self.table
        )
    }

    fn survey(&mut self, connection: &Connection) -> Result<(), Error> {
        let mut statement = connection
            .prepare(&self.query(0..self.fields.len()))
            .map_err(damaged)?;
        let mut rows = statement.query([i64::MIN]).map_err(damaged)?;
        let mut before = None;
        while let Some(row) = rows.next().map_err(damaged)? {
            let id: i64 = row.get(0).map_err(damaged)?;
            // Pages that point to each other twice would repeat rows without end.
            if before.replace(id) >= Some(id) {
                return Err(super::shared_file::cut_short());
            }
            let mut bytes = 0;
            for (column, field) in self.fields.iter_mut().enumerate() {
                let value = row.get_ref(column + 1).map_err(damaged)?;
                bytes += value.as_bytes().map_or(8, <[u8]>::len);
                if field.role == Role::Geometry
                    && value != ValueRef::Null
                    && !is_flat_point(wkb(value))
                {
                    refuse_curves(wkb(value))?;
                    field.kind = Type::Geometry;
                }
            }
            add_row(&mut self.blocks, id, bytes);
        }
        Ok(())
    }
}

impl Reader for Layer {
    fn scan<'a>(
        &'a self,
        block: usize,
        wanted: &[usize],
        arena: &'a Bump,
        visit: &mut Visit<'_, 'a>,
    ) -> Result<(), Error> {
        let block = &self.blocks[block];
        let connection = connect(&self.uri).map_err(damaged)?;
        let mut statement = connection
            .prepare(&self.query(wanted.iter().copied()))
            .map_err(damaged)?;
        let mut rows = statement.query([block.start]).map_err(damaged)?;
        let mut cells = Row::default();
        for index in block.rows.clone() {
            let row = rows.next().map_err(damaged)?.ok_or_else(Error::changed)?;
            cells.clear();
            for (slot, &column) in wanted.iter().enumerate() {
                let field = &self.fields[column];
                let placed =
                    |error: Error| error.at(Place::item("row", index)).in_column(&field.name);
                let cell = match (row.get_ref(slot + 1).map_err(damaged)?, field.kind) {
                    (ValueRef::Null, _) => Cell::Null,
                    (value, Type::Geometry | Type::Point) => {
                        Cell::Wkb(arena.alloc_slice_copy(wkb(value)))
                    }
                    (ValueRef::Integer(value @ (0 | 1)), Type::Mixed(Kind::Boolean)) => {
                        Cell::Bool(value != 0)
                    }
                    (ValueRef::Integer(value), _) => Cell::Int(value),
                    (ValueRef::Real(value), _) => Cell::Float(value),
                    (ValueRef::Text(text), _) => {
                        Cell::Text(arena.alloc_str(utf8(text).map_err(placed)?))
                    }
                    (ValueRef::Blob(bytes), _) => Cell::Bytes(arena.alloc_slice_copy(bytes)),
                };
                cells.set(column, cell);
            }
            visit(&mut cells)?;
        }
        Ok(())
    }
}
