//! What an archive says about itself: its zooms, its bounds and the fields of its layer.

use pmtiles::{Compression, PmTilesWriter, TileType};
use serde_json::{Map, json};

use super::features::Features;
use super::grid::Grid;
use super::gzip::IndexGzip;
use crate::markup::escape;
use crate::overview::Overview;
use crate::tiles::TileRules;

/// The header holds degrees in steps of this size.
const DEGREE_STEP: f64 = 1e-7;

/// A writer that holds the header and the metadata, and awaits gzipped tiles.
pub(super) fn describe(
    rules: &TileRules<'_>,
    features: &Features,
    keys: &[(&str, &str)],
    attribution: Option<&str>,
) -> PmTilesWriter {
    let max_zoom = rules.max_zoom();
    let (min_zoom, points) = features.span().unwrap_or((0, [0.0, 0.0, 1.0, 1.0]));

    // MapLibre loads no tile beyond the bounds, so they must hold every point as it rounds it.
    let margin = Grid::new(max_zoom, max_zoom).rounding();
    let [mut left, top] = [points[0], points[1]].map(|share| (share - margin).max(0.0));
    let [right, bottom] = [points[2], points[3]].map(|share| (share + margin).min(1.0));
    if right == 1.0 {
        left = 0.0;
    }
    let degrees = |x: f64, y: f64| <[f64; 2]>::from(rules.map().labels().coordinates([x, y]));
    let [west, south] =
        degrees(left, bottom).map(|value| (value / DEGREE_STEP).floor() * DEGREE_STEP);
    let [east, north] = degrees(right, top).map(|value| (value / DEGREE_STEP).ceil() * DEGREE_STEP);
    let Overview { center, zoom } = Overview::of(rules.map()).unwrap_or(Overview {
        center: [west, south],
        zoom: 0,
    });

    let fields = keys
        .iter()
        .map(|&(name, kind)| (name.to_owned(), json!(kind)));
    let mut metadata = json!({
        "name": TileRules::LAYER,
        "type": "overlay",
        "format": "pbf",
        "generator": "outgrow",
        "vector_layers": [{
            "id": TileRules::LAYER,
            "minzoom": min_zoom,
            "maxzoom": max_zoom,
            "fields": Map::from_iter(fields),
        }],
    });
    if let Some(attribution) = attribution {
        // Readers take it for HTML.
        metadata["attribution"] = escape(attribution).into();
    }
    PmTilesWriter::new(TileType::Mvt)
        .precompressed(Compression::Gzip)
        .internal_codec(IndexGzip)
        .min_zoom(min_zoom)
        .max_zoom(max_zoom)
        .bounds(west, south, east, north)
        .center(center[0].clamp(west, east), center[1].clamp(south, north))
        .center_zoom(zoom.clamp(min_zoom, max_zoom))
        .metadata(metadata.to_string())
}
