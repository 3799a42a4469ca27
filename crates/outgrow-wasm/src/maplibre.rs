//! What `js/maplibre.js` calls: an index with the style that draws it, and that style's features.

#![allow(unsafe_code, reason = "an exported name is unsafe to declare")]

use outgrow_job::{LabelMap, Options};
use outgrow_web::{PropertyValue, Source, Style, TileRules};
use serde_json::{Map, Value, json};

use crate::failure::Failure;
use crate::host::{Message, reply, reply_json};
use crate::index::IndexedMap;
use crate::job::Call;

exports! {
    "labels"

    /// Keeps an index, and replies with a style too, and the columns that its features are to carry.
    fn outgrow_styled_index() {
        IndexedMap::keep(styled_map()?);
    }

    /// Replies with the features of the labels that are shown within bounds at some zoom of a span.
    fn outgrow_features(handle: usize, west: f64, south: f64, east: f64, north: f64, from: f64, to: f64) {
        let kept = IndexedMap::get(handle);
        let ranks = kept.index.within([west, south, east, north], from..=to);
        list_features(&kept.map, &ranks.map_err(Failure::usage)?);
    }
}

fn styled_map() -> Result<LabelMap, Failure> {
    let mut call = Call::receive(Options::expected_of_labels)?;
    Style::check(&call.options).map_err(|error| Failure::usage(format!("a style {error}")))?;
    let columns = call.options.tile_columns(&mut call.table)?;
    reply_json("carried", &columns.into());
    let map = call.run(|job, table| job.label_map(table, false))?;
    let credit = call.options.attribution.as_deref().unwrap_or("");
    let style = Style::new(&map, Source::GeoJson { url: String::new() }).with_attribution(credit);
    let json = style.to_json_with_font_urls(|face| face.to_string());
    reply("style", Message::Json, json.as_bytes());
    reply_json("style_warning", &style.warning().into());
    Ok(map)
}

/// Replies with GeoJSON features for the style's layers. Their ids are their rows.
fn list_features(map: &LabelMap, ranks: &[usize]) {
    let rules = TileRules::new(map, TileRules::MAX_ZOOM);
    let feature = |&rank: &usize| {
        let properties = rules.values(rank).map(|(property, value)| {
            let value = match value {
                PropertyValue::Number(number) => Value::from(number),
                PropertyValue::Text(text) => Value::from(text),
            };
            (property.name().to_owned(), value)
        });
        json!({
            "type": "Feature",
            "id": map.label(rank).row,
            "geometry": { "type": "Point", "coordinates": rules.point(rank) },
            "properties": Map::from_iter(properties),
        })
    };
    reply_json("features", &ranks.iter().map(feature).collect());
}
