//! What an archive says about itself: its zooms, its bounds and the fields of its layers.

use std::collections::BTreeMap;

use pmtiles::{Compression, PmTilesWriter, TileType};
use serde_json::{Value, json};

use super::feature::{Feature, FeatureSource, TileValue};
use super::grid::Grid;
use crate::markup::escape;
use crate::overview::{Overview, degrees};

/// The header holds degrees in steps of this size.
const DEGREE_STEP: f64 = 1e-7;

/// A writer that holds the header and the metadata, and awaits gzipped tiles.
pub(super) fn describe(
    source: &dyn FeatureSource,
    features: &[Feature],
    grid: Grid,
    attribution: Option<&str>,
) -> PmTilesWriter {
    let firsts = features.iter().filter_map(|it| it.tile_zooms(grid.depth));
    let min_zoom = firsts.map(|zooms| *zooms.start()).min().unwrap_or(0);
    let [west, south, east, north] = bounds(features, grid);
    let places = features.iter().map(|it| (it.position, it.zooms.clone()));
    let Overview { center, zoom } = Overview::of(places).unwrap_or(Overview {
        center: [west, south],
        zoom: 0,
    });

    let layer = |(name, fields)| json!({ "id": name, "minzoom": min_zoom, "maxzoom": grid.depth, "fields": fields });
    let layers = source.layers().into_iter().zip(fields(source, features));
    let mut metadata = json!({
        "name": "labels",
        "type": "overlay",
        "format": "pbf",
        "generator": "outgrow",
        "vector_layers": Value::from_iter(layers.map(layer)),
    });
    if let Some(attribution) = attribution {
        // Readers take it for HTML.
        metadata["attribution"] = escape(attribution).into();
    }
    PmTilesWriter::new(TileType::Mvt)
        .precompressed(Compression::Gzip)
        .min_zoom(min_zoom)
        .max_zoom(grid.depth)
        .bounds(west, south, east, north)
        .center(center[0].clamp(west, east), center[1].clamp(south, north))
        .center_zoom(zoom.clamp(min_zoom, grid.depth))
        .metadata(metadata.to_string())
}

/// Gives an archive without leaf directories an offset for them. The writer leaves 0 there, which
/// `pmtiles verify` refuses.
pub(super) fn place_absent_leaves(archive: &mut [u8]) {
    const LEAVES: usize = 40;
    const TILES: usize = 56;
    if archive[LEAVES..LEAVES + 8] == [0; 8] {
        archive.copy_within(TILES..TILES + 8, LEAVES);
    }
}

/// West, south, east and north. MapLibre loads no tile beyond them, so they hold every point as it is
/// rounded.
fn bounds(features: &[Feature], grid: Grid) -> [f64; 4] {
    let shown = features.iter().filter(|feature| !feature.zooms.is_empty());
    let points = shown.map(|feature| grid.snap(feature.position));
    let [(left, right), (top, bottom)] = [0, 1].map(|axis| {
        let steps = points.clone().map(|point| point[axis]);
        let share = |steps: i64| (steps as f64 * grid.step()).clamp(0.0, 1.0);
        let least = steps.clone().min().map_or(0.0, |least| share(least - 1));
        (least, steps.max().map_or(1.0, |most| share(most + 1)))
    });
    let outward = |position, round: fn(f64) -> f64| {
        degrees(position).map(|value| round(value / DEGREE_STEP) * DEGREE_STEP)
    };
    let [west, south] = outward([left, bottom], f64::floor);
    let [east, north] = outward([right, top], f64::ceil);
    [west, south, east, north]
}

/// For each layer, the type of each key as TileJSON spells it.
fn fields(source: &dyn FeatureSource, features: &[Feature]) -> Vec<BTreeMap<String, &'static str>> {
    let mut layers = vec![BTreeMap::<String, _>::new(); source.layers().len()];
    for (index, feature) in features.iter().enumerate() {
        if feature.zooms.is_empty() {
            continue;
        }
        let fields = &mut layers[feature.layer];
        source.properties(index, &mut |key, value| {
            let kind = match value {
                TileValue::Text(_) => "String",
                TileValue::Boolean(_) => "Boolean",
                _ => "Number",
            };
            match fields.get_mut(key) {
                Some(known) if *known == kind => {}
                Some(known) => *known = "String",
                None => drop(fields.insert(key.to_owned(), kind)),
            }
        });
    }
    layers
}
