//! The value of each property of a label.

use outgrow_job::{LabelMap, Outline, PlacedLabel};
use outgrow_map::Anchor;

use super::property::{Property, PropertyValue};
use super::schedule::Firsts;

/// The one name in `text-font` for one of a map's fonts. It is also a folder and a part of an address,
/// and MapLibre would take a comma for the start of another name.
pub(crate) fn font_name(map: &LabelMap, font: usize) -> String {
    let plain = |font: usize| {
        let words = (map.fonts()[font].name())
            .split(|it: char| !it.is_alphanumeric() && !"-_".contains(it));
        let name = Vec::from_iter(words.filter(|word| !word.is_empty())).join(" ");
        if name.is_empty() {
            "Unnamed".into()
        } else {
            name
        }
    };
    // Stacks that start with the same face may differ in their later ones.
    match (0..font).any(|earlier| plain(earlier) == plain(font)) {
        true => format!("{} ({font})", plain(font)),
        false => plain(font),
    }
}

/// `None` where a feature leaves the property out. A label that is never shown has none.
pub(super) fn value<'a>(
    property: Property,
    map: &LabelMap,
    label: &PlacedLabel<'a>,
    firsts: Firsts,
) -> Option<PropertyValue<'a>> {
    if firsts.any() == f64::INFINITY {
        return None;
    }
    let (outline, short) = (map.outline(), label.short);
    let has_text = outline == Outline::Text && !label.text.is_empty() && firsts.rest.is_finite();
    let has_body = has_text || outline != Outline::Text;
    let has_letters = has_text || short.is_some_and(|short| !short.text.is_empty());
    let number = |is_there: bool, value: f64| {
        (is_there && value.is_finite()).then_some(PropertyValue::Number(value))
    };
    let text = |is_there: bool, text: &'a str| {
        (is_there && !text.is_empty()).then(|| PropertyValue::Text(text.into()))
    };
    let anchor =
        |is_there: bool, anchor: Anchor| text(is_there && anchor != Anchor::Center, anchor.name());
    let offset = |is_there: bool, pixels: f64| number(is_there && pixels != 0.0, pixels);
    match property {
        Property::Minzoom => number(true, label.minzoom),
        Property::Until => number(true, label.until),
        Property::Text => text(has_text, label.text),
        Property::FontSize => number(has_letters, label.font_size),
        Property::Radius => number(outline == Outline::Disk, label.size[0] / 2.0),
        Property::Width => number(outline == Outline::Box, label.size[0]),
        Property::Height => number(outline == Outline::Box, label.size[1]),
        Property::Anchor => anchor(has_body, label.anchor),
        Property::OffsetX => offset(has_body, label.offset[0]),
        Property::OffsetY => offset(has_body, label.offset[1]),
        Property::IconWidth => number(true, label.icon?[0]),
        Property::IconHeight => number(true, label.icon?[1]),
        Property::IconAnchor => anchor(label.icon.is_some(), label.icon_anchor),
        Property::From => number(true, firsts.any()),
        Property::Kept => number(label.is_kept, 1.0),
        Property::Font => (has_letters && label.font > 0)
            .then(|| PropertyValue::Text(font_name(map, label.font).into())),
        Property::Angle => number(true, label.angle?),
        Property::TextMinzoom => number(
            has_body && label.text_minzoom > label.minzoom,
            label.text_minzoom,
        ),
        Property::TextFrom => number(has_body && firsts.rest > firsts.any(), firsts.rest),
        Property::ShortText => text(true, short?.text),
        Property::ShortMinzoom => number(true, short?.minzoom),
        Property::ShortFrom => number(true, firsts.short),
        Property::ShortAnchor => anchor(true, short?.anchor),
        Property::ShortOffsetX => offset(true, short?.offset[0]),
        Property::ShortOffsetY => offset(true, short?.offset[1]),
    }
}
