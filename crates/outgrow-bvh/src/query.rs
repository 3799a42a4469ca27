//! The ways to ask a tree: one query, or a packet of eight.

use outgrow_geometry::Bounds;

use crate::instruction_set::{dispatch, vectorize};
use crate::kind::Kind;
use crate::packet::Packet;
use crate::scan::Visitor;
use crate::search::{Hit, Search};
use crate::tree::Bvh;
use crate::walk::Walk;

impl<K: Kind, const D: usize> Bvh<K, D> {
    /// The items that `query` meets at a positive time up to `until`, in rising order. They are
    /// named by their index in [`from_bounds`](Self::from_bounds), or else by their slot.
    ///
    /// This is one lane of [`search`](Self::search), with its guarantee and its cost.
    pub fn meeting(&self, query: &Bounds<D>, until: f64) -> Vec<usize> {
        let mut queries = Packet::new();
        queries.set(0, query, until);
        let mut items = Vec::new();
        self.search(&mut queries, &Search::all(), |hits, _| {
            items.extend(hits.iter().map(|hit| self.item(hit.slot())));
        });
        items.sort_unstable();
        items.dedup();
        items
    }

    /// Reports to `visit` each pair of a query and an item that meet at a positive time at which
    /// both exist.
    ///
    /// No such pair is missed, whatever the rounding. A pair may also be reported if it misses by
    /// 1e-11 of the time, or if one box drifts past the other. `visit` gets a few hits at a time.
    /// It may shorten or retire the queries, which prunes the rest of the search, but must not
    /// change them otherwise.
    ///
    /// Returns `false` if the [budget](Search::with_budget) ran out first. Takes O(n) time at worst, and
    /// O(log n) plus the number of hits on inputs whose items overlap little.
    pub fn search(
        &self,
        queries: &mut Packet<K, D>,
        search: &Search<'_>,
        visit: impl FnMut(&[Hit], &mut Packet<K, D>),
    ) -> bool {
        self.search_counting(queries, search, &mut 0, visit)
    }

    /// Like [`search`](Self::search), and adds to `tests` the tests of eight pairs that it made. Its
    /// time is proportional to their number, plus the height of the tree.
    pub fn search_counting(
        &self,
        queries: &mut Packet<K, D>,
        search: &Search<'_>,
        tests: &mut usize,
        mut visit: impl FnMut(&[Hit], &mut Packet<K, D>),
    ) -> bool {
        if self.leaves.is_empty() {
            return true;
        }
        let (sufficed, made) = self.walk(queries, search, &mut visit);
        *tests += made;
        sufficed
    }

    /// Erases the visitor's type, so that the kernels are compiled once for all callers.
    fn walk(
        &self,
        queries: &mut Packet<K, D>,
        search: &Search<'_>,
        visit: Visitor<'_, K, D>,
    ) -> (bool, usize) {
        dispatch!(self.instruction_set, simd => Walk::run(simd, self, queries, search, visit))
    }
}
