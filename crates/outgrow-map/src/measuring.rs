//! The sizes of a block of labels, and what there is to note about them.

use std::hint::black_box;

use outgrow_text::Font;

use crate::block::{BLOCK, Block};
use crate::label::Content;
use crate::labels::Tally;

/// A width, a height and an overhang, in pixels.
pub(crate) type Size = [f64; 3];

/// What a pass notes besides the shapes.
#[derive(Default)]
pub(crate) struct Notes {
    pub(crate) tally: Tally,
    pub(crate) has_groups: bool,
    pub(crate) has_offsets: bool,
}

impl Notes {
    /// Writes the size of each label of `block`.
    pub(crate) fn measure(&mut self, font: &Font, block: &Block<'_>, sizes: &mut [Size; BLOCK]) {
        for model in block.models() {
            self.has_groups |= model.group != 0;
            self.has_offsets |= model.offset != [0.0; 2];
        }
        // Texts may lie anywhere. In a loop of their own, the waits for memory overlap.
        let first_bytes = block.texts().iter().flat_map(|text| text.bytes().next());
        black_box(first_bytes.fold(0, u8::wrapping_add));

        let mut tally = self.tally;
        for (at, (text, size)) in block.texts().iter().zip(sizes).enumerate() {
            let model = block.model(at);
            *size = match model.content {
                Content::Rect([width, height]) => [width, height, 0.0],
                Content::Disk(radius) => [2.0 * radius, 2.0 * radius, 0.0],
                Content::Text(_) => {
                    let extent = font.measure(text);
                    tally.missing_glyphs += usize::from(extent.has_missing_glyphs);
                    tally.blank += usize::from(extent.height == 0.0 && !model.choices.has_icon());
                    tally.coverage |= extent.coverage;
                    [extent.width, extent.height, extent.overhang].map(|ems| ems * model.font_size)
                }
            };
        }
        self.tally = tally;
    }

    pub(crate) fn join(self, other: Self) -> Self {
        Self {
            tally: Tally {
                clamped: self.tally.clamped + other.tally.clamped,
                missing_glyphs: self.tally.missing_glyphs + other.tally.missing_glyphs,
                blank: self.tally.blank + other.tally.blank,
                coverage: self.tally.coverage | other.tally.coverage,
            },
            has_groups: self.has_groups || other.has_groups,
            has_offsets: self.has_offsets || other.has_offsets,
        }
    }
}
