//! The layers of a style: one for each way in which MapLibre has to treat a label.

use outgrow_job::{LabelMap, Outline};
use outgrow_map::Icons;
use serde_json::{Value, json};

use super::expression::{by_whole_zoom, get, get_or, zoom_filter};
use super::needs::Needs;
use super::{icons, texts};
use crate::tiles::{Layer, Property, untested_from};

const INK: &str = "#1f2933";
const PAPER: &str = "#ffffff";

/// The layers that some label needs, from the bottom, without their source. Names along lines have
/// lines to lie on if `has_pieces`, and else points.
pub(super) fn all(map: &LabelMap, needs: &Needs, has_pieces: bool) -> Vec<Value> {
    if map.outline() == Outline::Disk {
        return disks(map).into();
    }
    let layers = needs.layers.iter().rev();
    layers
        .map(|&layer| symbols(map, needs, layer, has_pieces))
        .collect()
}

fn id(layer: Layer) -> &'static str {
    match (layer.gives_way, layer.is_along) {
        (true, false) => "labels-0",
        (false, false) => "labels-kept",
        (true, true) => "labels-lines",
        (false, true) => "labels-lines-kept",
    }
}

fn disks(map: &LabelMap) -> [Value; 2] {
    let paint = json!({ "circle-radius": get(Property::Radius), "circle-color": "#2b6cb0" });
    let mut layout = texts::count_layout(map);
    layout["text-allow-overlap"] = true.into();
    let ink = json!({ "text-color": PAPER });
    [
        json!({ "id": "disks", "type": "circle", "filter": zoom_filter(), "paint": paint }),
        json!({ "id": id(Layer::MAIN), "type": "symbol", "filter": zoom_filter(), "layout": layout, "paint": ink }),
    ]
}

/// Even where symbols may overlap, they keep the labels of lower layers away.
fn symbols(map: &LabelMap, needs: &Needs, layer: Layer, has_pieces: bool) -> Value {
    let mut layout = texts::layout(map, needs);
    let mut paint = json!({ "text-color": INK, "text-halo-color": PAPER, "text-halo-width": 1 });
    let is_tested = layer.gives_way && (has_pieces || !layer.is_along);
    let may_overlap = by_whole_zoom(|zoom| (!is_tested || zoom >= untested_from(map)).into());
    if needs.has_icons {
        icons::lay_out(&mut layout, needs);
        layout["text-optional"] = (map.icons() != Icons::Together).into();
        layout["icon-allow-overlap"] = match map.icons() {
            Icons::Always => true.into(),
            _ => may_overlap.clone(),
        };
        paint["icon-color"] = INK.into();
    }
    layout["text-allow-overlap"] = may_overlap;
    if layer.is_along {
        turn(&mut layout, needs, has_pieces);
    }
    json!({ "id": id(layer), "type": "symbol", "filter": filter(needs, layer), "layout": layout, "paint": paint })
}

/// Sets the texts of a layer along their lines.
fn turn(layout: &mut Value, needs: &Needs, has_pieces: bool) {
    layout["text-rotation-alignment"] = "map".into();
    layout["icon-rotation-alignment"] = "viewport".into();
    if has_pieces {
        layout["symbol-placement"] = "line-center".into();
        layout["text-pitch-alignment"] = "viewport".into();
        // The test sees a row of circles as high as the line. They must not stick out at the ends.
        layout["text-padding"] = 0.into();
        if !needs.has_tall_lines {
            layout["text-line-height"] = 0.8.into();
        }
    } else {
        layout["text-rotate"] = get_or(Property::Angle, 0);
        // The test would take the upright box around the text, and hide labels that are due.
        layout["text-ignore-placement"] = true.into();
    }
}

fn filter(needs: &Needs, layer: Layer) -> Value {
    if needs.layers.len() == 1 {
        return zoom_filter();
    }
    let has = |property: Property, has_it: bool| json!(["==", ["has", property.name()], has_it]);
    json!([
        "all",
        zoom_filter(),
        has(Property::Kept, !layer.gives_way),
        has(Property::Angle, layer.is_along)
    ])
}
