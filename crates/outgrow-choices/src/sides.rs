//! A box as how far it reaches east, west, north and south, so that one formula serves all sides.

use std::array;

pub(crate) type Sides = [f64; 4];

/// The union of no boxes.
pub(crate) const NOWHERE: Sides = [f64::NEG_INFINITY; 4];

#[inline]
pub(crate) fn opposite(side: usize) -> usize {
    side ^ 1
}

#[inline]
pub(crate) fn of_point([x, y]: [f64; 2]) -> Sides {
    [x, -x, y, -y]
}

/// No side is -0, which as a speed would flip a quotient.
#[inline]
pub(crate) fn of_corners(min: [f64; 2], max: [f64; 2]) -> Sides {
    [max[0] + 0.0, 0.0 - min[0], max[1] + 0.0, 0.0 - min[1]]
}

#[inline]
pub(crate) fn corners([east, west, north, south]: Sides) -> [[f64; 2]; 2] {
    [[-west, -south], [east, north]]
}

#[inline]
pub(crate) fn union(a: Sides, b: Sides) -> Sides {
    array::from_fn(|side| most(a[side], b[side]))
}

/// Unlike `f64::min`, this is one instruction. It ignores a second argument that is NaN.
#[inline]
pub(crate) fn least(a: f64, b: f64) -> f64 {
    if b < a { b } else { a }
}

/// Unlike `f64::max`, this is one instruction. It ignores a second argument that is NaN.
#[inline]
pub(crate) fn most(a: f64, b: f64) -> f64 {
    if b > a { b } else { a }
}
