//! The vector kernels: at which scales the parts of a figure overlap settled ones.
//!
//! A *scale* is the reciprocal of a time. Two growing boxes overlap when each of four sides has
//! `gap · scale ≤ speed`, where the gap is between the anchors and the speed is the sum of the two
//! reaches. That is linear, so no lane needs a division. Every value here is rounded, with its true
//! sign and a relative error far below [`MARGIN`].

use std::array;

use fearless_simd::prelude::*;
use fearless_simd::{f64x4, f64x8, mask64x4, u32x8};

use crate::cast::Lanes;
use crate::moment::MARGIN;
use crate::node::{Column, Leaf, Node, WIDTH};
use crate::sides::{Sides, opposite};
use crate::standing::Standing;

/// The eight children of a node or a leaf.
pub(crate) trait Children {
    fn scales(&self) -> &[Column; 2];

    /// How far their anchors lie toward a side, and how far they reach toward it.
    fn side<S: Simd>(&self, simd: S, side: usize) -> [f64x8<S>; 2];

    /// The gaps that a side of the figure's hull has to close, and its speeds.
    #[inline(always)]
    fn approach<S: Simd>(
        &self,
        simd: S,
        standing: &Standing,
        origin: &Sides,
        side: usize,
    ) -> [f64x8<S>; 2] {
        let [anchors, reach] = self.side(simd, opposite(side));
        [
            f64x8::splat(simd, -origin[side]) - anchors,
            (reach + standing.hull[side]).max(0.0),
        ]
    }

    /// The children that the hull may reach at a scale that matters.
    #[inline(always)]
    fn near<S: Simd>(&self, simd: S, standing: &Standing, origin: &Sides) -> u32 {
        let [lowest, highest] = self.scales();
        let lowest = octet(simd, lowest).max(standing.floor) * (1.0 / MARGIN);
        let mut is_far = lowest.simd_gt(octet(simd, highest).min(standing.debut));
        for side in 0..4 {
            let [gap, speed] = self.approach(simd, standing, origin, side);
            is_far |= (gap * lowest).simd_gt(speed);
        }
        !(is_far.to_bitmask() as u32)
    }

    /// The highest scale at which the hull may reach each child.
    #[inline(always)]
    fn entries<S: Simd>(&self, simd: S, standing: &Standing, origin: &Sides) -> f64x8<S> {
        let mut highest = octet(simd, &self.scales()[1]).min(standing.debut);
        for side in [0, 2] {
            let [ahead, forward] = self.approach(simd, standing, origin, side);
            let [behind, backward] = self.approach(simd, standing, origin, opposite(side));
            let is_ahead = ahead.simd_gt(behind);
            let gap = is_ahead.select(ahead, behind);
            let scale = is_ahead.select(forward, backward) / gap;
            highest = (gap.simd_gt(0.0) & scale.simd_lt(highest)).select(scale, highest);
        }
        highest
    }
}

impl Children for Node {
    #[inline(always)]
    fn scales(&self) -> &[Column; 2] {
        &self.scales
    }

    #[inline(always)]
    fn side<S: Simd>(&self, simd: S, side: usize) -> [f64x8<S>; 2] {
        [
            octet(simd, &self.anchors[side]),
            octet(simd, &self.reach[side]),
        ]
    }
}

impl Children for Leaf {
    #[inline(always)]
    fn scales(&self) -> &[Column; 2] {
        &self.scales
    }

    #[inline(always)]
    fn side<S: Simd>(&self, simd: S, side: usize) -> [f64x8<S>; 2] {
        let anchors = octet(simd, &self.anchors[side / 2]);
        let reach = octet(simd, &self.reach[0][side]).max(octet(simd, &self.reach[1][side]));
        [
            if side.is_multiple_of(2) {
                anchors
            } else {
                -anchors
            },
            reach,
        ]
    }
}

/// Where one child's anchors lie as seen from a figure, on each axis.
pub(crate) struct Bearing {
    /// The figure's side that faces them.
    facing: [usize; 2],
    /// The reciprocals of the gaps on that side, and of those behind, which are never positive.
    ahead: [f64; 2],
    behind: [f64; 2],
}

/// The scales at which four lanes overlap a box.
pub(crate) struct Windows<S: Simd> {
    pub(crate) highest: f64x4<S>,
    /// The lanes in which that may be the first contact that matters.
    pub(crate) possible: mask64x4<S>,
    /// Those of them in which it surely is.
    pub(crate) certain: mask64x4<S>,
}

impl Bearing {
    #[inline(always)]
    pub(crate) fn new(origin: &Sides, anchors: &Sides) -> Self {
        let gaps: Sides = array::from_fn(|side| -origin[side] - anchors[opposite(side)]);
        let facing = [0, 2].map(|side| side + usize::from(gaps[side + 1] > gaps[side]));
        Self {
            facing,
            ahead: facing.map(|side| 1.0 / gaps[side]),
            behind: facing.map(|side| -1.0 / gaps[opposite(side)].abs()),
        }
    }

    /// For the lanes from `first`, and a box of the `reach` of a child that exists between `scales`.
    ///
    /// A gap and a speed of 0 give NaN, which passes no comparison and so asks nothing.
    #[inline(always)]
    pub(crate) fn windows<S: Simd>(
        &self,
        simd: S,
        standing: &Standing,
        first: usize,
        (reach, child): (&[Column; 4], usize),
        scales: [f64; 2],
    ) -> Windows<S> {
        let mut lowest = f64x4::splat(simd, scales[0]);
        let mut highest = f64x4::splat(simd, scales[1]).min(standing.debut);
        for axis in 0..2 {
            let (front, back) = (self.facing[axis] % 4, opposite(self.facing[axis]) % 4);
            let speed = quad(simd, &standing.reach[front], first) + reach[back][child];
            let ahead = speed * self.ahead[axis];
            let speed = quad(simd, &standing.reach[back], first) + reach[front][child];
            let behind = speed * self.behind[axis];
            lowest = behind.simd_gt(lowest).select(behind, lowest);
            if self.ahead[axis] > 0.0 {
                highest = ahead.simd_lt(highest).select(ahead, highest);
            } else {
                lowest = ahead.simd_gt(lowest).select(ahead, lowest);
            }
        }
        let bar = lowest.max(quad(simd, &standing.scales, first));
        let possible = (highest * MARGIN).simd_ge(bar.max(standing.floor))
            & highest.simd_gt(0.0)
            & lowest.simd_lt(f64::INFINITY);
        Windows {
            highest,
            possible,
            certain: possible & highest.simd_gt(bar * MARGIN),
        }
    }
}

#[inline(always)]
fn octet<S: Simd>(simd: S, column: &Column) -> f64x8<S> {
    f64x8::load_array_ref(simd, column)
}

#[inline(always)]
pub(crate) fn quad<S: Simd>(simd: S, lanes: &Lanes, first: usize) -> f64x4<S> {
    f64x4::from_slice(simd, &lanes[first..first + 4])
}

/// The set of the children that have a rank above `since`.
#[inline(always)]
pub(crate) fn newer<S: Simd>(simd: S, ranks: &[u32; WIDTH], since: u32) -> u32 {
    u32x8::load_array_ref(simd, ranks)
        .simd_gt(since)
        .to_bitmask() as u32
}

/// The children in a set.
#[inline(always)]
pub(crate) fn bits(mut set: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (set != 0).then(|| set.trailing_zeros() as usize % WIDTH);
        set &= set.wrapping_sub(1);
        bit
    })
}
