//! The vector kernel: at which scales eight groups of a figure's parts overlap one box.
//!
//! The gaps between the anchors are the same for all groups, so one set of reciprocals serves them,
//! and each side of each group bounds the scale by a single product.

use std::array;

use fearless_simd::prelude::*;
use fearless_simd::{f64x8, mask64x8, u64x8};

use crate::moment::MARGIN;
use crate::node::{Column, Node, WIDTH, octet, row};
use crate::sides::{Sides, least, opposite};
use crate::subject::Holder;
use crate::walk::Probe;

/// Eight groups of parts, each with its first contact so far.
#[derive(Clone)]
#[repr(C, align(64))]
pub(crate) struct Lanes {
    /// A lane that is not in use reaches nowhere.
    pub(crate) reach: [Column; 4],
    /// Of the first contact, or of the death if that is earlier.
    pub(crate) scales: Column,
    /// The highest scale of a contact that was passed over because it could at best tie.
    pub(crate) doubts: Column,
    /// Who causes the contact.
    pub(crate) holders: [u64; WIDTH],
}

impl Lanes {
    pub(crate) const EMPTY: Self = Self {
        reach: [[f64::NEG_INFINITY; WIDTH]; 4],
        scales: [f64::INFINITY; WIDTH],
        doubts: [0.0; WIDTH],
        holders: [Holder::NONE; WIDTH],
    };

    /// Puts all lanes out of use.
    #[inline]
    pub(crate) fn clear(&mut self) {
        self.reach
            .iter_mut()
            .for_each(|column| *column = Self::EMPTY.reach[0]);
        (self.scales, self.doubts) = (Self::EMPTY.scales, Self::EMPTY.doubts);
        self.holders = Self::EMPTY.holders;
    }

    /// Notes the contacts that could at best tie.
    #[inline(always)]
    pub(crate) fn pass_over<S: Simd>(&mut self, simd: S, windows: &Windows<S>) {
        let (ties, doubts) = (
            windows.possible ^ windows.earlier,
            octet(simd, &self.doubts),
        );
        ties.select(windows.highest.max(doubts), doubts)
            .store_slice(&mut self.doubts);
    }

    /// Gives `holder` the lanes in which its contact is certain to come first.
    #[inline(always)]
    pub(crate) fn yield_to<S: Simd>(&mut self, simd: S, windows: &Windows<S>, holder: u64) {
        let scales = windows
            .certain
            .select(windows.highest, octet(simd, &self.scales));
        let (new, old) = (
            u64x8::splat(simd, holder),
            u64x8::load_array_ref(simd, &self.holders),
        );
        scales.store_slice(&mut self.scales);
        windows
            .certain
            .select(new, old)
            .store_slice(&mut self.holders);
    }
}

/// Where and when one child of a node is, as seen from a figure.
pub(crate) struct Bearing {
    /// On each axis, the figure's side that faces the child's anchors.
    facing: [usize; 2],
    /// The reciprocals of the gaps on that side, and of those behind, which are never positive.
    ahead: [f64; 2],
    behind: [f64; 2],
    /// The lowest and the highest at which both exist.
    scales: [f64; 2],
}

/// The scales at which eight lanes overlap a box.
pub(crate) struct Windows<S: Simd> {
    pub(crate) highest: f64x8<S>,
    /// The lanes in which that may be the first contact that matters.
    pub(crate) possible: mask64x8<S>,
    /// Those of them in which it would be more than a tie.
    pub(crate) earlier: mask64x8<S>,
    /// Those of them in which it surely is the first, if the boxes are the parts themselves.
    pub(crate) certain: mask64x8<S>,
}

impl Bearing {
    #[inline(always)]
    pub(crate) fn new(probe: &Probe, node: &Node, child: usize) -> Self {
        let anchors = row(&node.anchors, child);
        let gaps: Sides = array::from_fn(|side| -probe.origin[side] - anchors[opposite(side)]);
        let facing = [0, 2].map(|side| side + usize::from(gaps[side + 1] > gaps[side]));
        let birth = probe.divisor / node.births[child].abs();
        Self {
            facing,
            ahead: facing.map(|side| 1.0 / if gaps[side] == 0.0 { -0.0 } else { gaps[side] }),
            behind: facing.map(|side| -1.0 / gaps[opposite(side)].abs()),
            scales: [node.end_scales[child], least(birth, probe.debut)],
        }
    }

    /// For the box that has the `reach` of the child, and contacts down to the scale `floor`.
    ///
    /// A gap and a speed of 0 give NaN, which passes no comparison and so asks nothing.
    #[inline(always)]
    pub(crate) fn windows<S: Simd>(
        &self,
        simd: S,
        lanes: &Lanes,
        (reach, child): (&[Column; 4], usize),
        floor: f64,
    ) -> Windows<S> {
        let mut lowest = f64x8::splat(simd, self.scales[0]);
        let mut highest = f64x8::splat(simd, self.scales[1]);
        for axis in 0..2 {
            let (front, back) = (self.facing[axis] % 4, opposite(self.facing[axis]) % 4);
            let ahead = (octet(simd, &lanes.reach[front]) + reach[back][child]) * self.ahead[axis];
            let behind =
                (octet(simd, &lanes.reach[back]) + reach[front][child]) * self.behind[axis];
            lowest = behind.simd_gt(lowest).select(behind, lowest);
            if self.ahead[axis] > 0.0 {
                highest = ahead.simd_lt(highest).select(ahead, highest);
            } else {
                lowest = ahead.simd_gt(lowest).select(ahead, lowest);
            }
        }
        let bar = lowest.max(octet(simd, &lanes.scales));
        let possible = (highest * MARGIN).simd_ge(bar.max(floor))
            & highest.simd_gt(0.0)
            & lowest.simd_lt(f64::INFINITY);
        Windows {
            highest,
            possible,
            earlier: possible & highest.simd_gt(octet(simd, &lanes.scales) * MARGIN),
            certain: possible & highest.simd_gt(bar * MARGIN),
        }
    }
}
