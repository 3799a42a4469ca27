//! One gzipped tile in the Mapbox Vector Tile format.

use std::io::{self, Write};

use fast_mvt::{MvtCoord, MvtGeomType, MvtResult, MvtTileBuilder, MvtValueRef};
use flate2::Compression;
use flate2::write::GzEncoder;

use super::feature::{Feature, FeatureSource, TileValue};
use super::grid::{EXTENT, Entry, half_of};

/// The tile of `entries`, which are sorted by layer.
pub(super) fn tile(
    source: &dyn FeatureSource,
    features: &[Feature],
    entries: &[Entry],
) -> io::Result<Vec<u8>> {
    let mut gzip = GzEncoder::new(Vec::new(), Compression::best());
    gzip.write_all(&encode(source, features, entries).map_err(io::Error::other)?)?;
    gzip.finish()
}

fn encode(
    source: &dyn FeatureSource,
    features: &[Feature],
    entries: &[Entry],
) -> MvtResult<Vec<u8>> {
    let (mut tile, names) = (MvtTileBuilder::new(), source.layers());
    for entries in entries.chunk_by(|a, b| a.layer == b.layer) {
        let mut layer = tile.layer(names[entries[0].layer as usize])?;
        layer.extent(EXTENT);
        for entry in entries {
            let (index, [x, y]) = (entry.feature as usize, entry.point.map(i32::from));
            let (point, mut feature);
            point = MvtCoord { x, y };
            if let Some([x, y]) = features[index].line.map(half_of) {
                feature = layer.feature_of(MvtGeomType::LineString);
                feature.line([point - MvtCoord { x, y }, point + MvtCoord { x, y }])?;
            } else {
                feature = layer.feature_of(MvtGeomType::Point);
                feature.points([point])?;
            }
            feature.id(features[index].id);
            let mut fault = None;
            source.properties(index, &mut |key, value| {
                fault = fault.take().or(feature.tag_ref(key, stored(value)).err());
            });
            fault.map_or(Ok(()), Err)?;
            layer = feature.end();
        }
        tile = layer.end();
    }
    Ok(tile.encode())
}

fn stored(value: TileValue<'_>) -> MvtValueRef<'_> {
    match value {
        TileValue::Text(text) => MvtValueRef::String(text),
        TileValue::Number(number) if f64::from(number as i32) == number => {
            MvtValueRef::SInt(number as i64)
        }
        TileValue::Number(number) => MvtValueRef::Double(number),
        TileValue::Signed(number) => MvtValueRef::SInt(number),
        TileValue::Unsigned(number) => MvtValueRef::UInt(number),
        TileValue::Boolean(truth) => MvtValueRef::Bool(truth),
    }
}
