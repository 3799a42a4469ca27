//! How a layer draws icons: as the largest dot that fits the box, which still takes all of its room.

use outgrow_job::LabelMap;
use serde_json::{Value, json};

use super::expression::{get_or, pair};
use crate::dot::Dot;
use crate::symbol::Symbol;
use crate::tiles::Property;

/// The layout properties for icons, if any label has one.
pub(super) fn layout(map: &LabelMap) -> Option<Value> {
    let mut icons = (0..map.len())
        .filter_map(|rank| map.label(rank).icon)
        .peekable();
    icons.peek()?;
    let padding = json!((map.labels().layout().padding() - Symbol::SLACK).max(0.0));
    let [width, height] = [Property::IconWidth, Property::IconHeight].map(|side| get_or(side, 1));
    let side = json!(["min", width, height]);
    let mut layout = json!({
        "icon-image": ["case", ["has", Property::IconWidth.name()], Dot::NAME, ""],
        "icon-size": ["/", side, Dot::SIDE],
        "icon-padding": padding,
    });
    if icons.any(|[width, height]| width != height) {
        let [across, down] = [width, height].map(|length| json!(["/", ["-", length, side], 2]));
        layout["icon-padding"] = pair(&json!(["+", down, padding]), &json!(["+", across, padding]));
    }
    Some(layout)
}
