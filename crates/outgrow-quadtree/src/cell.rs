//! Cells of the power-of-two grids.
//!
//! The grid of level `l` cuts every axis at the multiples of `2^l`. Rounding an `f64` down to such
//! a multiple only drops bits, so the lower corner of a cell that holds a point is an `f64` at any
//! depth. The upper corner need not be one, and is only ever used through [`Cell::beyond`].
//!
//! Coordinates lie within `2^±333` and levels within -387 to 335, so no product or square here
//! overflows or underflows. Everything costs O(D).

use nalgebra::Point;

use crate::norm::{Norm, larger};

/// The least magnitude of a rate, or of a coordinate other than 0.
pub(crate) const MIN_MAGNITUDE: f64 = 1e-100;
/// The greatest magnitude of a rate or a coordinate.
pub(crate) const MAX_MAGNITUDE: f64 = 1e100;

/// An axis-parallel cube whose side is a power of two. It includes its lower faces only.
///
/// Questions about points and other cells are decided exactly. Lengths are within a relative
/// `(D + 4) · 2^-53` of the truth. Every method costs O(D).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cell<const D: usize> {
    corner: [f64; D],
    level: i16,
}

impl<const D: usize> Cell<D> {
    /// The cell with this lower corner, which must be a multiple of half the side.
    #[inline]
    pub(crate) fn new(corner: [f64; D], level: i16) -> Self {
        Self { corner, level }
    }

    /// The cell of the grid of `level` that holds `point`.
    #[inline]
    pub(crate) fn around(point: [f64; D], level: i16) -> Self {
        let (side, inverse) = (power_of_two(level), power_of_two(-level));
        Self::new(point.map(|x| floor(x * inverse) * side), level)
    }

    /// The corner with the least coordinates.
    #[inline]
    pub fn corner(&self) -> Point<f64, D> {
        self.corner.into()
    }

    /// The base-2 logarithm of the side. It grows towards the root.
    #[inline]
    pub fn level(&self) -> i32 {
        self.level.into()
    }

    /// The length of an edge.
    #[inline]
    pub fn side(&self) -> f64 {
        power_of_two(self.level)
    }

    /// The distance between opposite corners.
    #[inline]
    pub fn diameter(&self, norm: Norm) -> f64 {
        self.side() * norm.length::<D>(|_| 1.0)
    }

    /// Whether `point` lies in the cell.
    #[inline]
    pub fn contains(&self, point: impl Into<Point<f64, D>>) -> bool {
        let point = point.into();
        (0..D).all(|axis| point[axis] >= self.corner[axis] && self.beyond(axis, point[axis]) < 0.0)
    }

    /// Whether every point of `inner` lies in the cell.
    #[inline]
    pub fn includes(&self, inner: &Self) -> bool {
        (0..D).all(|axis| {
            let x = inner.corner[axis];
            // Unless `inner` is the larger, the difference is a multiple of half its side, so
            // rounding cannot carry it across the limit.
            x >= self.corner[axis] && self.beyond(axis, x) <= -inner.side()
        })
    }

    /// Whether the cell includes `inner` and shares no face with it.
    #[inline]
    pub(crate) fn surrounds(&self, inner: &Self) -> bool {
        (0..D).all(|axis| {
            let x = inner.corner[axis];
            x > self.corner[axis] && self.beyond(axis, x) < -inner.side()
        })
    }

    /// Whether the two cells, with all their faces, have a point in common.
    #[inline]
    pub fn touches(&self, other: &Self) -> bool {
        (0..D).all(|axis| self.gap(axis, other) == 0.0)
    }

    /// The least distance between the two cells.
    #[inline]
    pub fn distance(&self, other: &Self, norm: Norm) -> f64 {
        norm.length::<D>(|axis| self.gap(axis, other))
    }

    /// The radius at which a shape centred on `point` first covers the cell.
    #[inline]
    pub fn covering_radius(&self, point: impl Into<Point<f64, D>>, norm: Norm) -> f64 {
        let point = point.into();
        norm.length::<D>(|axis| {
            larger(
                point[axis] - self.corner[axis],
                -self.beyond(axis, point[axis]),
            )
        })
    }

    /// Whether the cell is no further than `radius` from `center`, by a rounded length.
    #[inline]
    pub fn meets_ball(&self, center: impl Into<Point<f64, D>>, radius: f64, norm: Norm) -> bool {
        let center = center.into();
        let gap = |axis: usize| {
            let x = center[axis];
            larger(larger(self.corner[axis] - x, self.beyond(axis, x)), 0.0)
        };
        norm.squared_length::<D>(gap) <= radius * radius
    }

    /// Whether everything outside the cell is further than `radius` from `center`, in either norm.
    #[inline]
    pub(crate) fn surrounds_ball(&self, center: &[f64; D], radius: f64) -> bool {
        (0..D).all(|axis| {
            let x = center[axis];
            x - self.corner[axis] > radius && self.beyond(axis, x) < -radius
        })
    }

    #[inline]
    pub(crate) fn gap(&self, axis: usize, other: &Self) -> f64 {
        let above = self.beyond(axis, other.corner[axis]);
        let below = other.beyond(axis, self.corner[axis]);
        larger(larger(above, below), 0.0)
    }

    /// `x - (corner + side)` on one axis, with the right sign and a relative error below `2^-52`.
    ///
    /// The upper face is `face + lost` exactly. Something is lost only when the cell is about as
    /// narrow as the spacing of the `f64`s around it. Then `x - face` is either exact, or so large
    /// that `lost` cannot matter.
    #[inline]
    fn beyond(&self, axis: usize, x: f64) -> f64 {
        let face = self.corner[axis] + self.side();
        let lost = self.side() - (face - self.corner[axis]);
        (x - face) - lost
    }
}

/// `f64::floor`, which on baseline x86-64 is a library call, without the call.
#[inline]
fn floor(x: f64) -> f64 {
    // From 2^52 up, the `f64`s are whole numbers. Adding that and taking it away rounds to one.
    let whole = power_of_two(52);
    let shift = if x.abs() < whole {
        whole.copysign(x)
    } else {
        0.0
    };
    let rounded = (x + shift) - shift;
    rounded - if rounded > x { 1.0 } else { 0.0 }
}

/// `2^exponent`, for an exponent in the range of the normal numbers.
#[inline]
pub(crate) fn power_of_two(exponent: i16) -> f64 {
    f64::from_bits(((i64::from(exponent) + 1023) as u64) << 52)
}

/// `floor(log2 |x|)` for a normal number, -1023 for zero and 1024 for infinity.
#[inline]
pub(crate) fn exponent(x: f64) -> i16 {
    ((x.to_bits() >> 52) & 0x7ff) as i16 - 1023
}
