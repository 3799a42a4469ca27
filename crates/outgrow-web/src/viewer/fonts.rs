//! The font files that a page needs, each once.

use outgrow_job::{LabelMap, Outline};
use outgrow_map::Face;

#[derive(Default)]
pub(super) struct Fonts<'a> {
    /// Those that the map draws some text in.
    pub(super) faces: Vec<&'a Face>,
    /// Each of the map's fonts, as places in `faces`.
    pub(super) stacks: Vec<Vec<usize>>,
}

impl<'a> Fonts<'a> {
    pub(super) fn of(map: &'a LabelMap) -> Self {
        let mut fonts = Self::default();
        if map.outline() == Outline::Text {
            for (font, &coverage) in map.fonts().iter().zip(map.labels().coverages()) {
                let stack = font.faces_used(coverage).map(|face| fonts.place(face));
                let stack = stack.collect();
                fonts.stacks.push(stack);
            }
        }
        fonts
    }

    fn place(&mut self, face: &'a Face) -> usize {
        let is_same = |known: &&Face| known.name() == face.name() && known.bytes() == face.bytes();
        self.faces.iter().position(is_same).unwrap_or_else(|| {
            self.faces.push(face);
            self.faces.len() - 1
        })
    }
}
