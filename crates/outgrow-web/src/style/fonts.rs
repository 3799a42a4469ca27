//! The font files of a style. MapLibre chooses among them by `unicode-range` alone, never by what a
//! file covers, so each states its characters.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use outgrow_map::{Face, Font, Labels};
use serde_json::{Value, json};

use crate::markup::css_ranges;

/// Adds the faces that some text uses, with their notices.
pub(super) fn declare(style: &mut Value, labels: &Labels, url: &dyn Fn(usize) -> String) {
    let font = labels.layout().font();
    let faces: Vec<&Face> = font.faces_used(labels.coverage()).collect();
    if faces.is_empty() {
        return;
    }
    let is_used = |face| faces.iter().any(|&used| std::ptr::eq(used, face));
    let files: Vec<Value> = (font.faces().iter().enumerate())
        .filter(|&(_, face)| is_used(face))
        .map(|(place, face)| json!({ "url": url(place), "unicode-range": css_ranges(face) }))
        .collect();
    let notices: Vec<&str> = faces.iter().map(|face| face.notice()).collect();
    style["font-faces"] = json!({ font_name(font): files });
    style["metadata"] = json!({ "outgrow:font-notice": notices.join("\n\n") });
}

pub(super) fn data_url(face: &Face) -> String {
    let bytes = STANDARD.encode(face.bytes());
    format!("data:{};base64,{bytes}", face.media_type())
}

/// The one name in `text-font`. It is also a folder and a part of an address, and MapLibre would take a
/// comma for the start of another name.
pub(super) fn font_name(font: &Font) -> String {
    let words = font
        .name()
        .split(|it: char| !it.is_alphanumeric() && !"-_".contains(it));
    let name = Vec::from_iter(words.filter(|word| !word.is_empty())).join(" ");
    if name.is_empty() {
        "Unnamed".into()
    } else {
        name
    }
}
