//! A box as how far it reaches east, west, north and south, so that one formula serves all sides.

use std::array;

use crate::part::{Frame, most};

pub(crate) type Sides = [f64; 4];

/// The union of no boxes.
pub(crate) const NOWHERE: Sides = [f64::NEG_INFINITY; 4];

#[inline(always)]
pub(crate) fn opposite(side: usize) -> usize {
    side ^ 1
}

#[inline(always)]
pub(crate) fn of_point([x, y]: [f64; 2]) -> Sides {
    [x, -x, y, -y]
}

#[inline(always)]
pub(crate) fn of_frame(Frame { min, max }: Frame) -> Sides {
    [max[0], -min[0], max[1], -min[1]]
}

#[inline(always)]
pub(crate) fn union(a: Sides, b: Sides) -> Sides {
    array::from_fn(|side| most(a[side], b[side]))
}
