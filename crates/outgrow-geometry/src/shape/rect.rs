//! Axis-aligned boxes, anywhere relative to their anchors.
//!
//! Two boxes meet when, on every axis, the upper side of each has reached the lower side of the
//! other. Each such condition is linear in time, so together they hold in a [`Window`]. A box
//! that does not contain its anchor drifts away from it, so the window may close, or be empty.

use std::cmp::Ordering;

use nalgebra::{Point, SVector};

use crate::error::{ShapeError, check_coordinates, check_corners};
use crate::ratio::{RATIO_ERROR, Ratio, Shift};
use crate::{Bounds, Shape};

/// A growing axis-aligned box in `D` dimensions, which need not contain its anchor.
///
/// At time `t` it reaches from `anchor + t·min` to `anchor + t·max`. Its touch times take O(`D`)
/// time and compare exactly.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rect<const D: usize> {
    pub(super) anchor: [f64; D],
    pub(super) min: [f64; D],
    pub(super) max: [f64; D],
}

impl<const D: usize> Rect<D> {
    /// A box whose corners at time 1 are the offsets `min` and `max` from `anchor`. It may be flat.
    ///
    /// # Errors
    ///
    /// If `min` is above `max` on some axis, or a number other than 0 is outside the range from
    /// [`MIN_MAGNITUDE`](crate::MIN_MAGNITUDE) to [`MAX_MAGNITUDE`](crate::MAX_MAGNITUDE).
    #[inline]
    pub fn new(
        anchor: impl Into<Point<f64, D>>,
        min: impl Into<SVector<f64, D>>,
        max: impl Into<SVector<f64, D>>,
    ) -> Result<Self, ShapeError> {
        let rect = Self {
            anchor: anchor.into().into(),
            min: min.into().into(),
            max: max.into().into(),
        };
        check_coordinates("anchor", &rect.anchor)?;
        check_coordinates("min", &rect.min)?;
        check_coordinates("max", &rect.max)?;
        check_corners(&rect.min, &rect.max)?;
        Ok(rect)
    }

    /// A box that is centred on `anchor` and reaches `half_extents` to either side at time 1.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new).
    #[inline]
    pub fn centered(
        anchor: impl Into<Point<f64, D>>,
        half_extents: impl Into<SVector<f64, D>>,
    ) -> Result<Self, ShapeError> {
        let half_extents = half_extents.into();
        check_coordinates("half_extents", half_extents.as_slice())?;
        Self::new(anchor, -half_extents, half_extents)
    }

    /// The point that the box grows from.
    #[inline]
    pub fn anchor(&self) -> Point<f64, D> {
        self.anchor.into()
    }

    /// The lower corner at time 1, as an offset from the anchor.
    #[inline]
    pub fn min(&self) -> SVector<f64, D> {
        self.min.into()
    }

    /// The upper corner at time 1, as an offset from the anchor.
    #[inline]
    pub fn max(&self) -> SVector<f64, D> {
        self.max.into()
    }

    /// The speeds at which the boxes close a gap on `axis`, if `other` is above and if it is below.
    #[inline]
    pub(super) fn speeds(&self, other: &Self, axis: usize) -> [f64; 2] {
        [
            self.max[axis] - other.min[axis],
            other.max[axis] - self.min[axis],
        ]
    }

    /// Whether the boxes, once they meet, overlap for ever: so for any two around their anchors.
    #[inline]
    pub(super) fn converges_with(&self, other: &Self) -> bool {
        (0..D).fold(true, |all, axis| {
            let [up, down] = self.speeds(other, axis);
            all & (up > 0.0) & (down > 0.0)
        })
    }

    /// When two converging boxes begin to overlap on `axis`.
    #[inline]
    pub(super) fn overlap_time(&self, other: &Self, axis: usize) -> f64 {
        let (from, to) = (self.anchor[axis], other.anchor[axis]);
        let [up, down] = self.speeds(other, axis);
        // A second division costs less than a branch on the side, which would be random.
        later((to - from) / up, (from - to) / down)
    }

    fn exact_touch_time(&self, other: &Self) -> Option<Ratio> {
        let narrow = |window: Window, axis| window.narrowed(self, other, axis, Shift::NONE);
        (0..D).try_fold(Window::ALWAYS, narrow)?.opening()
    }

    #[inline(never)]
    fn rounded_touch_time(&self, other: &Self) -> f64 {
        // Among exactly equal ratios, the order of the pair would pick the one to round.
        let [a, b] = in_canonical_order(self, other);
        a.exact_touch_time(b)
            .map_or(f64::INFINITY, |time| time.value())
    }
}

impl<const D: usize> Shape for Rect<D> {
    type Bounds = Bounds<D>;

    // As in the literature, which counts boxes that are centred.
    const PARAMETERS: usize = 2 * D;
    const TOUCH_TIME_ERROR: f64 = RATIO_ERROR;
    const HAS_EXACT_BOUNDS: bool = true;

    #[inline]
    fn bounds(&self) -> Bounds<D> {
        Bounds::rect(self.anchor, self.min, self.max)
    }

    #[inline]
    fn touch_time(&self, other: &Self) -> f64 {
        if self.converges_with(other) {
            (0..D)
                .map(|axis| self.overlap_time(other, axis))
                .fold(0.0, later)
        } else {
            self.rounded_touch_time(other)
        }
    }

    #[inline]
    fn as_rect(&self) -> Option<Rect<2>> {
        let in_plane = |point: &[f64]| point.try_into().ok();
        Some(Rect {
            anchor: in_plane(&self.anchor)?,
            min: in_plane(&self.min)?,
            max: in_plane(&self.max)?,
        })
    }

    fn cmp_touch_times([a, b]: [&Self; 2], [c, d]: [&Self; 2]) -> Ordering {
        Ratio::compare_times(a.exact_touch_time(b), c.exact_touch_time(d))
    }
}

/// Unlike `f64::max`, this is one instruction.
#[inline]
pub(super) fn later(a: f64, b: f64) -> f64 {
    if b > a { b } else { a }
}

/// The same pair, in an order that does not depend on the order given.
pub(super) fn in_canonical_order<'a, const D: usize>(
    a: &'a Rect<D>,
    b: &'a Rect<D>,
) -> [&'a Rect<D>; 2] {
    if (&a.anchor, &a.min, &a.max) <= (&b.anchor, &b.min, &b.max) {
        [a, b]
    } else {
        [b, a]
    }
}

/// The positive times from `from` to `until`, both included.
#[derive(Clone, Copy)]
pub(super) struct Window {
    from: Ratio,
    until: Option<Ratio>,
}

impl Window {
    pub(super) const ALWAYS: Self = Self {
        from: Ratio::ZERO,
        until: None,
    };

    /// The part of the window in which `a`, and `b` moved by `shift`, overlap on `axis`.
    #[inline]
    pub(super) fn narrowed<const D: usize>(
        self,
        a: &Rect<D>,
        b: &Rect<D>,
        axis: usize,
        shift: Shift,
    ) -> Option<Self> {
        let (from, to) = (a.anchor[axis], b.anchor[axis]);
        let back = Shift {
            turns: -shift.turns,
            ..shift
        };
        self.require(Ratio::new(from, to, shift, [a.max[axis], -b.min[axis]]))?
            .require(Ratio::new(to, from, back, [b.max[axis], -a.min[axis]]))
    }

    /// Keeps the times `t` with `gap <= t · speed`.
    #[inline]
    fn require(mut self, side: Ratio) -> Option<Self> {
        let (gap, speed) = (side.gap(), side.speed());
        if gap > 0.0 && speed > 0.0 {
            if side.compare(&self.from).is_gt() {
                self.from = side;
            }
        } else if gap < 0.0 && speed < 0.0 {
            let until = Some(side.flipped());
            if Ratio::compare_times(until, self.until).is_lt() {
                self.until = until;
            }
        } else if gap > 0.0 || speed < 0.0 {
            return None;
        }
        Some(self)
    }

    /// The start of the window, unless it is empty.
    #[inline]
    pub(super) fn opening(self) -> Option<Ratio> {
        Ratio::compare_times(Some(self.from), self.until)
            .is_le()
            .then_some(self.from)
    }
}
