//! Boxes on a cylinder, such as a world map that wraps at the antimeridian.
//!
//! Unrolled, one box has a copy every period, and the other touches whichever copy it meets first.

use std::cmp::Ordering;

use super::rect::{Rect, Window, in_canonical_order, later};
use crate::error::{ShapeError, check_positive, check_range};
use crate::ratio::{RATIO_ERROR, Ratio, Shift};
use crate::{Bounds, Shape};

/// Copies further away than this are never met, which keeps the count of turns exact.
const MAX_TURNS: f64 = (1u64 << 48) as f64;

/// A growing box in a plane whose x axis wraps around.
///
/// Its touch times take O(1) time and compare exactly. Boxes that would have to drift around the
/// cylinder more than 2⁴⁸ times to meet count as never touching. The boxes of one input should
/// share their period; if two differ, the larger holds between them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WrappedRect {
    rect: Rect<2>,
    period: f64,
}

impl WrappedRect {
    /// Puts `rect` on a cylinder where `x` and `x + period` are the same place.
    ///
    /// # Errors
    ///
    /// If `period` is not positive or out of range, or the anchor's x is more than half a period
    /// from 0.
    #[inline]
    pub fn new(rect: Rect<2>, period: f64) -> Result<Self, ShapeError> {
        check_positive("period", period)?;
        check_range("anchor", rect.anchor[0], 0.0, period / 2.0)?;
        Ok(Self { rect, period })
    }

    /// The box, unrolled.
    #[inline]
    pub fn rect(&self) -> &Rect<2> {
        &self.rect
    }

    /// The circumference of the cylinder.
    #[inline]
    pub fn period(&self) -> f64 {
        self.period
    }

    fn exact_touch_time(&self, other: &Self) -> Option<Ratio> {
        let period = self.period.max(other.period);
        let [a, b] = in_canonical_order(&self.rect, &other.rect);
        let vertical = Window::ALWAYS.narrowed(a, b, 1, Shift::NONE)?;

        // If `a` drifts sideways from `b`, it has passed some copies by the time the two overlap
        // vertically. The first copy that it meets is next to its trailing side.
        let [east, west] = a.speeds(b, 0);
        let trailing = if west < 0.0 { -west } else { east.min(0.0) };
        let passed = if trailing == 0.0 {
            0.0
        } else {
            let reach = trailing * vertical.opening()?.value();
            ((reach - (b.anchor[0] - a.anchor[0])) / period).round()
        };
        [passed - 1.0, passed, passed + 1.0]
            .into_iter()
            .filter(|turns| turns.abs() <= MAX_TURNS)
            .filter_map(|turns| {
                vertical
                    .narrowed(a, b, 0, Shift { turns, period })?
                    .opening()
            })
            .min_by(Ratio::compare)
    }

    /// The touch time of boxes that converge, and are so near that the way around is clearly longer.
    #[inline]
    fn direct_touch_time(&self, other: &Self) -> Option<f64> {
        let (a, b) = (&self.rect, &other.rect);
        let [east, west] = a.speeds(b, 0);
        let gap = (a.anchor[0] - b.anchor[0]).abs();
        let slower = if east < west { east } else { west };
        let near = 2.0 * gap * (east + west) < later(self.period, other.period) * slower;
        (near & a.converges_with(b)).then(|| later(a.overlap_time(b, 0), a.overlap_time(b, 1)))
    }
}

impl Shape for WrappedRect {
    type Bounds = Bounds<2>;

    const TOUCH_TIME_ERROR: f64 = RATIO_ERROR;
    const HAS_EXACT_BOUNDS: bool = true;

    #[inline]
    fn bounds(&self) -> Bounds<2> {
        self.rect.bounds().wrapped(self.period)
    }

    #[inline]
    fn touch_time(&self, other: &Self) -> f64 {
        self.direct_touch_time(other).unwrap_or_else(|| {
            self.exact_touch_time(other)
                .map_or(f64::INFINITY, |time| time.value())
        })
    }

    #[inline]
    fn as_rect(&self) -> Option<Rect<2>> {
        Some(self.rect)
    }

    fn cmp_touch_times([a, b]: [&Self; 2], [c, d]: [&Self; 2]) -> Ordering {
        if a.direct_touch_time(b).and(c.direct_touch_time(d)).is_some() {
            Rect::cmp_touch_times([&a.rect, &b.rect], [&c.rect, &d.rect])
        } else {
            Ratio::compare_times(a.exact_touch_time(b), c.exact_touch_time(d))
        }
    }
}
