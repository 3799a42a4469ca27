//! The geometry of the tree, eight comparisons at a time.
//!
//! In space and time, a growing volume that ends is a truncated cone. An item is a cone with a
//! point for its tip, and a group of items is enclosed by a cone with a box for its tip. Two cones
//! meet only if the gap between their tips is at most their joint rate times the earlier end.
//!
//! Tips, rates and ends of groups are exact minima and maxima, and the test makes O(`D`) roundings,
//! each relative to its result. Every stored end is padded to outweigh them, so the test never
//! misses a contact. It needs no division and no root.

use fearless_simd::prelude::*;
use fearless_simd::{f64x8, mask64x8};

use crate::kind::Kind;
use crate::packet::Column;

/// One cone if `T` is a number, or eight if it is a vector. Pairs are the lower and the upper side.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cone<T, const D: usize> {
    pub(crate) tip: [[T; 2]; D],
    /// The speed at which each side moves outward. It is negative for a side that follows the other.
    pub(crate) rates: [[T; 2]; D],
    /// The last time at which the cone exists, or 0 if it is absent.
    pub(crate) until: T,
    /// Whether the tip is known to be a point. It is a constant once inlined, and saves arithmetic.
    pub(crate) pointed: bool,
}

pub(crate) type Cones<S, const D: usize> = Cone<f64x8<S>, D>;

/// Builds the array of `$value` for each `$axis` and `$side`. Unlike `array::from_fn`, it is sure to
/// be inlined, and so to be compiled for the caller's instruction set.
macro_rules! sides {
    ($filler:expr, |$axis:ident, $side:ident| $value:expr) => {{
        let mut sides = [[$filler; 2]; D];
        for ($axis, pair) in sides.iter_mut().enumerate() {
            for ($side, place) in pair.iter_mut().enumerate() {
                *place = $value;
            }
        }
        sides
    }};
}

pub(crate) use sides;

#[inline(always)]
pub(crate) fn load<S: Simd>(simd: S, column: &Column) -> f64x8<S> {
    f64x8::load_array_ref(simd, &column.0)
}

impl<const D: usize> Cone<f64, D> {
    /// Encloses nothing, and meets nothing.
    pub(crate) const EMPTY: Self = Self {
        tip: [[f64::INFINITY, f64::NEG_INFINITY]; D],
        rates: [[f64::MIN; 2]; D],
        until: 0.0,
        pointed: false,
    };

    #[inline(always)]
    pub(crate) fn splat<S: Simd>(&self, simd: S) -> Cones<S, D> {
        let until = f64x8::splat(simd, self.until);
        Cone {
            tip: sides!(until, |axis, side| f64x8::splat(simd, self.tip[axis][side])),
            rates: sides!(until, |axis, side| f64x8::splat(
                simd,
                self.rates[axis][side]
            )),
            until,
            pointed: self.pointed,
        }
    }
}

impl<S: Simd, const D: usize> Cones<S, D> {
    #[inline(always)]
    pub(crate) fn present(&self) -> mask64x8<S> {
        self.until.simd_gt(0.0)
    }

    /// The smallest cone around those that are present.
    #[inline(always)]
    pub(crate) fn hull<K: Kind>(&self) -> Cone<f64, D> {
        let (present, lowest) = (self.present(), f64x8::splat(self.until.simd, f64::MIN));
        let mut rates = [[0.0; 2]; D];
        for axis in 0..D {
            for side in 0..2 {
                rates[axis][side] = if K::ROUND && axis + side > 0 {
                    rates[0][0]
                } else {
                    present.select(self.rates[axis][side], lowest).reduce_max()
                };
            }
        }
        Cone {
            tip: union(&self.tip, present),
            rates,
            until: self.until.reduce_max(),
            pointed: false,
        }
    }

    /// The lanes in which the two may meet. Both must be present, or [empty](Cone::EMPTY).
    #[inline(always)]
    pub(crate) fn meet<K: Kind>(&self, other: &Self) -> mask64x8<S> {
        let time = self.until.min(other.until);
        if K::ROUND {
            let reach = time * (self.rates[0][0] + other.rates[0][0]);
            // The addend covers underflow.
            let limit = reach.mul_add(reach, f64::MIN_POSITIVE);
            return self.squared_gap(other).simd_le(limit);
        }
        let mut meet = mask64x8::splat(time.simd, true);
        for axis in 0..D {
            for (gap, speed) in self.approaches(other, axis) {
                // Sides that move apart are nearest at the start, but must overlap just after it.
                meet &= gap.simd_le((time * speed).max((-0.0f64).next_down()));
            }
        }
        meet
    }

    /// About when the two would meet if neither ended. It only orders a search.
    #[inline(always)]
    pub(crate) fn meeting_time<K: Kind>(&self, other: &Self) -> f64x8<S> {
        if K::ROUND {
            return self.squared_gap(other).sqrt() / (self.rates[0][0] + other.rates[0][0]);
        }
        let mut time = f64x8::splat(self.until.simd, 0.0);
        for axis in 0..D {
            let [(above, up), (below, down)] = self.approaches(other, axis);
            let speed = above.simd_gt(below).select(up, down);
            time = time.max(above.max(below) / speed.max(f64::MIN_POSITIVE));
        }
        time
    }

    /// The gap and the speed at which it closes, if `other` is above and if it is below.
    #[inline(always)]
    fn approaches(&self, other: &Self, axis: usize) -> [(f64x8<S>, f64x8<S>); 2] {
        let ([low, high], [down, up]) = (self.tip[axis], self.rates[axis]);
        [
            (other.tip[axis][0] - high, up + other.rates[axis][0]),
            (low - other.tip[axis][1], down + other.rates[axis][1]),
        ]
    }

    #[inline(always)]
    fn squared_gap(&self, other: &Self) -> f64x8<S> {
        let mut sum = f64x8::splat(self.until.simd, 0.0);
        for axis in 0..D {
            let [(above, _), (below, _)] = self.approaches(other, axis);
            let gap = match self.pointed && other.pointed {
                true => above,
                false => above.max(below).max(0.0),
            };
            sum = gap.mul_add(gap, sum);
        }
        sum
    }

    /// A cone that has the box `shadow` for its tip and does not grow.
    #[inline(always)]
    pub(crate) fn fixed(shadow: [[f64x8<S>; 2]; D], until: f64x8<S>) -> Self {
        Self {
            tip: shadow,
            // Unlike 0, this can be added at no cost.
            rates: [[f64x8::splat(until.simd, -0.0); 2]; D],
            until,
            pointed: false,
        }
    }

    /// A box around all that each cone ever covers, rounded outward.
    #[inline(always)]
    pub(crate) fn shadow(&self) -> [[f64x8<S>; 2]; D] {
        sides!(self.until, |axis, side| {
            let reach = self.until * self.rates[axis][side].max(0.0);
            let padded = reach + self.tip[axis][side].abs() * f64::EPSILON;
            match side {
                0 => self.tip[axis][side] - padded,
                _ => self.tip[axis][side] + padded,
            }
        })
    }
}

/// The smallest box around those that are `present`.
#[inline(always)]
pub(crate) fn union<S: Simd, const D: usize>(
    boxes: &[[f64x8<S>; 2]; D],
    present: mask64x8<S>,
) -> [[f64; 2]; D] {
    let far = f64x8::splat(present.token(), f64::INFINITY);
    sides!(0.0, |axis, side| match side {
        0 => present.select(boxes[axis][side], far).reduce_min(),
        _ => present.select(boxes[axis][side], -far).reduce_max(),
    })
}
