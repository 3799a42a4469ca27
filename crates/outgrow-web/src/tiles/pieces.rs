//! The parts of a label that appear at zooms of their own, and the least room that MapLibre gives them.
//!
//! Glyph ranges round each advance down to a 24th of an em, so a text is some 4% narrower in them than
//! it was measured. A label holds back another only as far as that smaller box reaches.

use outgrow_job::{LabelMap, Outline, PlacedLabel};
use outgrow_map::{Anchor, Font, Icons};

/// Latin, Greek and Cyrillic letters come before this one, and are looked up.
const FIRST_MEASURED: char = '\u{530}';

/// An icon, a text, or both.
#[derive(Clone, Copy)]
pub(super) struct Piece<'a> {
    pub(super) minzoom: f64,
    pub(super) hidden_by: Option<usize>,
    text: Option<(&'a str, Anchor, [f64; 2])>,
    has_icon: bool,
}

/// The icon if it is settled alone, the short text, and the rest: those that are ever shown.
pub(super) fn pieces<'a>(map: &LabelMap, label: &PlacedLabel<'a>) -> [Option<Piece<'a>>; 3] {
    let is_apart = label.icon.is_some() && map.icons() != Icons::Together;
    let piece = |minzoom, hidden_by, text: Option<(&'a str, _, _)>| Piece {
        minzoom,
        hidden_by,
        text: text.filter(|(text, ..)| !text.is_empty()),
        has_icon: text.is_none() || !is_apart,
    };
    let icon = is_apart.then(|| piece(label.minzoom, label.hidden_by, None));
    let short = (label.short).map(|it| {
        piece(
            it.minzoom,
            it.hidden_by,
            Some((it.text, it.anchor, it.offset)),
        )
    });
    let has_rest = !is_apart || !label.text.is_empty() || map.outline() != Outline::Text;
    let text = Some((label.text, label.anchor, label.offset));
    let rest = match is_apart {
        true => piece(label.text_minzoom, label.text_hidden_by, text),
        false => piece(label.minzoom, label.hidden_by, text),
    };
    [icon, short, has_rest.then_some(rest)].map(|piece| piece.filter(|it| it.minzoom < label.until))
}

/// The factor on texts in MapLibre's test during a whole zoom, and the largest that it draws then.
pub(crate) fn scales(map: &LabelMap, zoom: f64) -> [f64; 2] {
    map.text_scale().map_or([1.0; 2], |scale| {
        let tested = scale.at(zoom + 1.0);
        [tested, tested.max(scale.at(zoom))]
    })
}

/// MapLibre has one padding for all texts of a layer. Takes O(n) time.
pub(crate) fn least_padding(map: &LabelMap) -> f64 {
    let paddings = (0..map.len()).map(|rank| map.labels().get(rank).padding());
    paddings.reduce(f64::min).unwrap_or(0.0)
}

/// Measures pieces as MapLibre does, in time linear in the length of their texts.
#[derive(Clone, Debug)]
pub(super) struct Ruler {
    /// For each font.
    advances: Vec<Vec<f64>>,
    padding: f64,
}

impl Ruler {
    pub(super) fn new(map: &LabelMap) -> Self {
        let advances = |font| ('\0'..FIRST_MEASURED).map(|it| advance(font, it)).collect();
        Self {
            advances: map.fonts().iter().map(advances).collect(),
            padding: least_padding(map),
        }
    }

    /// The padded boxes of the text and the icon of a piece, during a whole zoom.
    pub(super) fn boxes(
        &self,
        map: &LabelMap,
        label: &PlacedLabel<'_>,
        piece: &Piece<'_>,
        zoom: f64,
    ) -> [Option<[f64; 4]>; 2] {
        let [tested, largest] = scales(map, zoom);
        let text = piece.text.map(|(text, anchor, offset)| {
            let size = self
                .ems(map, label.font, text)
                .map(|ems| ems * label.font_size * tested);
            self.around(size, anchor, offset.map(|pixels| pixels * tested / largest))
        });
        let icon = label.icon.filter(|_| piece.has_icon);
        [
            text,
            icon.map(|size| self.around(size, label.icon_anchor, [0.0; 2])),
        ]
    }

    fn ems(&self, map: &LabelMap, font: usize, text: &str) -> [f64; 2] {
        let (known, font) = (&self.advances[font], &map.fonts()[font]);
        let advance =
            |it: char| (known.get(it as usize).copied()).unwrap_or_else(|| advance(font, it));
        let widths = text.split('\n').map(|line| line.chars().map(advance).sum());
        let (lines, mut width) = widths.fold((0.0, 0.0), |(lines, most), width| {
            (lines + 1.0, f64::max(most, width))
        });
        if text.chars().any(|it| it >= FIRST_MEASURED) {
            // Letters that join take less room than they do apart.
            width = width.min(font.measure(text).width);
        }
        [width, lines * Font::LINE_HEIGHT]
    }

    /// The padded box of a `size` whose `anchor` sits at `offset`.
    fn around(&self, size: [f64; 2], anchor: Anchor, offset: [f64; 2]) -> [f64; 4] {
        let [left_of, below] = anchor.shares();
        let shares = [left_of, 1.0 - below];
        let [(left, right), (top, bottom)] = [0, 1].map(|axis| {
            let start = offset[axis] - shares[axis] * size[axis];
            (start - self.padding, start + size[axis] + self.padding)
        });
        [left, top, right, bottom]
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
