//! The font files of a style. MapLibre chooses among them by `unicode-range` alone, never by what a
//! file covers, so each states its characters.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use outgrow_map::{Face, Labels};
use serde_json::{Value, json};

use super::marks::font_name;
use crate::markup::css_ranges;

/// Adds the faces that some text uses, with their notices.
pub(super) fn embed(style: &mut Value, labels: &Labels) {
    let font = labels.layout().font();
    let faces: Vec<&Face> = font.faces_used(labels.coverage()).collect();
    if faces.is_empty() {
        return;
    }
    let files: Vec<Value> = faces.iter().map(|face| declare(face)).collect();
    let notices: Vec<&str> = faces.iter().map(|face| face.notice()).collect();
    style["font-faces"] = json!({ font_name(font): files });
    style["metadata"] = json!({ "outgrow:font-notice": notices.join("\n\n") });
}

fn declare(face: &Face) -> Value {
    json!({
        "url": format!("data:{};base64,{}", face.media_type(), STANDARD.encode(face.bytes())),
        "unicode-range": css_ranges(face),
    })
}
