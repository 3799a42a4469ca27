//! Visits the members of a tree that a growing box may reach, roughly the nearest first.
//!
//! The walk climbs from the figure's own slot, and descends into each sibling that it passes. What
//! it finds early raises the *floor*, the lowest scale that still matters, and that prunes the rest.

use std::ops::Range;

use fearless_simd::dispatch;
use fearless_simd::prelude::*;

use crate::extent::Extent;
use crate::moment::MARGIN;
use crate::node::{Node, WIDTH, bits};
use crate::seating::Seat;
use crate::sides::{NOWHERE, Sides};
use crate::stage::Stage;
use crate::tree::Tree;

/// What a walk looks for: a box `origin + t·hull`, between two scales.
#[derive(Clone, Default)]
pub(crate) struct Probe {
    pub(crate) origin: Sides,
    pub(crate) hull: Sides,
    /// The highest scale at which it can meet anything.
    pub(crate) debut: f64,
    pub(crate) floor: f64,
    /// The walk stops once the floor is above this.
    pub(crate) enough: f64,
    /// Of the members that count, from 1 up.
    pub(crate) ranks: Range<u32>,
    /// Of the births in the tree.
    pub(crate) divisor: f64,
    /// Whether the origin has been moved to stand for all copies on one side.
    pub(crate) is_wrapped: bool,
}

impl Probe {
    #[inline]
    pub(crate) fn has_enough(&self) -> bool {
        self.floor > self.enough
    }
}

pub(crate) trait Visitor {
    fn probe(&mut self) -> &mut Probe;

    /// Whether to descend into a child that the probe reaches.
    fn admits<S: Simd>(&mut self, simd: S, node: &Node, child: usize) -> bool;

    /// Meets the `near` children of the leaf that has the slots from `first`.
    fn meet<S: Simd>(&mut self, simd: S, leaf: &Node, first: usize, near: u32);
}

/// Shows each figure that it meets to a function, until that returns `false`.
struct Census<F>(Probe, F);

impl<F: FnMut(usize) -> bool> Visitor for Census<F> {
    fn probe(&mut self) -> &mut Probe {
        &mut self.0
    }

    fn admits<S: Simd>(&mut self, _: S, _: &Node, _: usize) -> bool {
        true
    }

    fn meet<S: Simd>(&mut self, _: S, leaf: &Node, _: usize, near: u32) {
        if !bits(near).all(|child| self.1(leaf.figures[child] as usize)) {
            self.0.enough = -1.0;
        }
    }
}

impl Tree {
    /// In a full tree, whether `test` holds for all figures of some `ranks` that may meet one within `extent`.
    pub(crate) fn all_near(
        &self,
        stage: &Stage<'_>,
        slot: u32,
        extent: &Extent,
        ranks: Range<u32>,
        test: impl FnMut(usize) -> bool,
    ) -> bool {
        let probe = Probe {
            origin: extent.anchors,
            hull: extent.hull(),
            debut: stage.divisor / extent.birth.abs(),
            floor: extent.end_scale,
            enough: f64::INFINITY,
            ranks,
            divisor: stage.divisor,
            is_wrapped: false,
        };
        let (mut census, range) = (Census(probe, test), 0..self.len as u32);
        if extent.hull() != NOWHERE {
            self.walk(&Seat { slot, range }, stage.period, &mut census);
        }
        !census.0.has_enough()
    }

    /// On a cylinder with a `period`, a member may be met up to three times.
    pub(crate) fn walk(&self, seat: &Seat, period: Option<f64>, visitor: &mut impl Visitor) {
        if seat.range.is_empty() {
            return;
        }
        let climb = |visitor: &mut _| dispatch!(self.simd, simd => self.climb(simd, seat, visitor));
        climb(visitor);
        let probe = visitor.probe();
        let Some(period) = period.filter(|_| !probe.has_enough()) else {
            return;
        };
        let origin @ [east, west, north, south] = probe.origin;
        let speed = (probe.hull[0] + self.reach[1]).max(probe.hull[1] + self.reach[0]);
        let slack = 4.0 * f64::EPSILON * period;
        if speed * MARGIN < (period / 2.0 - east.max(west) - slack) * probe.floor {
            return;
        }
        // Whatever meets any copy to the east has reached the west side of the nearest such copy.
        let turn = period - slack;
        probe.is_wrapped = true;
        for [east, west] in [[east - turn, f64::INFINITY], [f64::INFINITY, west - turn]] {
            visitor.probe().origin = [east, west, north, south];
            climb(visitor);
        }
        let probe = visitor.probe();
        (probe.origin, probe.is_wrapped) = (origin, false);
    }

    #[inline(always)]
    fn climb<S: Simd>(&self, simd: S, seat: &Seat, visitor: &mut impl Visitor) {
        let ends = [seat.range.start, seat.range.end - 1].map(|slot| slot as usize);
        let (mut index, mut allowed) = (seat.slot as usize / WIDTH, u32::MAX);
        for level in 0..self.levels.len() {
            let near = allowed & self.near(simd, level, index, ends, visitor.probe());
            self.visit(simd, level, index, near, ends, visitor);
            if ancestor(ends[0], level + 1) == ancestor(ends[1], level + 1)
                || visitor.probe().has_enough()
            {
                return;
            }
            (index, allowed) = (index / WIDTH, !(1 << (index % WIDTH)));
        }
    }

    /// The children of a node that the probe may reach, and that have slots between the two `ends`.
    #[inline(always)]
    fn near<S: Simd>(
        &self,
        simd: S,
        level: usize,
        index: usize,
        ends: [usize; 2],
        probe: &Probe,
    ) -> u32 {
        let node = &self.levels[level][index];
        let first = ancestor(ends[0], level).saturating_sub(index * WIDTH);
        let last = (ancestor(ends[1], level) - index * WIDTH).min(WIDTH - 1);
        match node.ranked(simd, probe) & ((2 << last) - (1 << first)) {
            0 => 0,
            ranked => ranked & node.near(simd, probe),
        }
    }

    /// Visits the `near` children of a node.
    #[inline(always)]
    fn visit<S: Simd>(
        &self,
        simd: S,
        level: usize,
        index: usize,
        near: u32,
        ends: [usize; 2],
        visitor: &mut impl Visitor,
    ) {
        match (near, level) {
            (0, _) => {}
            (_, 0) => visitor.meet(simd, &self.levels[0][index], index * WIDTH, near),
            _ => self.descend(simd, level, index, near, ends, visitor),
        }
    }

    /// Above the leaves the nearest child comes first, and of equally near ones the oldest.
    fn descend<S: Simd>(
        &self,
        simd: S,
        level: usize,
        index: usize,
        mut near: u32,
        ends: [usize; 2],
        visitor: &mut impl Visitor,
    ) {
        simd.vectorize(
            #[inline(always)]
            || {
                let node = &self.levels[level][index];
                // All at once, so that the waits for memory overlap.
                if self.is_large(level - 1) {
                    bits(near)
                        .for_each(|child| self.levels[level - 1][index * WIDTH + child].prefetch());
                }
                let entries = node.entries(simd, visitor.probe()).to_array();
                while near != 0 {
                    let child = node.nearest(&entries, near);
                    near &= !(1 << child);
                    let probe = visitor.probe();
                    if probe.has_enough() {
                        return;
                    }
                    if entries[child] * MARGIN >= probe.floor && visitor.admits(simd, node, child) {
                        let below = index * WIDTH + child;
                        let near = self.near(simd, level - 1, below, ends, visitor.probe());
                        self.visit(simd, level - 1, below, near, ends, visitor);
                    }
                }
            },
        );
    }
}

/// The place on `level` of the child that holds `slot`.
#[inline]
fn ancestor(slot: usize, level: usize) -> usize {
    (slot as u64 >> (WIDTH.ilog2() as usize * level)) as usize
}
