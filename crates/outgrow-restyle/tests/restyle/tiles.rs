//! Writing small tilesets as input, and reading an archive of labels back with another decoder.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::path::Path;
use std::sync::Arc;

use futures_util::TryStreamExt;
use mvt_reader::feature::Value;
use pmtiles::{
    AsyncBackend, AsyncPmTilesReader, BackendResponse, PmTilesWriter, PmtResult, TileCoord, TileId,
    TileType,
};
use pollster::block_on;
use prost::encoding::{bytes, string, uint32, uint64};
use serde_json::{Value as Json, json};

/// A tile's zoom, column and row, and its bytes.
pub(crate) type Tile = ((u8, u32, u32), Vec<u8>);

/// A feature's id, its text properties, and its point or the points of its line.
pub(crate) type Mark<'a> = (u64, &'a [(&'a str, &'a str)], &'a [[i32; 2]]);

/// A tile with the one layer `places`, of the extent 4096.
pub(crate) fn tile(marks: &[Mark<'_>]) -> Vec<u8> {
    let (mut layer, mut count) = (Vec::new(), 0);
    string::encode(1, &"places".into(), &mut layer);
    uint32::encode(15, &2, &mut layer);
    for (id, properties, points) in marks {
        let (mut feature, mut tags, mut geometry, mut cursor) =
            (Vec::new(), Vec::new(), Vec::new(), [0; 2]);
        for (key, text) in *properties {
            let mut value = Vec::new();
            string::encode(1, &(*text).into(), &mut value);
            string::encode(3, &(*key).into(), &mut layer);
            bytes::encode(4, &value, &mut layer);
            tags.extend([count; 2]);
            count += 1;
        }
        for point in *points {
            let steps = [0, 1].map(|axis| point[axis] - cursor[axis]);
            geometry.push(if geometry.is_empty() { 9 } else { 10 });
            geometry.extend(steps.map(|step| ((step << 1) ^ (step >> 31)) as u32));
            cursor = *point;
        }
        uint64::encode(1, id, &mut feature);
        uint32::encode_packed(2, &tags, &mut feature);
        uint32::encode(3, &(points.len().min(2) as u32), &mut feature);
        uint32::encode_packed(4, &geometry, &mut feature);
        bytes::encode(2, &feature, &mut layer);
    }
    let mut tile = Vec::new();
    bytes::encode(3, &layer, &mut tile);
    tile
}

pub(crate) fn write_pmtiles(path: &Path, kind: TileType, tiles: &[Tile]) {
    let zooms = || tiles.iter().map(|tile| tile.0.0);
    let writer = PmTilesWriter::new(kind)
        .min_zoom(zooms().min().unwrap())
        .max_zoom(zooms().max().unwrap());
    let writer = writer.metadata(r#"{"attribution":"<b>Surveyors</b>"}"#);
    let mut writer = writer.create(File::create(path).unwrap()).unwrap();
    let mut tiles = Vec::from_iter(
        tiles
            .iter()
            .map(|&((z, x, y), ref bytes)| (TileCoord::new(z, x, y).unwrap(), bytes)),
    );
    tiles.sort_by_key(|tile| TileId::from(tile.0).value());
    tiles
        .into_iter()
        .for_each(|(tile, bytes)| writer.add_tile(tile, bytes).unwrap());
    writer.finalize().unwrap();
}

pub(crate) fn write_mbtiles(path: &Path, format: &str, tiles: &[Tile]) {
    let database = rusqlite::Connection::open(path).unwrap();
    let schema = "CREATE TABLE metadata (name, value); CREATE TABLE tiles (zoom_level, tile_column, tile_row, tile_data)";
    database.execute_batch(schema).unwrap();
    let entries = "INSERT INTO metadata VALUES ('format', ?), ('attribution', '<b>Surveyors</b>')";
    database.execute(entries, [format]).unwrap();
    for ((z, x, y), bytes) in tiles {
        database
            .execute(
                "INSERT INTO tiles VALUES (?, ?, ?, ?)",
                (z, x, (1 << z) - 1 - y, bytes),
            )
            .unwrap();
    }
}

struct Memory(Vec<u8>);

impl AsyncBackend for Memory {
    async fn read(&self, offset: u64, length: usize) -> PmtResult<BackendResponse> {
        let bytes = self.0[offset as usize..].iter().take(length);
        Ok(BackendResponse::new(bytes.copied().collect()))
    }
}

/// The properties of each feature once, with its `layer`, its `id`, and for a point its `x` and `y` in
/// the deepest tiles, as shares of the world.
pub(crate) fn features(archive: &Path) -> Vec<Json> {
    let reader = AsyncPmTilesReader::try_from_source(Memory(fs::read(archive).unwrap()));
    let (reader, mut features) = (Arc::new(block_on(reader).unwrap()), BTreeMap::new());
    for entry in block_on(reader.clone().entries().try_collect::<Vec<_>>()).unwrap() {
        let tile = TileCoord::from(entry.iter_coords().next().unwrap());
        let bytes = block_on(reader.get_tile_decompressed(tile))
            .unwrap()
            .unwrap();
        let decoded = mvt_reader::Reader::new(bytes.into()).unwrap();
        for layer in decoded.get_layer_metadata().unwrap() {
            for feature in decoded.get_features_as::<f64>(layer.layer_index).unwrap() {
                let mut json = json!({ "layer": layer.name, "id": feature.id });
                for (key, value) in feature.properties.into_iter().flatten() {
                    json[key] = match value {
                        Value::String(text) => text.into(),
                        Value::Bool(truth) => truth.into(),
                        Value::Float(number) => number.into(),
                        Value::Double(number) => number.into(),
                        Value::Int(number) | Value::SInt(number) => (number as f64).into(),
                        Value::UInt(number) => (number as f64).into(),
                        Value::Null => Json::Null,
                    };
                }
                let key = json.to_string();
                if let Ok(points) = geo_types::MultiPoint::try_from(feature.geometry) {
                    let share = |tile: u32, at: f64| f64::from(tile) + at / f64::from(layer.extent);
                    json["x"] = (share(tile.x(), points[0].x()) / f64::from(1 << tile.z())).into();
                    json["y"] = (share(tile.y(), points[0].y()) / f64::from(1 << tile.z())).into();
                }
                features.insert(key, json);
            }
        }
    }
    features.into_values().collect()
}
