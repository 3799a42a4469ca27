//! A node of the [tree](crate::tree). It holds the extents of eight children as columns, so that a
//! vector instruction tests them all.
//!
//! A *scale* is the reciprocal of a time. Two growing boxes overlap when each of four sides has
//! `gap · scale ≤ speed`, where the gap is between the anchors and the speed is the sum of the two
//! reaches. That is linear, so the test needs no division. Every value is rounded, with its true
//! sign and a relative error far below [`MARGIN`].

use std::{array, mem};

use fearless_simd::prelude::*;
use fearless_simd::{f64x8, u32x8};
use prefetch_index::prefetch_index;

use crate::extent::Extent;
use crate::moment::MARGIN;
use crate::sides::{least, most, opposite};
use crate::walk::Probe;

pub(crate) const WIDTH: usize = 8;

pub(crate) type Column = [f64; WIDTH];

#[derive(Clone, Debug)]
#[repr(C, align(64))]
pub(crate) struct Node {
    /// 0 for an empty child.
    pub(crate) newest: [u32; WIDTH],
    pub(crate) oldest: [u32; WIDTH],
    pub(crate) anchors: [Column; 4],
    pub(crate) reach: [[Column; 4]; 2],
    pub(crate) births: Column,
    pub(crate) end_scales: Column,
    /// On the lowest level, the figure that each child is, and whether its extent says all about it.
    pub(crate) figures: [u32; WIDTH],
    pub(crate) are_plain: [bool; WIDTH],
}

impl Node {
    pub(crate) const EMPTY: Self = Self {
        newest: [Extent::EMPTY.newest; WIDTH],
        oldest: [Extent::EMPTY.oldest; WIDTH],
        anchors: [[f64::NEG_INFINITY; WIDTH]; 4],
        reach: [[[f64::NEG_INFINITY; WIDTH]; 4]; 2],
        births: [Extent::EMPTY.birth; WIDTH],
        end_scales: [Extent::EMPTY.end_scale; WIDTH],
        figures: [0; WIDTH],
        are_plain: [false; WIDTH],
    };

    #[inline]
    pub(crate) fn extent(&self, child: usize) -> Extent {
        Extent {
            anchors: row(&self.anchors, child),
            reach: [row(&self.reach[0], child), row(&self.reach[1], child)],
            birth: self.births[child],
            end_scale: self.end_scales[child],
            oldest: self.oldest[child],
            newest: self.newest[child],
        }
    }

    #[inline]
    pub(crate) fn set(&mut self, child: usize, extent: &Extent) {
        for side in 0..4 {
            self.anchors[side][child] = extent.anchors[side];
            self.reach[0][side][child] = extent.reach[0][side];
            self.reach[1][side][child] = extent.reach[1][side];
        }
        (self.births[child], self.end_scales[child]) = (extent.birth, extent.end_scale);
        (self.oldest[child], self.newest[child]) = (extent.oldest, extent.newest);
    }

    /// Makes a child cover the places and times of `extent`. Returns whether it grew.
    #[inline]
    pub(crate) fn widen(&mut self, child: usize, extent: &Extent) -> bool {
        let mut grew = false;
        let mut update = |bound: &mut f64, wider: f64| grew |= mem::replace(bound, wider) != wider;
        let uppers = [&mut self.anchors].into_iter().chain(&mut self.reach);
        for (columns, sides) in uppers.zip([extent.anchors, extent.reach[0], extent.reach[1]]) {
            for (column, side) in columns.iter_mut().zip(sides) {
                let wider = most(column[child], side);
                update(&mut column[child], wider);
            }
        }
        for (column, value) in [
            (&mut self.births, extent.birth),
            (&mut self.end_scales, extent.end_scale),
        ] {
            let wider = least(column[child], value);
            update(&mut column[child], wider);
        }
        grew
    }

    #[inline]
    pub(crate) fn prefetch(&self) {
        prefetch_index(self.newest.as_slice(), 0);
        let columns = self.anchors.iter().chain(self.reach.as_flattened());
        for column in columns.chain([&self.births, &self.end_scales]) {
            prefetch_index(column.as_slice(), 0);
        }
        prefetch_index(self.figures.as_slice(), 0);
    }

    /// The set of the children that have figures of the probe's ranks.
    #[inline(always)]
    pub(crate) fn ranked<S: Simd>(&self, simd: S, probe: &Probe) -> u32 {
        let are_new = u32x8::load_array_ref(simd, &self.newest).simd_ge(probe.ranks.start);
        let are_old = u32x8::load_array_ref(simd, &self.oldest).simd_lt(probe.ranks.end);
        (are_new & are_old).to_bitmask() as u32
    }

    /// The set of the children that the probe may reach at a scale that matters.
    #[inline(always)]
    pub(crate) fn near<S: Simd>(&self, simd: S, probe: &Probe) -> u32 {
        let lowest = octet(simd, &self.end_scales).max(probe.floor) * (1.0 / MARGIN);
        let is_unborn = (octet(simd, &self.births) * lowest).simd_gt(probe.divisor);
        let mut is_far = is_unborn | lowest.simd_gt(probe.debut);
        for side in 0..4 {
            let [gap, speed] = self.approach(simd, probe, side);
            is_far |= (gap * lowest).simd_gt(speed);
        }
        !(is_far.to_bitmask() as u32)
    }

    /// The highest scale at which the probe may reach each child.
    #[inline(always)]
    pub(crate) fn entries<S: Simd>(&self, simd: S, probe: &Probe) -> f64x8<S> {
        let mut highest = f64x8::splat(simd, probe.debut);
        for side in [0, 2] {
            let [ahead, forward] = self.approach(simd, probe, side);
            let [behind, backward] = self.approach(simd, probe, opposite(side));
            let is_ahead = ahead.simd_gt(behind);
            let gap = is_ahead.select(ahead, behind);
            let scale = is_ahead.select(forward, backward) / gap;
            highest = (gap.simd_gt(0.0) & scale.simd_lt(highest)).select(scale, highest);
        }
        highest
    }

    /// Of a `set` of children, the one with the highest of the `entries`, and then the oldest.
    #[inline]
    pub(crate) fn nearest(&self, entries: &Column, set: u32) -> usize {
        // The bits of a scale are in its order, and one integer needs no branch.
        let key = |child: usize| {
            u128::from(entries[child].to_bits() << 1) << 64
                | u128::from(!self.oldest[child]) << 32
                | child as u128
        };
        bits(set).map(key).max().unwrap_or(0) as usize % WIDTH
    }

    /// The gaps that a side of the probe has to close, and its speeds.
    #[inline(always)]
    fn approach<S: Simd>(&self, simd: S, probe: &Probe, side: usize) -> [f64x8<S>; 2] {
        let facing = opposite(side);
        let reach = octet(simd, &self.reach[0][facing]).max(octet(simd, &self.reach[1][facing]));
        [
            f64x8::splat(simd, -probe.origin[side]) - octet(simd, &self.anchors[facing]),
            (reach + probe.hull[side]).max(0.0),
        ]
    }
}

/// One child's values in some columns.
#[inline]
pub(crate) fn row<const N: usize>(columns: &[Column; N], child: usize) -> [f64; N] {
    array::from_fn(|column| columns[column][child])
}

#[inline(always)]
pub(crate) fn octet<S: Simd>(simd: S, column: &Column) -> f64x8<S> {
    f64x8::load_array_ref(simd, column)
}

/// The members of a set of at most eight.
#[inline]
pub(crate) fn bits(mut set: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (set != 0).then(|| set.trailing_zeros() as usize % WIDTH);
        set &= set.wrapping_sub(1);
        bit
    })
}
