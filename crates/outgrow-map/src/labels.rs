//! Labels that have been placed: their records, ready to be solved, verified or indexed.

use std::ops::Range;

use nalgebra::Point2;
use outgrow_text::Coverage;

use crate::anchor::Anchor;
use crate::anchors::Anchors;
use crate::footprint::Frame;
use crate::ground::Ground;
use crate::groups::Groups;
use crate::layout::Layout;
use crate::limits;
use crate::measured::{Measured, PAGE, Page, PieceKind, Style};
use crate::measuring::Tally;
use crate::ties::Ties;

/// Labels that a [`Layout`] has checked, projected and measured, most important first.
///
/// Each takes 80 bytes, and more if it has sites, a short text or a design of its own. Boxes are
/// padded, and given as `[left, top, right, bottom]` in pixels right and down from the label's point.
/// Every method that takes an index panics if it is out of range.
///
/// ```
/// use outgrow_map::{Anchor, Label, Layout};
///
/// let labels = Layout::new().place(&[Label::rect([0.0, 0.0], 40.0, 10.0).with_icon([6.0, 6.0])])?;
/// assert_eq!(labels.icon_box(0), Some([-5.0, -5.0, 5.0, 5.0]));
/// assert_eq!(labels.text_offset(0, Anchor::Left), [5.0, 0.0]);
/// assert_eq!(labels.text_box(0, Anchor::Left), Some([3.0, -7.0, 47.0, 7.0]));
/// # Ok::<(), outgrow_map::MapError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Labels {
    pub(crate) layout: Layout,
    pub(crate) ground: Ground,
    pub(crate) pages: Vec<Page>,
    pub(crate) groups: Option<Groups>,
    /// A number for each label that those of equal priority share, if there are ties to fill.
    pub(crate) tiers: Vec<u32>,
    pub(crate) tally: Tally,
    has_choices: bool,
}

#[allow(
    clippy::missing_panics_doc,
    reason = "the type says it for all methods"
)]
impl Labels {
    /// The most labels that one map can have: 2³¹ − 1.
    pub const MAX_LEN: usize = limits::MAX_LEN;

    pub(crate) fn new(layout: Layout, ground: Ground, pages: Vec<Page>, tally: Tally) -> Self {
        let records = || pages.iter().flat_map(|page| &page.records);
        let mut tiers = Vec::new();
        if layout.ties() == Ties::Fill && records().any(|record| record.is_tied) {
            tiers.extend(records().scan(0, |tier, record| {
                *tier += u32::from(!record.is_tied);
                Some(*tier)
            }));
        }
        let is_plain =
            |page: &Page| page.extras.is_empty() && page.styles.iter().all(Style::is_plain);
        let has_rules = tally.has_ranges || layout.show_all().is_some() || !tiers.is_empty();
        let groups = tally
            .has_groups
            .then(|| records().map(|record| record.group).collect());
        Self {
            has_choices: has_rules || !pages.iter().all(is_plain),
            groups: groups.and_then(Groups::new),
            layout,
            ground,
            pages,
            tiers,
            tally,
        }
    }

    /// The number of labels.
    pub fn len(&self) -> usize {
        (self.pages.last()).map_or(0, |last| (self.pages.len() - 1) * PAGE + last.records.len())
    }

    /// One label.
    #[inline]
    pub fn get(&self, index: usize) -> Measured<'_> {
        self.pages[index / PAGE].get(index % PAGE)
    }

    /// Whether there are no labels.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The layout that placed the labels.
    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    /// Whether anything goes beyond one box or disk a label, in one position at every zoom.
    pub fn has_choices(&self) -> bool {
        self.has_choices
    }

    /// How many latitudes were beyond [`Projection::MAX_LATITUDE`](crate::Projection::MAX_LATITUDE)
    /// and were moved there.
    pub fn clamped_latitudes(&self) -> usize {
        self.tally.clamped
    }

    /// How many texts have a character that the font lacks, and so an estimated width.
    pub fn texts_missing_glyphs(&self) -> usize {
        self.tally.missing_glyphs
    }

    /// How many labels are [blank](crate::Label::is_blank). Such a label is as large as its padding.
    pub fn blank_texts(&self) -> usize {
        self.tally.blank
    }

    /// The faces of the usual font that the texts use, and the scripts whose widths were estimated.
    pub fn coverage(&self) -> Coverage {
        self.tally.coverage[0]
    }

    /// The [`coverage`](Self::coverage) of each of the layout's [fonts](Layout::fonts).
    pub fn coverages(&self) -> &[Coverage] {
        &self.tally.coverage
    }

    /// The width and height of the map at zoom 0, in pixels.
    pub fn size(&self) -> [f64; 2] {
        self.layout.size().unwrap_or([self.layout.tile_size(); 2])
    }

    /// The point of a label at zoom 0, in tiles right and down from the map's top left corner: from 0
    /// to 1, unless the layout has an extent or a size. Multiply by `tile_size · 2^zoom` for pixels.
    pub fn position(&self, index: usize) -> Point2<f64> {
        self.ground
            .to_unit_square(self.get(index).record.point)
            .into()
    }

    /// The [`position`](Self::position) of any longitude and latitude, or x and y.
    pub fn position_of(&self, point: [f64; 2]) -> Point2<f64> {
        self.ground
            .to_unit_square(self.ground.project(point))
            .into()
    }

    /// The longitude and latitude, or x and y, at a [`position`](Self::position).
    pub fn coordinates(&self, position: impl Into<Point2<f64>>) -> Point2<f64> {
        self.ground.unproject(position.into().into()).into()
    }

    /// The box around a label, icon included, in its first position at zoom 0. For a disk it is a
    /// square.
    pub fn pixel_box(&self, index: usize) -> [f64; 4] {
        let boxes = [
            self.icon_box(index),
            self.text_box(index, self.anchors(index).first()),
        ];
        let frames = boxes
            .into_iter()
            .flatten()
            .map(|edges| Frame::from_screen([0.0; 2], edges));
        frames.reduce(Frame::union).unwrap_or_default().on_screen()
    }

    /// The anchors of the sides that a label chooses among at zoom 0.
    pub fn anchors(&self, index: usize) -> Anchors {
        let sides = &self.get(index).style.look_at(0.0).sides;
        Anchors::new(sides.iter().map(|side| side.anchor)).expect("every look has a side")
    }

    /// Where the text's `anchor`, one of its [`anchors`](Self::anchors), sits at zoom 0: in pixels
    /// right and down from the point, past the icon and the gap and with the label's offset.
    pub fn text_offset(&self, index: usize, anchor: Anchor) -> [f64; 2] {
        let style = self.get(index).style;
        let listed = style
            .look_at(0.0)
            .sides
            .iter()
            .find(|side| side.anchor == anchor);
        listed.map_or_else(|| style.design.side(anchor).offset, |side| side.offset)
    }

    /// The box of a label's text, box or disk at one of its [`anchors`](Self::anchors) at zoom 0;
    /// `None` for an icon that stands alone. [`shown`](Self::shown) has it at any zoom.
    pub fn text_box(&self, index: usize, anchor: Anchor) -> Option<[f64; 4]> {
        let label = self.get(index);
        let mut outline = label.outline(PieceKind::Whole, 0, label.style.look_at(0.0))?;
        let [right, down] = self.text_offset(index, anchor);
        (outline.shares, outline.offset) = (anchor.shares(), [right, -down]);
        Some(label.frame(&outline).on_screen())
    }

    /// The box of a label's icon at zoom 0, if it has one.
    pub fn icon_box(&self, index: usize) -> Option<[f64; 4]> {
        self.get(index).style.look_at(0.0).icon
    }

    /// The zooms that a label may be shown at, from 0 or later. It is shown from its minzoom to the
    /// end of this range.
    pub fn zoom_range(&self, index: usize) -> Range<f64> {
        let [from, until] = self.get(index).record.range;
        from..until
    }

    /// Whether a label is [kept](crate::Label::with_keep).
    pub fn is_kept(&self, index: usize) -> bool {
        self.get(index).style.design.is_kept
    }
}
