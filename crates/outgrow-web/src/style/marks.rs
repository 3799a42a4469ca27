//! How a layer draws each part of a label, from the measured properties alone.

use outgrow_map::{Anchor, Font, Layout};
use serde_json::{Value, json};

use crate::tiles::Property;

/// More ems than any text is wide or offset.
const FAR: f64 = 1e6;

const INK: &str = "#1f2933";

/// A part of a label that needs a layer of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Mark {
    Disk,
    Icon,
    Text,
}

impl Mark {
    pub(super) const ALL: [Self; 3] = [Self::Disk, Self::Icon, Self::Text];

    /// The property that a feature has if it has this mark.
    pub(super) fn property(self) -> Property {
        match self {
            Self::Disk => Property::Radius,
            Self::Icon => Property::IconWidth,
            Self::Text => Property::Text,
        }
    }

    /// How the ids of its layers start.
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Disk | Self::Text => "labels",
            Self::Icon => "icons",
        }
    }

    /// A layer without its source, zooms and filter.
    pub(super) fn look(self, layout: &Layout) -> Value {
        match self {
            Self::Disk => circle(get(Property::Radius)),
            Self::Icon => {
                let side = json!(["min", get(Property::IconWidth), get(Property::IconHeight)]);
                circle(json!(["/", side, 2]))
            }
            Self::Text => text(layout),
        }
    }
}

/// The one name in `text-font`. MapLibre would take a comma for the start of another.
pub(super) fn font_name(font: &Font) -> String {
    font.name().replace(',', " ").trim().to_owned()
}

fn circle(radius: Value) -> Value {
    json!({
        "type": "circle",
        "paint": { "circle-radius": radius, "circle-color": INK, "circle-opacity": opacity() },
    })
}

fn text(layout: &Layout) -> Value {
    json!({
        "type": "symbol",
        "layout": {
            "text-field": get(Property::Text),
            "text-font": [font_name(layout.font())],
            "text-size": get(Property::FontSize),
            "text-line-height": Font::LINE_HEIGHT,
            "text-max-width": FAR,
            "text-anchor": ["string", get(Property::Anchor), Anchor::Center.name()],
            "text-justify": "auto",
            "text-offset": offset(),
            "text-padding": layout.padding(),
            "text-allow-overlap": true,
            "text-ignore-placement": true,
        },
        "paint": {
            "text-color": INK,
            "text-halo-color": "#ffffff",
            "text-halo-width": 1,
            "text-opacity": opacity(),
        },
    })
}

/// A map can zoom out beyond 0, where labels would pile up, and a layer's `minzoom` of 0 is no limit.
fn opacity() -> Value {
    json!(["step", ["zoom"], 0, 0, 1])
}

/// The offset in ems, MapLibre's unit for it.
fn offset() -> Value {
    // Interpolating between far corners is how every version can make a pair from two numbers.
    let along = |axis: Property, low: Value, high: Value| {
        let ems = json!(["/", ["number", get(axis), 0], get(Property::FontSize)]);
        json!(["interpolate", ["linear"], ems, -FAR, low, FAR, high])
    };
    let side = |x: f64| {
        let corner = |y: f64| json!(["literal", [x, y]]);
        along(Property::OffsetY, corner(-FAR), corner(FAR))
    };
    along(Property::OffsetX, side(-FAR), side(FAR))
}

fn get(property: Property) -> Value {
    json!(["get", property.name()])
}
