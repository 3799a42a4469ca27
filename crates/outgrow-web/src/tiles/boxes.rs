//! The least room that MapLibre gives a text.
//!
//! Glyph ranges round each advance down to a 24th of an em, so a text is some 4% narrower in them than
//! it was measured. A label holds back another only as far as that smaller box reaches.

use outgrow_map::{Anchor, Font};

/// Latin, Greek and Cyrillic letters come before this one, and are looked up.
const FIRST_MEASURED: char = '\u{530}';

/// Measures texts as glyph ranges make them, in time linear in their length.
#[derive(Clone, Debug)]
pub(super) struct Ruler {
    font: Font,
    advances: Vec<f64>,
}

impl Ruler {
    pub(super) fn new(font: &Font) -> Self {
        let advances = ('\0'..FIRST_MEASURED).map(|it| advance(font, it)).collect();
        Self {
            font: font.clone(),
            advances,
        }
    }

    /// The width and the height.
    pub(super) fn ems(&self, text: &str) -> [f64; 2] {
        let advance = |it: char| {
            (self.advances.get(it as usize).copied()).unwrap_or_else(|| advance(&self.font, it))
        };
        let widths = text.split('\n').map(|line| line.chars().map(advance).sum());
        let (lines, mut width) = widths.fold((0.0, 0.0), |(lines, most), width| {
            (lines + 1.0, f64::max(most, width))
        });
        if text.chars().any(|it| it >= FIRST_MEASURED) {
            // Letters that join take less room than they do apart.
            width = width.min(self.font.measure(text).width);
        }
        [width, lines * Font::LINE_HEIGHT]
    }
}

/// A character that the font lacks may not be drawn at all, unless the reader's system draws it.
fn advance(font: &Font, character: char) -> f64 {
    // A text is measured without the spaces at its ends.
    let [with, without] = [format!("|{character}|"), "||".into()].map(|text| font.measure(&text));
    match with.has_missing_glyphs && !('\u{2e80}'..='\u{d7ff}').contains(&character) {
        true => 0.0,
        false => (24.0 * (with.width - without.width).max(0.0)).floor() / 24.0,
    }
}

/// The padded box of a `size` whose `anchor` sits at `offset`.
pub(super) fn around(size: [f64; 2], anchor: Anchor, offset: [f64; 2], padding: f64) -> [f64; 4] {
    let [left, top] = [0, 1].map(|axis| offset[axis] - shares(anchor)[axis] * size[axis]);
    [
        left - padding,
        top - padding,
        left + size[0] + padding,
        top + size[1] + padding,
    ]
}

/// How much of a box lies to the left of its anchor, and above it.
pub(crate) fn shares(anchor: Anchor) -> [f64; 2] {
    [["left", "right"], ["top", "bottom"]].map(|sides| {
        match sides.map(|side| anchor.name().contains(side)) {
            [true, _] => 0.0,
            [_, true] => 1.0,
            _ => 0.5,
        }
    })
}
