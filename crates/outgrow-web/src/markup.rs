//! How HTML and CSS spell things, for the viewer and the style alike.

use outgrow_map::Face;

/// Makes text the content of an element. The result is not fit for an attribute.
pub(crate) fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;")
}

/// The characters of a face, as in `unicode-range`.
pub(crate) fn css_ranges(face: &Face) -> Vec<String> {
    face.unicode_ranges()
        .map(|range| format!("U+{:X}-{:X}", range.start(), range.end()))
        .collect()
}
