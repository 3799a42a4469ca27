//! What a search is asked, and what it reports.

use crate::column::LANES;

/// A query and an item that may meet.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Hit {
    lane: u32,
    slot: u32,
}

impl Hit {
    /// The hit on `item` in a `scan`, which is 8 times a leaf plus the lane of a query.
    #[inline(always)]
    pub(crate) fn new(scan: u32, item: u32) -> Self {
        let lane = scan % LANES as u32;
        let slot = scan - lane + item;
        Self { lane, slot }
    }

    /// The query's lane in its packet.
    #[inline]
    pub fn lane(self) -> usize {
        self.lane as usize % LANES
    }

    /// The item's slot in the tree.
    #[inline]
    pub fn slot(self) -> usize {
        self.slot as usize
    }
}

/// How to [search](crate::Bvh::search) a tree. [`Packet`](crate::Packet) has an example.
#[derive(Clone, Copy, Debug)]
pub struct Search<'a> {
    pub(crate) nearest_first: bool,
    /// The leaf at which each query starts.
    pub(crate) start: Option<[u32; LANES]>,
    /// The rank of each item, and the limit of each query.
    pub(crate) ranks: Option<(&'a [u32], [u32; LANES])>,
    pub(crate) budget: usize,
}

impl<'a> Search<'a> {
    /// Reports hits in bulk, in no particular order. Best if the visitor wants them all.
    #[inline]
    pub fn all() -> Self {
        Self {
            nearest_first: false,
            start: None,
            ranks: None,
            budget: usize::MAX,
        }
    }

    /// Tends to report early contacts first. Best if the visitor shortens the queries as it goes.
    #[inline]
    pub fn nearest_first() -> Self {
        Self {
            nearest_first: true,
            ..Self::all()
        }
    }

    /// Searches outward from a slot for each lane, rather than down from the root. This is quicker
    /// if the slots are near the queries. Any slots give the same hits.
    #[inline]
    #[must_use]
    pub fn starting_at(mut self, slots: [u32; LANES]) -> Self {
        self.start = Some(slots.map(|slot| slot / LANES as u32));
        self
    }

    /// Reports a hit only if `ranks[slot] < limits[lane]`. A tree that is searched with its own
    /// packets and their ranks thus reports each pair once. Slots without a rank are never hit.
    #[inline]
    #[must_use]
    pub fn ranked_below(mut self, ranks: &'a [u32], limits: [u32; LANES]) -> Self {
        self.ranks = Some((ranks, limits));
        self
    }

    /// Gives up after about `tests` tests of eight pairs.
    #[inline]
    #[must_use]
    pub fn with_budget(mut self, tests: usize) -> Self {
        self.budget = tests;
        self
    }
}
