//! What `js/maplibre.js` calls: an index with the style that draws it, and that style's features.

#![allow(unsafe_code, reason = "an exported name is unsafe to declare")]

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use outgrow_job::{LabelMap, Options};
use outgrow_web::{Dot, PropertyValue, Source, Style, Tally, TileRules};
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
        // A label is drawn up to the whole zoom after its end.
        let zooms = from.floor()..=to;
        let ranks = IndexedMap::get(handle).index.within([west, south, east, north], zooms.clone());
        reply_json("features", &features(rules_of(handle), &ranks.map_err(Failure::usage)?, zooms));
    }
}

fn styled_map() -> Result<LabelMap, Failure> {
    let mut call = Call::receive(Options::expected_of_labels)?;
    Style::check(&call.options).map_err(|error| Failure::usage(format!("a style {error}")))?;
    let columns = call.options.tile_columns(&mut call.table)?;
    reply_json("carried", &columns.into());
    let map = call.run(|job, table| job.label_map(table, false))?;
    let style =
        Style::new(&map, Source::GeoJson { url: String::new() }).with_options(&call.options);
    // JavaScript has the files, and finds the built-in font, which ends each stack, at -1.
    let file = |font, face: usize| map.font_files(font).get(face).map(usize::to_string);
    let json = style.to_json_with_font_urls(|font, face| file(font, face).unwrap_or("-1".into()));
    reply("style", Message::Json, json.as_bytes());
    reply_json("style_warning", &style.warning().into());
    reply_json("dot", &json!({ "name": Dot::NAME, "side": Dot::SIDE }));
    reply("dot_pixels", Message::Bytes, &Dot::pixels());
    Ok(map)
}

/// The rules of a map, which learn about all its labels once. Like the map, they last as long as the
/// instance.
fn rules_of(handle: usize) -> &'static TileRules<'static> {
    thread_local!(static RULES: RefCell<BTreeMap<usize, &'static TileRules<'static>>> = RefCell::default());
    let new = || {
        let kept = Box::leak(Box::new(IndexedMap::get(handle)));
        &*Box::leak(Box::new(TileRules::new(&kept.map, TileRules::MAX_ZOOM)))
    };
    RULES.with_borrow_mut(|rules| *rules.entry(handle).or_insert_with(new))
}

/// The GeoJSON features that draw some labels at some zooms. Their ids are their rows.
fn features(rules: &TileRules<'_>, ranks: &[usize], zooms: RangeInclusive<f64>) -> Value {
    let feature = |rank: usize, tally: Option<Tally>| {
        let mut properties = Map::new();
        rules.emit(rank, tally.as_ref(), |name, value| {
            let value = match value {
                PropertyValue::Number(number) => Value::from(number),
                PropertyValue::Text(text) => Value::from(text),
            };
            properties.insert(name.into(), value);
        });
        json!({
            "type": "Feature",
            "id": rules.map().label(rank).row,
            "geometry": { "type": "Point", "coordinates": rules.point(rank) },
            "properties": properties,
        })
    };
    let is_near = |tally: &Option<Tally>| {
        (tally.iter()).all(|it| {
            it.count > 0 && it.zooms.start <= *zooms.end() && *zooms.start() < it.zooms.end
        })
    };
    let of_label = |&rank: &usize| {
        let stages = rules.stages(rank).into_iter().filter(is_near);
        stages.map(move |tally| feature(rank, tally))
    };
    ranks.iter().flat_map(of_label).collect()
}
