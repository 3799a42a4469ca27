//! PMTiles and MBTiles as one stream of tiles, the deepest first. Memory holds a PMTiles directory
//! and one tile.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::ops::{Range, RangeInclusive};
use std::path::Path;
use std::sync::Arc;

use bytes::Bytes;
use futures_util::TryStreamExt;
use pmtiles::{
    AsyncBackend, AsyncPmTilesReader, BackendResponse, Compression, HashMapCache, PmtResult,
    TileCoord, TileId, TileType,
};
use pollster::block_on;
use rusqlite::{Connection, OpenFlags, OptionalExtension};
use serde_json::Value as Json;

use crate::error::Error;

/// The bytes that the tiles of some consecutive ids share, as stored.
pub(super) struct Stored {
    pub(super) ids: Range<u64>,
    pub(super) bytes: Bytes,
}

pub(super) struct Archive {
    store: Store,
    pub(super) zooms: RangeInclusive<u8>,
    /// As HTML.
    pub(super) attribution: Option<String>,
}

enum Store {
    Pmtiles(Arc<AsyncPmTilesReader<LocalFile, HashMapCache>>),
    Mbtiles(Connection),
}

impl Archive {
    /// Whether a file is named as an archive.
    pub(super) fn is_at(path: &Path) -> bool {
        has_extension(path, "pmtiles") || has_extension(path, "mbtiles")
    }

    pub(super) fn open(path: &Path) -> Result<Self, Error> {
        let file = File::open(path).map_err(|cause| Error::io("read", path, &cause))?;
        let opened = match has_extension(path, "pmtiles") {
            true => Self::open_pmtiles(file),
            false => Self::open_mbtiles(path),
        };
        opened.map_err(|error| error.in_file(path))
    }

    fn open_pmtiles(file: File) -> Result<Self, Error> {
        let reader =
            AsyncPmTilesReader::try_from_cached_source(LocalFile(file), HashMapCache::default());
        let reader = block_on(reader).map_err(damaged)?;
        let header = reader.get_header();
        if header.tile_type != TileType::Mvt {
            return Err(not_vector(&format!("{:?}", header.tile_type)));
        }
        if let packing @ (Compression::Brotli | Compression::Zstd) = header.tile_compression {
            let cause = format!("its tiles are packed with {packing:?}, and only gzip can be read");
            return Err(Error::data(cause));
        }
        let metadata = block_on(reader.get_metadata()).map_err(damaged)?;
        let metadata: Json = serde_json::from_str(&metadata).unwrap_or_default();
        Ok(Self {
            zooms: header.min_zoom..=header.max_zoom,
            attribution: metadata["attribution"].as_str().map(Into::into),
            store: Store::Pmtiles(Arc::new(reader)),
        })
    }

    fn open_mbtiles(path: &Path) -> Result<Self, Error> {
        let database =
            Connection::open_with_flags(path, OpenFlags::SQLITE_OPEN_READ_ONLY).map_err(damaged)?;
        let entry = |name: &str| {
            let query = "SELECT CAST(value AS TEXT) FROM metadata WHERE name = ?";
            let found = database.query_row(query, [name], |row| row.get::<_, Option<String>>(0));
            found.optional().map(Option::flatten).map_err(damaged)
        };
        if let Some(format) = entry("format")?.filter(|it| !["pbf", "mvt"].contains(&it.as_str())) {
            return Err(not_vector(&format));
        }
        let limit = |of: &str| {
            let query = format!("SELECT coalesce({of}(zoom_level), 0) FROM tiles");
            database
                .query_row(&query, [], |row| row.get(0))
                .map_err(damaged)
        };
        Ok(Self {
            zooms: limit("min")?..=limit("max")?,
            attribution: entry("attribution")?,
            store: Store::Mbtiles(database),
        })
    }

    /// Shows `visit` the tiles that start at one of `zooms`, in descending order of zoom.
    pub(super) fn scan(
        &self,
        zooms: RangeInclusive<u8>,
        mut visit: impl FnMut(Stored) -> Result<(), Error>,
    ) -> Result<(), Error> {
        match &self.store {
            Store::Pmtiles(reader) => {
                let entries = block_on(reader.clone().entries().try_collect::<Vec<_>>());
                let mut runs = Vec::new();
                for entry in entries.map_err(damaged)? {
                    let first = entry.iter_coords().next();
                    runs.extend(first.map(|first| (first, entry.iter_coords().count() as u64)));
                }
                runs.retain(|&(first, _)| TileCoord::from(first).z() <= *zooms.end());
                runs.sort_unstable_by_key(|(first, _)| std::cmp::Reverse(first.value()));
                for (first, count) in runs {
                    let bytes = block_on(reader.get_tile(first));
                    let bytes = bytes.map_err(|cause| damaged_tile(first.into(), cause))?;
                    visit(Stored {
                        ids: first.value()..first.value() + count,
                        bytes: bytes.unwrap_or_default(),
                    })?;
                }
            }
            Store::Mbtiles(database) => {
                let query = "SELECT tile_column, tile_row, tile_data FROM tiles \
                    WHERE zoom_level = ? ORDER BY tile_column, tile_row";
                let mut query = database.prepare(query).map_err(damaged)?;
                for zoom in zooms.rev() {
                    let mut rows = query.query([zoom]).map_err(damaged)?;
                    while let Some(row) = rows.next().map_err(damaged)? {
                        let (x, up, bytes) =
                            <(u32, u32, Vec<u8>)>::try_from(row).map_err(damaged)?;
                        // Rows count from the south.
                        let tile = TileCoord::new(zoom, x, up)
                            .and_then(|_| TileCoord::new(zoom, x, (1 << zoom) - 1 - up));
                        let id = TileId::from(tile.map_err(damaged)?).value();
                        visit(Stored {
                            ids: id..id + 1,
                            bytes: bytes.into(),
                        })?;
                    }
                }
            }
        }
        Ok(())
    }
}

/// The reader of PMTiles is asynchronous, but never has to wait for this.
struct LocalFile(File);

impl AsyncBackend for LocalFile {
    async fn read(&self, offset: u64, length: usize) -> PmtResult<BackendResponse> {
        let (mut file, mut bytes) = (&self.0, Vec::with_capacity(length.min(1 << 20)));
        file.seek(SeekFrom::Start(offset))?;
        file.take(length as u64).read_to_end(&mut bytes)?;
        Ok(BackendResponse::new(bytes.into()))
    }
}

pub(super) fn damaged_tile(tile: TileCoord, cause: impl std::fmt::Display) -> Error {
    let (z, x, y) = (tile.z(), tile.x(), tile.y());
    Error::data(format_args!("tile {z}/{x}/{y} is damaged: {cause}"))
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::data(format_args!(
        "this is no archive of tiles, or a damaged one: {cause}"
    ))
}

fn not_vector(format: &str) -> Error {
    let format = format.to_uppercase();
    Error::data(format_args!(
        "its tiles are {format}, not Mapbox Vector Tiles; a raster archive has no labels to read"
    ))
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension()
        .is_some_and(|own| own.eq_ignore_ascii_case(extension))
}
