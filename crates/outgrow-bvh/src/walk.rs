//! One search: a packet of queries walks the tree together.
//!
//! Each query first scans its starting leaf, which tends to shorten it a lot. The packet then climbs
//! from there to the root and descends into the other subtrees on the way. At a node, the hull of
//! the packet is tested against all children at once, and each child that passes is tested against
//! all queries at once. So the queries share the work above the leaves, and yet a subtree is entered
//! only if one of them needs it.
//!
//! Leaves are queued and scanned in bulk, in loops without unpredictable branches. That delays the
//! shortening of queries, so a walk that grows long turns *eager*: it enters the nearest child
//! first, and scans each leaf at once.

use std::ops::ControlFlow::{self, Break, Continue};

use fearless_simd::prelude::*;
use fearless_simd::{f64x8, mask64x8, u32x8};

use crate::cone::{Cone, load};
use crate::instruction_set::vectorize;
use crate::kind::Kind;
use crate::packet::{LANES, Packet};
use crate::{Bvh, Hit, Search};

pub(crate) type Visitor<'a, K, const D: usize> = &'a mut dyn FnMut(&[Hit], &mut Packet<K, D>);

/// The room in the queue, and for hits.
const CAPACITY: usize = 64;

/// How many queued scans make it worth shortening the queries.
const SCAN_AT: usize = 32;

/// For each byte, the places of its ones, lowest first.
static ONES: [[u8; LANES]; 256] = {
    let mut table = [[0; LANES]; 256];
    let mut byte = 0usize;
    while byte < 256 {
        let (mut rest, mut place) = (byte, 0);
        while rest != 0 {
            table[byte][place] = rest.trailing_zeros() as u8;
            (rest, place) = (rest & (rest - 1), place + 1);
        }
        byte += 1;
    }
    table
};

/// Why a walk ends early.
#[derive(PartialEq)]
enum Stop {
    AllRetired,
    OverBudget,
}

/// Scans that are still to be made: a leaf, a query, and the items that it has not been shown.
struct Queue {
    leaves: [u32; CAPACITY],
    lanes: [u8; CAPACITY],
    items: [u8; CAPACITY],
    len: usize,
}

pub(crate) struct Walk<'a, S, K: Kind, const D: usize> {
    simd: S,
    tree: &'a Bvh<K, D>,
    queries: &'a mut Packet<K, D>,
    visit: Visitor<'a, K, D>,
    /// Encloses the queries.
    hull: Cone<f64, D>,
    /// The queries that are present.
    live: u8,
    /// The leaf that each query has scanned out of turn.
    start: [u32; LANES],
    nearest_first: bool,
    eager: bool,
    tests: usize,
    budget: usize,
    queue: Queue,
    hits: [Hit; CAPACITY],
}

impl<'a, S: Simd, K: Kind, const D: usize> Walk<'a, S, K, D> {
    /// Searches a tree that has leaves. Returns whether the budget sufficed.
    #[inline(always)]
    pub(crate) fn run(
        simd: S,
        tree: &'a Bvh<K, D>,
        queries: &'a mut Packet<K, D>,
        search: &Search,
        visit: Visitor<'a, K, D>,
    ) -> bool {
        let cones = queries.cones(simd);
        let live = cones.present().to_bitmask() as u8;
        if live == 0 {
            return true;
        }
        let alone = live.is_power_of_two();
        let hull = match alone {
            true => queries.cone(live.trailing_zeros() as usize),
            false => cones.hull::<K>(),
        };
        let mut walk = Self {
            simd,
            tree,
            queries,
            visit,
            hull,
            live,
            start: [u32::MAX; LANES],
            nearest_first: search.nearest_first,
            eager: search.nearest_first && (alone || search.start.is_none()),
            tests: 0,
            budget: search.budget,
            queue: Queue {
                leaves: [0; CAPACITY],
                lanes: [0; CAPACITY],
                items: [0; CAPACITY],
                len: 0,
            },
            hits: [Hit::default(); CAPACITY],
        };
        walk.everywhere(search.start) != Break(Stop::OverBudget)
    }

    #[inline(always)]
    fn everywhere(&mut self, start: Option<[u32; LANES]>) -> ControlFlow<Stop> {
        match start {
            Some(leaves) => self.climb(leaves)?,
            None => self.enter(self.tree.levels.len() - 1, 0, u8::MAX)?,
        }
        self.scan()?;
        if let Some(period) = self.tree.period.filter(|_| D > 0) {
            self.start = [u32::MAX; LANES];
            self.across_seam(period, 1.0)?;
            self.across_seam(period, -1.0)?;
        }
        Continue(())
    }

    /// Scans the starting leaves, and then searches outward from that of a middle query.
    #[inline(always)]
    fn climb(&mut self, leaves: [u32; LANES]) -> ControlFlow<Stop> {
        let last = self.tree.leaves.len() as u32 - 1;
        self.start = u32x8::load_array(self.simd, leaves).min(last).to_array();
        let lanes = ONES[usize::from(self.live)];
        self.enqueue(0, self.live);
        for (leaf, lane) in self.queue.leaves.iter_mut().zip(lanes) {
            *leaf = self.start[usize::from(lane) % LANES];
        }
        let mut index = self.queue.leaves[self.queue.len / 2] as usize;
        let one_start = self.live & self.starting_elsewhere(index) == 0;
        if self.nearest_first {
            self.scan()?;
        }
        for level in 0..self.tree.levels.len() {
            let done = u8::from(level > 0 || one_start) << (index % LANES);
            index /= LANES;
            self.enter(level, index, !done)?;
        }
        Continue(())
    }

    /// Searches with the queries moved by one period, to the right if `direction` is 1.
    #[inline(always)]
    fn across_seam(&mut self, period: f64, direction: f64) -> ControlFlow<Stop> {
        // Rounded toward the items, which all lie within half a period of 0.
        let moved = |x: f64| {
            let far = (direction * x + period) * (1.0 - 2.0 * f64::EPSILON);
            direction * far.max(period / 2.0)
        };
        let (tip, anchor) = (self.hull.tip[0], self.queries.anchor[0]);
        self.hull.tip[0] = [moved(tip[0]), moved(tip[1])];
        let root = self.tree.levels.len() - 1;
        let children = self.near_hull(root, 0);
        let mut flow = Continue(());
        if children != 0 {
            self.queries.anchor[0].0 = anchor.0.map(moved);
            flow = self.descend(root, 0, children);
            if flow.is_continue() {
                flow = self.scan();
            }
            self.queries.anchor[0] = anchor;
        }
        self.hull.tip[0] = tip;
        flow
    }

    /// The children of a node that the hull of the queries may meet.
    #[inline(always)]
    fn near_hull(&self, level: usize, index: usize) -> u8 {
        let children = self.tree.levels[level][index].children(self.simd);
        children.meet::<K>(&self.hull.splat(self.simd))
    }

    /// Searches among the given `children` of a node.
    #[inline(always)]
    fn enter(&mut self, level: usize, index: usize, children: u8) -> ControlFlow<Stop> {
        match children & self.near_hull(level, index) {
            0 => Continue(()),
            near => self.descend(level, index, near),
        }
    }

    /// Searches the `children` of a node, which the hull may meet.
    fn descend(&mut self, level: usize, index: usize, mut children: u8) -> ControlFlow<Stop> {
        let (simd, node) = (self.simd, &self.tree.levels[level][index]);
        vectorize!(simd, {
            while children != 0 {
                self.tests += 1;
                if self.tests > self.budget {
                    return Break(Stop::OverBudget);
                }
                let child = if self.eager && !children.is_power_of_two() {
                    let query = self.queries.cone(self.longest_query()).splat(simd);
                    earliest(query.meeting_time::<K>(&node.children(simd).hull), children)
                } else {
                    children.trailing_zeros() as usize
                };
                children &= !(1 << child);

                let mut lanes = self.live;
                if !(self.eager && lanes.is_power_of_two()) {
                    lanes &= node.child(simd, child).meet::<K>(&self.queries.cones(simd));
                }
                let (below, until) = (index * LANES + child, self.hull.until);
                if level == 0 {
                    self.enqueue(below, lanes & self.starting_elsewhere(below));
                    if self.eager || self.queue.len >= SCAN_AT {
                        self.eager = self.nearest_first;
                        self.scan()?;
                    }
                } else if lanes != 0 {
                    self.enter(level - 1, below, u8::MAX)?;
                }
                if self.eager && self.hull.until < until && children != 0 {
                    children &= self.near_hull(level, index);
                }
            }
            Continue(())
        })
    }

    #[inline(always)]
    fn longest_query(&self) -> usize {
        let until = load(self.simd, &self.queries.until);
        until.simd_ge(self.hull.until).to_bitmask().trailing_zeros() as usize
    }

    /// The queries that did not start at `leaf`.
    #[inline(always)]
    fn starting_elsewhere(&self, leaf: usize) -> u8 {
        let start = u32x8::load_array_ref(self.simd, &self.start);
        start.simd_ne(leaf as u32).to_bitmask() as u8
    }

    /// Queues a scan of `leaf` for each query in `lanes`.
    #[inline(always)]
    fn enqueue(&mut self, leaf: usize, lanes: u8) {
        let places = self.queue.len..self.queue.len + LANES;
        self.queue.leaves[places.clone()].copy_from_slice(&[leaf as u32; LANES]);
        self.queue.lanes[places.clone()].copy_from_slice(&ONES[usize::from(lanes)]);
        self.queue.items[places].copy_from_slice(&[u8::MAX; LANES]);
        self.queue.len += lanes.count_ones() as usize;
    }

    /// Empties the queue, and takes note of what the visitor did to the queries.
    fn scan(&mut self) -> ControlFlow<Stop> {
        vectorize!(self.simd, {
            while self.keep_hits() {
                if self.nearest_first {
                    self.report_nearest();
                } else {
                    self.report_all();
                }
            }
            let until = load(self.simd, &self.queries.until);
            self.live &= until.simd_gt(0.0).to_bitmask() as u8;
            self.hull.until = until.reduce_max();
            match self.live {
                0 => Break(Stop::AllRetired),
                _ => Continue(()),
            }
        })
    }

    /// Narrows each scan to the items that its query meets. Returns whether any are left.
    #[inline(always)]
    fn keep_hits(&mut self) -> bool {
        let (queue, mut kept) = (&mut self.queue, 0);
        for scan in 0..queue.len.min(CAPACITY) {
            let (leaf, lane) = (queue.leaves[scan], queue.lanes[scan]);
            let query = self.queries.cone(lane.into()).splat(self.simd);
            let items = self.tree.leaves[leaf as usize].cones(self.simd);
            let present = query.until.min(items.until).simd_gt(0.0);
            let met = queue.items[scan] & (query.meet::<K>(&items) & present).to_bitmask() as u8;
            let place = kept % CAPACITY;
            (queue.leaves[place], queue.lanes[place], queue.items[place]) = (leaf, lane, met);
            kept += usize::from(met != 0);
        }
        self.tests += queue.len;
        queue.len = kept;
        kept > 0
    }

    /// Reports one hit of each scan, and leaves the others in the queue.
    #[inline(always)]
    fn report_nearest(&mut self) {
        let (queue, mut kept) = (&mut self.queue, 0);
        let count = queue.len.min(CAPACITY);
        for scan in 0..count {
            let (leaf, lane, met) = (queue.leaves[scan], queue.lanes[scan], queue.items[scan]);
            let query = self.queries.cone(lane.into()).splat(self.simd);
            let items = self.tree.leaves[leaf as usize].cones(self.simd);
            let item = earliest(query.meeting_time::<K>(&items), met);
            self.hits[scan] = Hit {
                lane: lane.into(),
                slot: leaf * LANES as u32 + item as u32,
            };
            let (place, rest) = (kept % CAPACITY, met & !(1 << item));
            (queue.leaves[place], queue.lanes[place], queue.items[place]) = (leaf, lane, rest);
            kept += usize::from(rest != 0);
        }
        queue.len = kept;
        (self.visit)(&self.hits[..count], self.queries);
    }

    #[inline(always)]
    fn report_all(&mut self) {
        let (queue, mut count) = (&mut self.queue, 0);
        for scan in 0..queue.len.min(CAPACITY) {
            if count > CAPACITY - LANES {
                (self.visit)(&self.hits[..count], self.queries);
                count = 0;
            }
            let (lane, first) = (queue.lanes[scan].into(), queue.leaves[scan] * LANES as u32);
            let items = ONES[usize::from(queue.items[scan])];
            for (hit, item) in self.hits[count..count + LANES].iter_mut().zip(items) {
                let slot = first + u32::from(item);
                *hit = Hit { lane, slot };
            }
            count += queue.items[scan].count_ones() as usize;
        }
        queue.len = 0;
        (self.visit)(&self.hits[..count], self.queries);
    }
}

/// The one of `lanes` with the least time. Some lane is chosen even if times are NaN.
#[inline(always)]
fn earliest<S: Simd>(times: f64x8<S>, lanes: u8) -> usize {
    let never = f64x8::splat(times.simd, f64::INFINITY);
    let times = mask64x8::from_bitmask(times.simd, lanes.into()).select(times, never);
    let least = lanes & times.simd_eq(times.reduce_min()).to_bitmask() as u8;
    (u16::from(lanes) << LANES | u16::from(least)).trailing_zeros() as usize % LANES
}
