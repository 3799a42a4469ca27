//! How a layer draws texts: each as it was measured, from the measured properties alone.
//!
//! MapLibre lays a symbol out once for each whole zoom. So where a label gains its text or changes it,
//! or texts grow, a property is a step function of the zoom.

use outgrow_job::LabelMap;
use outgrow_map::{Anchor, Font};
use serde_json::{Value, json};

use super::expression::{FAR, by_whole_zoom, get, get_or, pair};
use super::needs::Needs;
use crate::tiles::{Property, Tally, TileRules, font_name, scales};

/// The layout properties for texts, with the order of placing.
pub(super) fn layout(map: &LabelMap, needs: &Needs) -> Value {
    // What holds for the full text, for the short one, and before either.
    let stage = |zoom: f64, full: Value, short: Value, none: Value| {
        if zoom >= needs.settled_from {
            return full;
        }
        let has_text = json!([
            "all",
            ["has", Property::Text.name()],
            [">=", zoom, get_or(Property::TextFrom, 0)]
        ]);
        match needs.has_short_texts {
            true => json!([
                "case",
                has_text,
                full,
                [">=", zoom, get_or(Property::ShortFrom, FAR)],
                short,
                none
            ]),
            false => json!(["case", has_text, full, none]),
        }
    };
    let either = |zoom: f64, full, short, otherwise: Value| match needs.has_short_texts {
        true => stage(
            zoom,
            get_or(full, otherwise.clone()),
            get_or(short, otherwise.clone()),
            otherwise,
        ),
        false => get_or(full, otherwise),
    };
    let field = |zoom| {
        stage(
            zoom,
            get_or(Property::Text, ""),
            get_or(Property::ShortText, ""),
            "".into(),
        )
    };
    let anchor = |zoom| {
        either(
            zoom,
            Property::Anchor,
            Property::ShortAnchor,
            Anchor::Center.name().into(),
        )
    };
    // Offsets are in ems, and so grow with the text. They reach the solved ones when that is largest.
    let offset = |zoom| {
        let size = scaled_size(scales(map, zoom)[1]);
        let ems = |full, short| json!(["/", either(zoom, full, short, 0.into()), size]);
        pair(
            &ems(Property::OffsetX, Property::ShortOffsetX),
            &ems(Property::OffsetY, Property::ShortOffsetY),
        )
    };
    let key = |zoom| {
        let own = get_or(Property::Minzoom, FAR);
        let full = match needs.settled_from > 0.0 {
            true => get_or(Property::TextMinzoom, own.clone()),
            false => own.clone(),
        };
        stage(zoom, full, get_or(Property::ShortMinzoom, FAR), own)
    };
    json!({
        "symbol-sort-key": by_whole_zoom(key),
        "text-field": by_whole_zoom(field),
        "text-font": font(map),
        "text-size": size(map),
        "text-line-height": Font::LINE_HEIGHT,
        "text-max-width": FAR,
        "text-anchor": by_whole_zoom(anchor),
        "text-justify": "auto",
        "text-offset": by_whole_zoom(offset),
        "text-padding": needs.padding,
    })
}

/// The layout properties for the number in a disk that stands for several places.
pub(super) fn count_layout(map: &LabelMap) -> Value {
    let count = json!(["coalesce", ["get", Tally::COUNT], 1]);
    let in_units = |unit: f64, letter| json!(["concat", ["round", ["/", count, unit]], letter]);
    json!({
        "text-field": ["step", count, "", 2, ["to-string", count], 1e4, in_units(1e3, "k"), 999_500, in_units(1e6, "M")],
        "text-font": [font_name(map, 0)],
        "text-size": ["min", 14, ["*", 0.75, get(Property::Radius)]],
    })
}

fn scaled_size(factor: f64) -> Value {
    match get_or(Property::FontSize, 1) {
        size if factor == 1.0 => size,
        size => json!(["*", size, factor]),
    }
}

/// MapLibre draws a straight line across each whole zoom, so the stops are at those.
fn size(map: &LabelMap) -> Value {
    let Some(scale) = map.text_scale() else {
        return scaled_size(1.0);
    };
    let bends = scale
        .stops()
        .iter()
        .flat_map(|[zoom, _]| [zoom.floor(), zoom.ceil()]);
    let mut zooms =
        Vec::from_iter(bends.map(|zoom| zoom.min(f64::from(TileRules::MAX_ZOOM) + 1.0)));
    zooms.sort_by(f64::total_cmp);
    zooms.dedup();
    if let [zoom] = zooms[..] {
        return scaled_size(scale.at(zoom));
    }
    let stops = zooms
        .into_iter()
        .flat_map(|zoom| [zoom.into(), scaled_size(scale.at(zoom))]);
    [json!("interpolate"), json!(["linear"]), json!(["zoom"])]
        .into_iter()
        .chain(stops)
        .collect()
}

/// Every name stands in the style as it is, for renderers that load their fonts beforehand.
fn font(map: &LabelMap) -> Value {
    let stack = |font| json!(["literal", [font_name(map, font)]]);
    if map.fonts().len() == 1 {
        return json!([font_name(map, 0)]);
    }
    let others = (1..map.fonts().len()).flat_map(|font| [font_name(map, font).into(), stack(font)]);
    [json!("match"), get(Property::Font)]
        .into_iter()
        .chain(others)
        .chain([stack(0)])
        .collect()
}
