//! A label's outline within a band of zooms. Every label has one or more of these, whether it
//! states them itself or they follow from its icon, its anchors and the text scale.

use crate::anchor::Anchor;
use crate::limits::{MAX_PIXELS, MAX_POSITIONS};

/// One place for a label's text.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Side {
    /// The part of the text that sits at the offset.
    pub anchor: Anchor,
    /// Pixels right and down from the point.
    pub offset: [f64; 2],
}

/// What a label covers from one zoom up to that of its next look.
///
/// ```
/// use outgrow_map::{Label, Layout, Look};
///
/// let looks = [Look::default(), Look { from: 8.0, scale: 2.0, ..Look::default() }];
/// let labels = Layout::new().place(&[Label::rect([0.0, 0.0], 20.0, 10.0).with_looks(&looks)])?;
/// let minzooms = labels.minzooms()?;
/// assert_eq!(labels.shown(&minzooms, 0, 8.5).text, Some([-20.0, -10.0, 20.0, 10.0]));
/// # Ok::<(), outgrow_map::MapError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Look {
    /// The zoom at which it starts. The first look holds at all lower zooms too.
    pub from: f64,
    /// The factor on the size.
    pub scale: f64,
    /// A width and height in place of the label's own. With `[0, 0]` it has no text here.
    pub size: Option<[f64; 2]>,
    /// The pixels added on every side of the text.
    pub padding: f64,
    /// The padded box of the icon: left, top, right and bottom.
    pub icon: Option<[f64; 4]>,
    /// At least one. A label takes the same place in this list in every look, or the last.
    pub sides: Vec<Side>,
}

impl Default for Look {
    fn default() -> Self {
        Self {
            from: 0.0,
            scale: 1.0,
            size: None,
            padding: 0.0,
            icon: None,
            sides: vec![Side::default()],
        }
    }
}

impl Look {
    #[inline]
    pub(crate) fn side(&self, side: usize) -> Side {
        self.sides[side.min(self.sides.len() - 1)]
    }

    pub(crate) fn are_valid(looks: &[Self]) -> bool {
        looks.is_sorted_by(|a, b| a.from < b.from) && looks.iter().all(Self::is_valid)
    }

    fn is_valid(&self) -> bool {
        let is_length = |pixels: &f64| (0.0..=MAX_PIXELS).contains(pixels);
        let is_offset = |pixels: &f64| is_length(&pixels.abs());
        let is_box = |edges: &[f64; 4]| {
            edges.iter().all(is_offset) && edges[0] <= edges[2] && edges[1] <= edges[3]
        };
        !self.from.is_nan()
            && [self.scale, self.padding].iter().all(is_length)
            && self.size.iter().flatten().all(is_length)
            && self.icon.iter().all(is_box)
            && (1..=MAX_POSITIONS).contains(&self.sides.len())
            && self
                .sides
                .iter()
                .flat_map(|side| &side.offset)
                .all(is_offset)
    }
}
