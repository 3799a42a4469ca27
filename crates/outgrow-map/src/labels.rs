//! Labels that have been placed: one array of shapes, ready to be solved, verified or indexed.

use std::ops::Range;

use nalgebra::Point2;
use outgrow_choices::Rules;
use outgrow_geometry::{OffsetDisk, Rect, WrappedRect};
use outgrow_text::Coverage;

use crate::anchor::Anchor;
use crate::anchors::Anchors;
use crate::footprint::{Footprint, Frame};
use crate::ground::Ground;
use crate::groups::Groups;
use crate::layout::Layout;
use crate::limits;
use crate::minzooms::Minzooms;
use crate::symbol::Symbol;

/// Labels that a [`Layout`] has checked, projected and measured, most important first.
///
/// Each takes at most 56 bytes, with 8 more for groups and 16 for offsets, or 152 if they have
/// [choices](Self::has_choices). Boxes are padded, and given as `[left, top, right, bottom]` in pixels
/// right and down from the label's point. Every method that takes an index panics if it is out of
/// range.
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
    pub(crate) shapes: Shapes,
    pub(crate) groups: Option<Groups>,
    pub(crate) tally: Tally,
    /// For labels without choices: each offset, or nothing if all are 0.
    pub(crate) offsets: Vec<[f64; 2]>,
}

#[derive(Clone, Debug)]
pub(crate) enum Shapes {
    /// WebAssembly goes without, since the solver would be compiled once more.
    #[cfg(not(target_family = "wasm"))]
    CentredBoxes(Vec<crate::centred::CentredBox>),
    WrappedBoxes(Vec<WrappedRect>),
    Boxes(Vec<Rect<2>>),
    Disks(Vec<OffsetDisk>),
    /// With the range of zooms of each.
    Symbols(Vec<Symbol>, Vec<[f64; 2]>),
}

/// Evaluates one expression that is generic in the kind of shape, or another for symbols.
macro_rules! with_shapes {
    ($labels:expr, |$shapes:ident| $plain:expr, |$symbols:pat_param, $ranges:pat_param| $choices:expr) => {
        match &$labels.shapes {
            #[cfg(not(target_family = "wasm"))]
            Shapes::CentredBoxes($shapes) => $plain,
            Shapes::WrappedBoxes($shapes) => $plain,
            Shapes::Boxes($shapes) => $plain,
            Shapes::Disks($shapes) => $plain,
            Shapes::Symbols($symbols, $ranges) => $choices,
        }
    };
}

pub(crate) use with_shapes;

/// What placing found out about the labels.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tally {
    pub(crate) clamped: usize,
    pub(crate) missing_glyphs: usize,
    pub(crate) blank: usize,
    pub(crate) coverage: Coverage,
}

#[allow(
    clippy::missing_panics_doc,
    reason = "the type says it for all methods"
)]
impl Labels {
    /// The most labels that one map can have: 2³¹ − 1.
    pub const MAX_LEN: usize = limits::MAX_LEN;

    /// The number of labels.
    pub fn len(&self) -> usize {
        with_shapes!(self, |shapes| shapes.len(), |symbols, _| symbols.len())
    }

    /// Whether there are no labels.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The layout that placed the labels.
    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    /// Whether anything goes beyond one box or disk a label in the layout's one position: an icon, a
    /// gap, other anchors, a range, a kept label, a zoom that shows all, or a tie to fill.
    pub fn has_choices(&self) -> bool {
        matches!(self.shapes, Shapes::Symbols(..))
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

    /// The faces that the texts use, and the scripts whose widths were estimated.
    pub fn coverage(&self) -> Coverage {
        self.tally.coverage
    }

    /// The width and height of the map at zoom 0, in pixels.
    pub fn size(&self) -> [f64; 2] {
        self.layout.size().unwrap_or([self.layout.tile_size(); 2])
    }

    /// The point of a label at zoom 0, in tiles right and down from the map's top left corner: from 0
    /// to 1, unless the layout has an extent or a size. Multiply by `tile_size · 2^zoom` for pixels.
    pub fn position(&self, index: usize) -> Point2<f64> {
        let point = with_shapes!(self, |shapes| shapes[index].frame().point, |symbols, _| {
            symbols[index].point
        });
        self.ground.to_unit_square(point).into()
    }

    /// The longitude and latitude, or x and y, at a [`position`](Self::position).
    pub fn coordinates(&self, position: impl Into<Point2<f64>>) -> Point2<f64> {
        self.ground.unproject(position.into().into()).into()
    }

    /// The box around a label, icon included, in its first position. For a disk it is a square.
    pub fn pixel_box(&self, index: usize) -> [f64; 4] {
        self.frame(index, None).on_screen()
    }

    /// The positions that a label chooses among.
    pub fn anchors(&self, index: usize) -> Anchors {
        self.symbol(index)
            .map_or(self.layout.anchors(), |symbol| symbol.anchors)
    }

    /// The position that a label takes in `minzooms`, whether or not it had a choice.
    pub fn anchor(&self, minzooms: &Minzooms, index: usize) -> Anchor {
        minzooms.anchor(index).unwrap_or(self.layout.anchor())
    }

    /// Where the text's `anchor`, one of its [`anchors`](Self::anchors), sits: in pixels right and
    /// down from the point, past the icon and the gap and with the label's offset.
    pub fn text_offset(&self, index: usize, anchor: Anchor) -> [f64; 2] {
        match self
            .symbol(index)
            .map(|symbol| symbol.outline(anchor).offset)
        {
            Some([right, up]) => [right, 0.0 - up],
            None => self.offsets.get(index).copied().unwrap_or_default(),
        }
    }

    /// The box of a label's text, box or disk at one of its [`anchors`](Self::anchors); `None` for an
    /// icon that stands alone.
    pub fn text_box(&self, index: usize, anchor: Anchor) -> Option<[f64; 4]> {
        let frame = with_shapes!(self, |shapes| Some(shapes[index].frame()), |symbols, _| {
            symbols[index].body(anchor)
        });
        frame.map(Frame::on_screen)
    }

    /// The box of a label's icon, if it has one.
    pub fn icon_box(&self, index: usize) -> Option<[f64; 4]> {
        self.symbol(index)?.icon().map(Frame::on_screen)
    }

    /// The zooms that a label may be shown at, from 0 or later. It is shown from its minzoom to the
    /// end of this range.
    pub fn zoom_range(&self, index: usize) -> Range<f64> {
        match &self.shapes {
            Shapes::Symbols(_, ranges) => ranges[index][0]..ranges[index][1],
            _ => 0.0..f64::INFINITY,
        }
    }

    /// Whether a label is [kept](crate::Label::with_keep).
    pub fn is_kept(&self, index: usize) -> bool {
        self.symbol(index).is_some_and(|symbol| symbol.is_kept)
    }

    fn symbol(&self, index: usize) -> Option<&Symbol> {
        assert!(index < self.len(), "there is no label {index}");
        with_shapes!(self, |_shapes| None, |symbols, _| Some(&symbols[index]))
    }

    /// The box around a label at `anchor`, or in its first position.
    #[inline]
    pub(crate) fn frame(&self, index: usize, anchor: Option<Anchor>) -> Frame {
        with_shapes!(self, |shapes| shapes[index].frame(), |symbols, _| {
            symbols[index].frame(anchor.unwrap_or(symbols[index].anchors.first()))
        })
    }

    /// The rules for symbols, whose lives are scaled times.
    pub(crate) fn rules(&self) -> Rules {
        let scale = self.ground.zoom_scale();
        let truce = self
            .layout
            .show_all()
            .map_or(0.0, |zoom| scale.scaled_time(zoom));
        let rules = Rules::new().with_divisor(scale.pixels).with_truce(truce);
        self.ground
            .period()
            .map_or(rules, |period| rules.with_period(period))
    }
}
