//! The box of a shape's bounds, in a space that does not wrap around.
//!
//! A cylinder is folded flat by `x → |x|`, which is exact and brings no two points further apart.
//! So boxes that meet on the cylinder meet when folded, if each reaches equally far to both sides.

use std::array::from_fn;

use outgrow_geometry::Bounds;

use crate::referee::ALLOWANCE;

/// At time `t` it reaches from `anchor + t·min` to `anchor + t·max`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct GrowingBox<const D: usize> {
    pub(crate) anchor: [f64; D],
    pub(crate) min: [f64; D],
    pub(crate) max: [f64; D],
}

impl<const D: usize> GrowingBox<D> {
    pub(crate) fn of(bounds: &Bounds<D>) -> Self {
        let mut flat = Self {
            anchor: bounds.anchor().into(),
            min: bounds.min().into(),
            max: bounds.max().into(),
        };
        if let Some(axis) = (0..D).next().filter(|_| bounds.period().is_some()) {
            let reach = flat.reach(axis);
            (flat.anchor[axis], flat.min[axis], flat.max[axis]) =
                (flat.anchor[axis].abs(), -reach, reach);
        }
        flat
    }

    /// How far from the anchor the box gets along `axis` in one unit of time.
    #[inline]
    pub(crate) fn reach(&self, axis: usize) -> f64 {
        self.max[axis].max(-self.min[axis])
    }

    /// The box with each axis multiplied by a power of two.
    pub(crate) fn stretched(&self, factors: [f64; D]) -> Self {
        let stretch = |point: [f64; D]| from_fn(|axis| point[axis] * factors[axis]);
        Self {
            anchor: stretch(self.anchor),
            min: stretch(self.min),
            max: stretch(self.max),
        }
    }

    /// Whether the boxes may overlap at some time between `from` and `until`.
    #[inline]
    pub(crate) fn meets(&self, other: &Self, from: f64, until: f64) -> bool {
        // Unlike `f64::min` and `max`, these are one instruction. They pass over a NaN in `a`.
        let earlier = |a: f64, b: f64| if a < b { a } else { b };
        let later = |a: f64, b: f64| if a > b { a } else { b };
        let (mut from, mut until) = ([from; D], [until; D]);
        for (lower, upper) in [(self, other), (other, self)] {
            for axis in 0..D {
                let gap = upper.anchor[axis] - lower.anchor[axis];
                // The addend covers underflow, and keeps a speed of 0 from giving NaN.
                let speed = lower.max[axis] - upper.min[axis] + f64::MIN_POSITIVE;
                // The sign of the speed says which end the time bounds. A branch would be random.
                let (time, other_end) = (gap / speed, f64::INFINITY.copysign(speed));
                from[axis] = later(earlier(other_end, time), from[axis]);
                until[axis] = earlier(later(other_end, time), until[axis]);
            }
        }
        from.into_iter().fold(0.0, later)
            <= until.into_iter().fold(f64::INFINITY, earlier) * ALLOWANCE
    }
}
