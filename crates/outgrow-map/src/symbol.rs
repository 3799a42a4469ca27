//! A label with choices as a figure: its icon is the fixed part, and its text in each position an
//! alternative. The parts are computed on demand, so eight positions take no more memory than one.

use outgrow_choices::{Figure, Part};
use outgrow_geometry::flush_to_zero;

use crate::anchor::Anchor;
use crate::anchors::Anchors;
use crate::footprint::{Frame, Outline};

/// What stands beside the icon.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Body {
    #[default]
    Box,
    Disk,
    Nothing,
}

/// Aligned so that one fetch from memory brings all of it.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(128))]
pub(crate) struct Symbol {
    pub(crate) point: [f64; 2],
    pub(crate) size: [f64; 2],
    pub(crate) overhang: f64,
    /// Right and up.
    pub(crate) offset: [f64; 2],
    pub(crate) padding: f64,
    pub(crate) half_icon: [f64; 2],
    pub(crate) gap: f64,
    /// The scaled times of the end of its range and of the start.
    pub(crate) life: [f64; 2],
    pub(crate) anchors: Anchors,
    pub(crate) tier: Option<u32>,
    pub(crate) body: Body,
    pub(crate) has_icon: bool,
    pub(crate) is_kept: bool,
}

impl Symbol {
    #[inline]
    pub(crate) fn outline(&self, anchor: Anchor) -> Outline {
        let clearance = [self.half_icon[0] + self.gap, self.half_icon[1] + self.gap];
        Outline {
            point: self.point,
            size: self.size,
            overhang: self.overhang,
            shares: anchor.shares(),
            offset: anchor.set_off(self.offset, clearance),
            padding: self.padding,
        }
    }

    pub(crate) fn body(&self, anchor: Anchor) -> Option<Frame> {
        match self.body {
            Body::Box => Some(self.outline(anchor).as_box()),
            Body::Disk => Some(self.outline(anchor).around_disk()),
            Body::Nothing => None,
        }
    }

    #[inline]
    pub(crate) fn icon(&self) -> Option<Frame> {
        let max = self
            .half_icon
            .map(|half| flush_to_zero(half + self.padding));
        let (point, min) = (self.point, max.map(|side| -side));
        self.has_icon.then_some(Frame { point, min, max })
    }

    /// The box around the icon and the body.
    pub(crate) fn frame(&self, anchor: Anchor) -> Frame {
        let parts = self.icon().into_iter().chain(self.body(anchor));
        parts
            .reduce(Frame::union)
            .expect("only an icon can stand alone")
    }
}

impl Figure for Symbol {
    #[inline]
    fn anchor(&self) -> [f64; 2] {
        self.point
    }

    #[inline]
    fn fixed_parts(&self) -> usize {
        self.has_icon.into()
    }

    #[inline]
    fn alternatives(&self) -> usize {
        if self.body == Body::Nothing {
            0
        } else {
            self.anchors.len()
        }
    }

    #[inline(always)]
    fn part(&self, index: usize) -> Part {
        if let Some(Frame { min, max, .. }) = self.icon().filter(|_| index == 0) {
            return Part::rect(min, max);
        }
        let outline = self.outline(self.anchors.at(index - self.fixed_parts()));
        if self.body == Body::Disk {
            let (center, radius) = outline.as_disk();
            Part::disk(center, radius)
        } else {
            let Frame { min, max, .. } = outline.as_box();
            Part::rect(min, max)
        }
    }

    #[inline]
    fn birth(&self) -> f64 {
        self.life[0]
    }

    #[inline]
    fn death(&self) -> f64 {
        self.life[1]
    }

    #[inline]
    fn is_kept(&self) -> bool {
        self.is_kept
    }

    #[inline]
    fn tier(&self) -> Option<u32> {
        self.tier
    }
}
