//! How a layer draws texts: each as it was measured, from the measured properties alone.

use outgrow_job::LabelMap;
use outgrow_map::{Anchor, Font};
use serde_json::{Value, json};

use super::expression::{FAR, get, get_or, pair};
use super::fonts::font_name;
use crate::symbol::Symbol;
use crate::tiles::{Property, Tally};

/// The layout properties for the texts of labels on points.
pub(super) fn layout(map: &LabelMap) -> Value {
    let layout = map.labels().layout();
    let size = get_or(Property::FontSize, 1);
    let ems = |pixels| json!(["/", get_or(pixels, 0), size]);
    json!({
        "text-field": get_or(Property::Text, ""),
        "text-font": [font_name(layout.font())],
        "text-size": size,
        "text-line-height": Font::LINE_HEIGHT,
        "text-max-width": FAR,
        "text-anchor": get_or(Property::Anchor, Anchor::Center.name()),
        "text-justify": "auto",
        "text-offset": pair(&ems(Property::OffsetX), &ems(Property::OffsetY)),
        "text-padding": (layout.padding() - Symbol::SLACK).max(0.0),
    })
}

/// The layout properties for the number in a disk that stands for several places.
pub(super) fn count_layout(map: &LabelMap) -> Value {
    let count = json!(["coalesce", ["get", Tally::COUNT], 1]);
    let in_units = |unit: f64, letter| json!(["concat", ["round", ["/", count, unit]], letter]);
    json!({
        "text-field": ["step", count, "", 2, ["to-string", count], 1e4, in_units(1e3, "k"), 999_500, in_units(1e6, "M")],
        "text-font": [font_name(map.labels().layout().font())],
        "text-size": ["min", 14, ["*", 0.75, get(Property::Radius)]],
    })
}
