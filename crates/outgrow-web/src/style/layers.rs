//! The layers of a style: one for each way in which MapLibre has to treat a label.

use std::collections::BTreeSet;

use outgrow_job::{LabelMap, Outline};
use serde_json::{Value, json};

use super::expression::{by_whole_zoom, get, zoom_filter};
use super::{icons, texts};
use crate::tiles::{Layer, Property, untested_from};

const INK: &str = "#1f2933";
const PAPER: &str = "#ffffff";

/// The id of the layer that most styles have alone.
const MAIN: &str = "labels-0";

/// The layers that some label needs, from the bottom, without their source.
pub(super) fn all(map: &LabelMap) -> Vec<Value> {
    if map.outline() == Outline::Disk {
        return disks(map).into();
    }
    let mut used = BTreeSet::from_iter((0..map.len()).map(|rank| Layer::of(map, rank)));
    if used.is_empty() {
        used.insert(Layer::Points);
    }
    let layer = |&layer: &Layer| {
        let mut filter = zoom_filter();
        if used.len() > 1 {
            let is_kept = json!(["has", Property::Kept.name()]);
            filter = json!(["all", filter, ["==", is_kept, layer == Layer::Kept]]);
        }
        let (id, untested_from) = match layer {
            Layer::Kept => ("labels-kept", 0.0),
            Layer::Points => (MAIN, untested_from(map)),
        };
        let paint = json!({ "text-color": INK, "text-halo-color": PAPER, "text-halo-width": 1 });
        symbols(map, id, filter, texts::layout(map), paint, untested_from)
    };
    used.iter().rev().map(layer).collect()
}

fn disks(map: &LabelMap) -> [Value; 2] {
    let circles = json!({
        "id": "disks",
        "type": "circle",
        "filter": zoom_filter(),
        "paint": { "circle-radius": get(Property::Radius), "circle-color": "#2b6cb0" },
    });
    let (layout, paint) = (texts::count_layout(map), json!({ "text-color": PAPER }));
    [
        circles,
        symbols(map, MAIN, zoom_filter(), layout, paint, 0.0),
    ]
}

/// A layer of symbols. Even where they may overlap, they keep the labels of lower layers away.
fn symbols(
    map: &LabelMap,
    id: &str,
    filter: Value,
    mut layout: Value,
    mut paint: Value,
    untested_from: f64,
) -> Value {
    let may_overlap = by_whole_zoom(|zoom| (zoom >= untested_from).into());
    layout["symbol-sort-key"] = get(Property::Minzoom);
    layout["text-allow-overlap"] = may_overlap.clone();
    if let Some(Value::Object(icons)) = icons::layout(map) {
        icons
            .into_iter()
            .for_each(|(name, value)| layout[name] = value);
        layout["icon-allow-overlap"] = may_overlap;
        paint["icon-color"] = INK.into();
    }
    json!({ "id": id, "type": "symbol", "filter": filter, "layout": layout, "paint": paint })
}
