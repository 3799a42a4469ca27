//! From the text of a coordinate system to its definition, in full or not at all.
//!
//! Where GDAL reads more in a text than the parser does, the text is first put in other words.

use proj_core::{CrsDef, lookup_epsg};
use proj_wkt::ParseError;
use serde_json::Value;

use super::projection::{Projection, folded};
use super::spelling::{has_one_parallel, respelled};
use super::statement::{Node, Statement};
use crate::error::excerpt;

/// Systems on a sphere that WKT 1 spells as if on the ellipsoid. GDAL knows them by their names.
const SPHERICAL: [(&str, u32); 4] = [
    ("wgs84pseudomercator", 3857),
    ("wgs1984webmercator", 3857),
    ("nad27usnationalatlasequalarea", 9311),
    ("usnationalatlasequalarea", 9311),
];

/// Without the code that names the whole.
fn anonymous(text: &str) -> String {
    if let Ok(Value::Object(mut json)) = text.parse() {
        json.retain(|member, _| member != "id" && member != "ids");
        return Value::from(json).to_string();
    }
    let mut text = text.to_owned();
    let authorities = |root: Node<'_>| {
        Vec::from_iter(
            root.ids()
                .filter_map(|id| Some(id.values.first()?.1.clone())),
        )
    };
    for place in Node::parse(&text)
        .map(authorities)
        .unwrap_or_default()
        .into_iter()
        .rev()
    {
        text.replace_range(place, "\"none\"");
    }
    text
}

/// A definition with the text that the parser takes it from.
pub(super) struct Definition {
    pub(super) crs: CrsDef,
    pub(super) text: String,
}

/// A code stands for the whole text, unless the text contradicts it.
pub(super) fn definition(text: &str, statement: &Statement) -> Result<Definition, String> {
    let is_spelled_out = text.contains(['[', '{']);
    let text = respelled(text);
    let is_contradicted = || {
        let error = proj_wkt::parse_crs(&text).err();
        matches!(error, Some(ParseError::UnsupportedSemantics(why)) if why.contains("does not match"))
    };
    let (crs, text) = match statement.epsg.map(lookup_epsg) {
        Some(Some(crs)) if !is_spelled_out || !is_contradicted() => (crs, text),
        Some(None) if !is_spelled_out => return Err("its code or its projection is unknown".into()),
        _ => spelled_out(
            anonymous(&text),
            &folded(statement.name.as_deref().unwrap_or_default()),
        )?,
    };
    let horizontal = crs.horizontal_crs().filter(|crs| !crs.is_geocentric());
    let crs = horizontal.ok_or("it does not describe places on a map")?;
    Ok(Definition { crs, text })
}

fn spelled_out(mut text: String, name: &str) -> Result<(CrsDef, String), String> {
    if has_one_parallel(&text) {
        return Err(
            "programs disagree on a cone with one parallel and no origin; add +lat_0".into(),
        );
    }
    let mut projection = Projection::of(&text)?;
    let is_mercator =
        projection.method.starts_with("mercator") && !projection.method.contains("sphere");
    let is_polar = [90.0, -90.0]
        .iter()
        .any(|&pole| projection.has(("latitudeoforigin", pole)));
    let by_name = SPHERICAL.iter().find(|(own, _)| *own == name);
    let by_name = by_name.map(|(_, code)| format!("EPSG:{code}"));
    let meant = match &projection.extensions[..] {
        [[kind, meant]] if kind == "PROJ4" && meant.starts_with('+') => Some(respelled(meant)),
        [[kind, _], ..] => {
            return Err(format!(
                "its extension \"{}\" is not understood",
                excerpt(kind)
            ));
        }
        [] if by_name.is_some() => by_name,
        [] if is_mercator
            && ["pseudo", "webmerc", "google", "popular"]
                .iter()
                .any(|word| name.contains(word)) =>
        {
            return Err(
                "it is named as Web Mercator (EPSG:3857), but defined as the true Mercator".into(),
            );
        }
        [] if projection.method == "stereographic" && is_polar => Some(text.replace(
            "PROJECTION[\"Stereographic\"",
            "PROJECTION[\"Polar_Stereographic\"",
        )),
        [] => None,
    };
    if let Some(meant) = meant {
        (projection, text) = (Projection::of(&meant)?, meant);
    }
    let crs = proj_wkt::parse_crs(&text).map_err(|error| excerpt(&error.to_string()))?;
    projection.check(&crs).map(|()| (crs, text))
}
