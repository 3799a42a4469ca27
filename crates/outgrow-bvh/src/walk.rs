//! The top of a search: a packet of queries finds the leaves that each of them has to scan.
//!
//! Each query first scans its starting leaf, which tends to shorten it a lot. What is left are the
//! subtrees beside the path from there to the root, and there are two ways through them.
//!
//! - A *flood* goes level by level, testing only the hull of the packet. The queries share the work
//!   and its tests overlap in the processor, but nothing is shortened on the way. So it is given up
//!   if it meets too many nodes.
//! - A *dive* goes depth first, nearest child first, and only where some query needs to. It scans
//!   each leaf at once. It takes one level of the path, and then a flood is tried again.
//!
//! Every step is inlined, since only that gives it the vector instructions of its caller.

use std::ops::ControlFlow::{self, Break, Continue};

use crate::column::LANES;
use crate::cone::{Cone, union};
use crate::instruction_set::vectorize;
use crate::kind::Kind;
use crate::list::{CAPACITY, List, ONES, split};
use crate::node::Child;
use crate::packet::Packet;
use crate::scan::{Scanner, Visitor, earliest};
use crate::search::Search;
use crate::tree::Bvh;
use crate::vector::{Lanes, Simd, Vector};

/// Enough levels of nodes for 2³² slots.
const MAX_LEVELS: usize = 10;

/// Stands for the starting leaf of a query that has none.
const NOWHERE: u32 = u32::MAX;

/// Why a walk ends early.
#[derive(PartialEq)]
enum Stop {
    AllRetired,
    OverBudget,
}

pub(crate) struct Walk<'a, S, K: Kind, const D: usize> {
    simd: S,
    tree: &'a Bvh<K, D>,
    scanner: Scanner<'a, S, K, D>,
    /// Encloses the queries.
    hull: Cone<f64, D>,
    /// The queries that are present.
    live: u8,
    /// Whether there was one query to begin with, so that the hull is that query.
    alone: bool,
    /// The leaf that each query scans out of turn.
    start: [u32; LANES],
    /// The nodes or leaves that a flood has reached.
    reached: List,
    /// The tests that may still be made.
    budget: usize,
    /// The tests made by floods. The size of a list limits them, so the budget does not.
    flooded: usize,
}

impl<'a, S: Simd, K: Kind, const D: usize> Walk<'a, S, K, D> {
    /// Searches a tree that has leaves. Returns whether the budget sufficed, and the tests made.
    #[inline(always)]
    pub(crate) fn run(
        simd: S,
        tree: &'a Bvh<K, D>,
        queries: &'a mut Packet<K, D>,
        search: &'a Search<'a>,
        visit: Visitor<'a, K, D>,
    ) -> (bool, usize) {
        let cones = queries.cones(simd);
        let live = cones.present().bits();
        let hull = match live.count_ones() {
            0 => return (true, 0),
            1 => queries.cone(live.trailing_zeros() as usize),
            _ => cones.hull::<K>(),
        };
        let mut walk = Self {
            simd,
            tree,
            scanner: Scanner::new(simd, tree, queries, visit, search),
            hull,
            live,
            alone: live.is_power_of_two(),
            start: [NOWHERE; LANES],
            reached: List::EMPTY,
            budget: search.budget,
            flooded: 0,
        };
        let sufficed = walk.everywhere(search.start) != Break(Stop::OverBudget);
        (sufficed, search.budget - walk.budget + walk.flooded)
    }

    #[inline(always)]
    fn everywhere(&mut self, start: Option<[u32; LANES]>) -> ControlFlow<Stop> {
        match start {
            Some(leaves) => self.climb(leaves)?,
            None => self.dive(self.tree.levels.len() - 1, 0, u8::MAX)?,
        }
        if let Some(period) = self.tree.period.filter(|_| D > 0) {
            self.start = [NOWHERE; LANES];
            self.across_seam(period, 1.0)?;
            self.across_seam(period, -1.0)?;
        }
        Continue(())
    }

    /// Scans the starting leaves, and then searches outward from that of a middle query.
    #[inline(always)]
    fn climb(&mut self, leaves: [u32; LANES]) -> ControlFlow<Stop> {
        let last = self.tree.leaves.len() as u32 - 1;
        for (start, leaf) in self.start.iter_mut().zip(leaves) {
            *start = leaf.min(last);
        }
        let queue = &mut self.scanner.queue;
        for (scan, lane) in queue.slots.iter_mut().zip(ONES[usize::from(self.live)]) {
            *scan = self.start[lane as usize % LANES] * LANES as u32 + lane;
        }
        queue.len = self.live.count_ones() as usize;
        let (leaf, _) = split(queue.slots[queue.len / 2]);
        if self.scanner.search.nearest_first {
            self.scan()?;
        }
        for level in 0..self.tree.levels.len() {
            // One query alone has no work to share, and its neighbours may shorten it further. A flood
            // also goes by shadows, which say little of boxes that drift along together.
            let dives = self.alone && (level == 0 || self.scanner.drift);
            if !dives && self.flood(leaf, level).is_some() {
                return self.scan_leaves();
            }
            let (index, children) = self.beside_path(leaf, level);
            self.dive(level, index, children)?;
        }
        self.scan()
    }

    /// The ancestor of `leaf` on a level, and its children that are still to be searched when the
    /// lower ancestors have been.
    #[inline(always)]
    fn beside_path(&self, leaf: usize, level: usize) -> (usize, u8) {
        let (index, child) = split((leaf >> (level * LANES.ilog2() as usize)) as u32);
        // Other queries may not have started at the leaf itself.
        (index, !(u8::from(level > 0 || self.alone) << child))
    }

    /// Lists the leaves that the packet may meet beside the path above `leaf`, from the level
    /// `lowest` up. They come roughly from far to near. Fails if they are too many.
    #[inline(always)]
    fn flood(&mut self, leaf: usize, lowest: usize) -> Option<()> {
        let (simd, levels, drift) = (self.simd, &self.tree.levels[..], self.scanner.drift);
        let queries = self.scanner.queries.cones(simd);
        let shadow = union(&queries.shadow(), queries.present());
        let group = Child {
            hull: self.hull,
            shadow,
        }
        .splat(simd);

        let (mut beside, mut top) = ([0; MAX_LEVELS], 0);
        for (level, nodes) in levels.iter().enumerate().take(MAX_LEVELS).skip(lowest) {
            let (index, children) = self.beside_path(leaf, level);
            beside[level] = children & nodes[index].children(simd).meet_group::<K>(&group, drift);
            top = if beside[level] != 0 { level } else { top };
        }
        // Each level replaces the nodes in the list by those of their children that pass.
        let mut passed = [(0, 0); CAPACITY];
        self.reached.len = 0;
        for level in (0..=top).rev() {
            self.flooded += self.reached.len + 1;
            for (entry, &index) in passed.iter_mut().zip(self.reached.as_slice()) {
                let children = levels[level][index as usize].children(simd);
                *entry = (index, children.meet_group::<K>(&group, drift));
            }
            for &(index, children) in &passed[..std::mem::take(&mut self.reached.len)] {
                self.reached.push(index, children);
                self.reached.has_room().then_some(())?;
            }
            let (index, _) = self.beside_path(leaf, level);
            self.reached.push(index as u32, beside[level]);
        }
        Some(())
    }

    /// Lets each query scan the leaves of the flood that it may meet, from the last to the first.
    #[inline(always)]
    fn scan_leaves(&mut self) -> ControlFlow<Stop> {
        let (queries, parents) = (self.scanner.queries.cones(self.simd), &self.tree.levels[0]);
        let mut lanes = [0; CAPACITY];
        for (lanes, &leaf) in lanes.iter_mut().zip(self.reached.as_slice()) {
            let (parent, child) = split(leaf);
            let hull = parents[parent].child(self.simd, child).hull;
            let near = queries.meet::<K>(&hull, self.scanner.drift);
            *lanes = near.bits() & self.starting_elsewhere(leaf);
        }
        for at in (0..self.reached.len.min(CAPACITY)).rev() {
            if !self.scanner.queue.has_room() {
                self.scan()?;
            }
            (self.scanner.queue).push(self.reached.slots[at], lanes[at] & self.live);
        }
        self.scan()
    }

    /// Searches the given `children` of a node, depth first.
    fn dive(&mut self, level: usize, index: usize, children: u8) -> ControlFlow<Stop> {
        vectorize!(self.simd, {
            let mut children = children & self.near_hull(level, index);
            while children != 0 {
                self.budget = self.budget.saturating_sub(1);
                if self.budget == 0 {
                    return Break(Stop::OverBudget);
                }
                let child = self.nearest_child(level, index, children);
                children &= !(1 << child);
                let (below, until) = (index * LANES + child, self.hull.until);
                let lanes = self.near_queries(level, index, child);
                if lanes != 0 && level > 0 {
                    self.dive(level - 1, below, u8::MAX)?;
                } else if lanes != 0 {
                    let lanes = lanes & self.starting_elsewhere(below as u32);
                    self.scanner.queue.push(below as u32, lanes);
                    self.scan()?;
                }
                if self.hull.until < until && children != 0 {
                    children &= self.near_hull(level, index);
                }
            }
            Continue(())
        })
    }

    /// Searches with the queries moved by one period, to the right if `direction` is 1.
    #[inline(always)]
    fn across_seam(&mut self, period: f64, direction: f64) -> ControlFlow<Stop> {
        // Rounded toward the items, which all lie within half a period of 0.
        let moved = |x: f64| {
            let far = (direction * x + period) * (1.0 - 2.0 * f64::EPSILON);
            direction * far.max(period / 2.0)
        };
        let (root, tip) = (self.tree.levels.len() - 1, self.hull.tip[0]);
        self.hull.tip[0] = [moved(tip[0]), moved(tip[1])];
        let mut flow = Continue(());
        if self.near_hull(root, 0) != 0 {
            let anchor = self.scanner.queries.anchor[0];
            self.scanner.queries.anchor[0].0 = anchor.0.map(moved);
            flow = self.dive(root, 0, u8::MAX);
            self.scanner.queries.anchor[0] = anchor;
        }
        self.hull.tip[0] = tip;
        flow
    }

    /// The children of a node that the hull of the queries may meet.
    #[inline(always)]
    fn near_hull(&self, level: usize, index: usize) -> u8 {
        let children = self.tree.levels[level][index].children(self.simd);
        children.meet::<K>(&self.hull.splat(self.simd), self.scanner.drift)
    }

    /// The queries that may meet one child of a node, given that their hull may.
    #[inline(always)]
    fn near_queries(&self, level: usize, index: usize, child: usize) -> u8 {
        if self.alone {
            return self.live;
        }
        let child = self.tree.levels[level][index].child(self.simd, child);
        let queries = self.scanner.queries.cones(self.simd);
        self.live & child.meet::<K>(&queries, self.scanner.drift)
    }

    /// The one of a node's `children` that the longest query reaches first.
    #[inline(always)]
    fn nearest_child(&self, level: usize, index: usize, children: u8) -> usize {
        if children.is_power_of_two() {
            return children.trailing_zeros() as usize;
        }
        let queries = &*self.scanner.queries;
        let longest = (self.simd.splat(self.hull.until)).at_most(self.simd.load(&queries.until));
        let query = queries.cone(longest.bits().trailing_zeros() as usize);
        let hulls = self.tree.levels[level][index].children(self.simd).hull;
        earliest(query.splat(self.simd).meeting_time::<K>(&hulls), children)
    }

    /// The queries that did not start at `leaf`.
    #[inline(always)]
    fn starting_elsewhere(&self, leaf: u32) -> u8 {
        self.simd.lanes_other_than(&self.start, leaf)
    }

    /// Empties the queue, and takes note of what the visitor did to the queries.
    #[inline(always)]
    fn scan(&mut self) -> ControlFlow<Stop> {
        self.budget = self.budget.saturating_sub(self.scanner.queue.len);
        self.scanner.flush();
        let until = self.simd.load(&self.scanner.queries.until);
        self.live &= until.above(until.filled(0.0)).bits();
        self.hull.until = until.greatest();
        match self.live {
            0 => Break(Stop::AllRetired),
            _ => Continue(()),
        }
    }
}
