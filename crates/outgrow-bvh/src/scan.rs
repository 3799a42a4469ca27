//! The bottom of a search: queries are tested against leaves, and the hits go to the visitor.
//!
//! Scans are queued and made in bulk. Each loop here does one thing for the whole queue, without a
//! branch that depends on the data, so the processor overlaps many tests.

use crate::column::LANES;
use crate::cone::Cones;
use crate::instruction_set::vectorize;
use crate::kind::Kind;
use crate::list::{CAPACITY, List, ONES, split};
use crate::packet::Packet;
use crate::search::{Hit, Search};
use crate::tree::Bvh;
use crate::vector::{Lanes, Simd, Vector};

pub(crate) type Visitor<'a, K, const D: usize> = &'a mut dyn FnMut(&[Hit], &mut Packet<K, D>);

pub(crate) struct Scanner<'a, S, K: Kind, const D: usize> {
    simd: S,
    leaves: &'a [Packet<K, D>],
    pub(crate) queries: &'a mut Packet<K, D>,
    visit: Visitor<'a, K, D>,
    pub(crate) search: &'a Search<'a>,
    /// Whether any query or item is a box that leaves its anchor behind.
    pub(crate) drift: bool,
    /// Each scan is 8 times a leaf, plus the lane of a query.
    pub(crate) queue: List,
    /// For each scan, the items that may still have to be reported.
    items: [u8; CAPACITY],
    hits: [Hit; CAPACITY],
}

impl<'a, S: Simd, K: Kind, const D: usize> Scanner<'a, S, K, D> {
    #[inline(always)]
    pub(crate) fn new(
        simd: S,
        tree: &'a Bvh<K, D>,
        queries: &'a mut Packet<K, D>,
        visit: Visitor<'a, K, D>,
        search: &'a Search<'a>,
    ) -> Self {
        Self {
            simd,
            leaves: &tree.leaves,
            drift: tree.drifts || queries.cones(simd).drifts::<K>(),
            queries,
            visit,
            search,
            queue: List::EMPTY,
            items: [0; CAPACITY],
            hits: [Hit::default(); CAPACITY],
        }
    }

    /// Makes all scans in the queue.
    pub(crate) fn flush(&mut self) {
        vectorize!(self.simd, {
            self.admit();
            self.test();
            if self.search.nearest_first && self.queue.len > 0 {
                self.report_nearest();
                self.drop_finished();
                self.test();
            }
            if self.queue.len > 0 {
                self.report_all();
            }
        });
    }

    /// The query of a scan in every lane, and the items of its leaf.
    #[inline(always)]
    fn operands(&self, scan: u32) -> (Cones<S, D>, Cones<S, D>) {
        let (leaf, lane) = split(scan);
        let query = self.queries.cone(lane).splat(self.simd);
        (query, self.leaves[leaf].cones(self.simd))
    }

    /// Starts each scan with the items that its query is allowed to hit.
    #[inline(always)]
    fn admit(&mut self) {
        self.items = [u8::MAX; CAPACITY];
        let Some((ranks, limits)) = &self.search.ranks else {
            return;
        };
        let (whole, rest) = ranks.as_chunks();
        for (items, &scan) in self.items.iter_mut().zip(self.queue.as_slice()) {
            let (leaf, lane) = split(scan);
            *items = match whole.get(leaf) {
                Some(ranks) => self.simd.lanes_below(ranks, limits[lane]),
                None if leaf == whole.len() => self.simd.lanes_below(&padded(rest), limits[lane]),
                None => 0,
            };
        }
    }

    /// Narrows each scan to the items that its query meets, and drops it if there are none.
    #[inline(always)]
    fn test(&mut self) {
        for at in 0..self.queue.len.min(CAPACITY) {
            let (query, items) = self.operands(self.queue.slots[at]);
            let present = query.until.min(items.until).above(self.simd.splat(0.0));
            self.items[at] &= (query.meet::<K>(&items, self.drift) & present).bits();
        }
        self.drop_finished();
    }

    #[inline(always)]
    fn drop_finished(&mut self) {
        let mut kept = 0;
        for at in 0..self.queue.len.min(CAPACITY) {
            let (scan, items) = (self.queue.slots[at], self.items[at]);
            (
                self.queue.slots[kept % CAPACITY],
                self.items[kept % CAPACITY],
            ) = (scan, items);
            kept += usize::from(items != 0);
        }
        self.queue.len = kept;
    }

    /// Reports one hit of each scan. The others are tested again, once the queries are shorter.
    #[inline(always)]
    fn report_nearest(&mut self) {
        let count = self.queue.len.min(CAPACITY);
        for at in 0..count {
            let scan = self.queue.slots[at];
            let (query, items) = self.operands(scan);
            let item = earliest(query.meeting_time::<K>(&items), self.items[at]);
            self.items[at] &= !(1 << item);
            self.hits[at] = Hit::new(scan, item as u32);
        }
        (self.visit)(&self.hits[..count], self.queries);
    }

    #[inline(always)]
    fn report_all(&mut self) {
        let mut count = 0;
        for (&scan, &items) in self.queue.as_slice().iter().zip(&self.items) {
            if count > CAPACITY - LANES {
                (self.visit)(&self.hits[..count], self.queries);
                count = 0;
            }
            let places = self.hits[count..count + LANES].iter_mut();
            for (hit, item) in places.zip(ONES[usize::from(items)]) {
                *hit = Hit::new(scan, item);
            }
            count += items.count_ones() as usize;
        }
        self.queue.len = 0;
        (self.visit)(&self.hits[..count], self.queries);
    }
}

/// Fills a packet with ranks that are below no limit.
#[cold]
fn padded(ranks: &[u32]) -> [u32; LANES] {
    std::array::from_fn(|lane| ranks.get(lane).copied().unwrap_or(u32::MAX))
}

/// The one of `lanes` with the least time. One of them is chosen even if times are NaN.
#[inline(always)]
pub(crate) fn earliest<V: Vector>(times: V, lanes: u8) -> usize {
    let times = times.or_outside(times.simd().mask(lanes), times.filled(f64::INFINITY));
    let least = lanes & times.at_most(times.filled(times.least())).bits();
    (u16::from(lanes) << LANES | u16::from(least)).trailing_zeros() as usize % LANES
}
