//! How a layer draws icons: as the largest dot that fits the box, which still takes all of its room.

use outgrow_map::Anchor;
use serde_json::{Value, json};

use super::expression::{get_or, pair};
use super::needs::Needs;
use crate::dot::Dot;
use crate::tiles::Property;

/// Adds the properties for icons to a layer's `layout`.
pub(super) fn lay_out(layout: &mut Value, needs: &Needs) {
    let [width, height] = [Property::IconWidth, Property::IconHeight].map(|side| get_or(side, 1));
    let side = json!(["min", width, height]);
    let (size, anchor) = (
        json!(["/", side, Dot::SIDE]),
        get_or(Property::IconAnchor, Anchor::Center.name()),
    );
    let [across, down] = [width, height].map(|length| json!(["/", ["-", length, side], 2]));
    layout["icon-image"] = json!(["case", ["has", Property::IconWidth.name()], Dot::NAME, ""]);
    layout["icon-padding"] = match needs.has_oblong_icons {
        true => pair(
            &json!(["+", down, needs.padding]),
            &json!(["+", across, needs.padding]),
        ),
        false => needs.padding.into(),
    };
    if needs.has_oblong_icons && needs.has_anchored_icons {
        let inward = |spare, first, last| {
            let sign = json!([
                "case",
                ["in", first, ["string", anchor]],
                1,
                ["in", last, ["string", anchor]],
                -1,
                0
            ]);
            json!(["/", ["*", sign, spare], size])
        };
        layout["icon-offset"] = pair(
            &inward(across, "left", "right"),
            &inward(down, "top", "bottom"),
        );
    }
    if needs.has_anchored_icons {
        layout["icon-anchor"] = anchor;
    }
    layout["icon-size"] = size;
}
