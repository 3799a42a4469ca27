//! The font files of a style. MapLibre chooses among them by `unicode-range` alone, never by what a
//! file covers, so each states its characters.

use std::collections::BTreeSet;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use outgrow_job::LabelMap;
use outgrow_map::Face;
use serde_json::{Value, json};

use crate::markup::css_ranges;
use crate::tiles::font_name;

/// Adds the faces that some text uses, with their notices. `url` takes a font and a face of it.
pub(super) fn declare(style: &mut Value, map: &LabelMap, url: &dyn Fn(usize, usize) -> String) {
    let mut notices = BTreeSet::new();
    for (at, (font, &coverage)) in map.fonts().iter().zip(map.labels().coverages()).enumerate() {
        let is_used = |face| {
            font.faces_used(coverage)
                .any(|used| std::ptr::eq(used, face))
        };
        let faces = font
            .faces()
            .iter()
            .enumerate()
            .filter(|&(_, face)| is_used(face));
        let file =
            |(place, face)| json!({ "url": url(at, place), "unicode-range": css_ranges(face) });
        let files = Vec::from_iter(faces.map(file));
        if !files.is_empty() {
            style["font-faces"][font_name(map, at)] = files.into();
        }
        notices.extend(font.faces_used(coverage).map(Face::notice));
    }
    if !notices.is_empty() {
        style["metadata"] = json!({ "outgrow:font-notice": Vec::from_iter(notices).join("\n\n") });
    }
}

pub(super) fn data_url(face: &Face) -> String {
    let bytes = STANDARD.encode(face.bytes());
    format!("data:{};base64,{bytes}", face.media_type())
}
