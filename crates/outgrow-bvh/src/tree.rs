//! The tree. Its shape is implicit: node `i` of a level has the children `8i` to `8i + 7` of the
//! level below. So it has no pointers, builds in linear time, and can be entered at any leaf.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use outgrow_threads as threads;

use crate::cone::sides;
use crate::instruction_set::{dispatch, vectorize};
use crate::kind::Kind;
use crate::node::{Child, Node};
use crate::packet::{LANES, Packet};
use crate::scan::Visitor;
use crate::vector::{Simd, Vector};
use crate::walk::Walk;
use crate::{Hit, InstructionSet, Search};

/// A bounding-volume tree over growing balls or boxes, each of which exists for a limited time.
///
/// An item is named by its *slot*: 8 times the index of its packet, plus its lane. Any order of the
/// items gives the same hits, but searches are quick only if neighbours in the order are near in
/// space, as after [`curve_order`](crate::curve_order).
#[derive(Clone, Debug)]
pub struct Bvh<K: Kind, const D: usize> {
    pub(crate) leaves: Vec<Packet<K, D>>,
    /// From the parents of the leaves up to the root. Empty if there are no leaves.
    pub(crate) levels: Vec<Vec<Node<K, D>>>,
    pub(crate) period: Option<f64>,
    /// Whether any item is a box that leaves its anchor behind.
    pub(crate) drifts: bool,
    instruction_set: InstructionSet,
}

impl<K: Kind, const D: usize> Bvh<K, D> {
    /// Builds the tree over `packets`, in O(n) time.
    ///
    /// # Panics
    ///
    /// If there are more than 2³² slots.
    pub fn new(packets: Vec<Packet<K, D>>) -> Self {
        Self::with_instruction_set(packets, InstructionSet::default())
    }

    /// Like [`new`](Self::new), building and searching with the given instructions.
    ///
    /// # Panics
    ///
    /// As for `new`.
    pub fn with_instruction_set(packets: Vec<Packet<K, D>>, set: InstructionSet) -> Self {
        assert!(packets.len() <= 1 << 29, "a slot must fit in 32 bits");
        let mut tree = Self {
            leaves: packets,
            levels: Vec::new(),
            period: None,
            drifts: false,
            instruction_set: set,
        };
        let (mut count, drifts) = (tree.leaves.len(), AtomicBool::new(false));
        while count > usize::from(!tree.levels.is_empty()) {
            let level = threads::tabulate(
                count.div_ceil(LANES),
                |index| dispatch!(set, simd => tree.parent(simd, index, count, &drifts)),
            );
            count = level.len();
            tree.levels.push(level);
        }
        tree.drifts = drifts.into_inner();
        tree
    }

    /// The node at `index` above the highest level so far, which has `count` members. Notes in
    /// `drifts` if one of them is an item that does.
    #[inline(always)]
    fn parent<S: Simd>(
        &self,
        simd: S,
        index: usize,
        count: usize,
        drifts: &AtomicBool,
    ) -> Node<K, D> {
        let mut node = Node::empty();
        for (lane, child) in (index * LANES..count).take(LANES).enumerate() {
            let below = match self.levels.last() {
                None => Child::of_items(self.leaves[child].cones(simd)),
                Some(level) => level[child].children(simd),
            };
            if self.levels.is_empty() && !drifts.load(Relaxed) && below.hull.drifts::<K>() {
                drifts.store(true, Relaxed);
            }
            node.set(lane, &below.merged::<K>());
        }
        node
    }

    /// Makes axis 0 wrap around. Items and queries must be
    /// [wrapped](outgrow_geometry::Bounds::wrapped) with this `period`. A search then reports a
    /// pair up to three times: as it is, and across the seam in either direction.
    #[must_use]
    pub fn wrapped(mut self, period: f64) -> Self {
        self.period = Some(period);
        self
    }

    /// The items.
    pub fn packets(&self) -> &[Packet<K, D>] {
        &self.leaves
    }

    /// Takes the items back.
    pub fn into_packets(self) -> Vec<Packet<K, D>> {
        self.leaves
    }

    /// Makes the item in `slot` exist until the time `until`, in O(log n) time.
    ///
    /// Build a tree with [retired](Packet::retire) items and revive them one by one, and it serves
    /// as a dynamic tree that stays balanced.
    ///
    /// # Panics
    ///
    /// If there is no such slot.
    pub fn revive(&mut self, slot: usize, until: f64) {
        let (mut index, lane) = (slot / LANES, slot % LANES);
        self.leaves[index].set_until(lane, until);
        let hull = self.leaves[index].cone(lane);
        dispatch!(self.instruction_set, simd => {
            let shadow = hull.splat(simd).shadow();
            let shadow = sides!(0.0, |axis, side| shadow[axis][side].least());
            for level in &mut self.levels {
                if !level[index / LANES].widen(index % LANES, &Child { hull, shadow }) {
                    break;
                }
                index /= LANES;
            }
        });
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
        mut visit: impl FnMut(&[Hit], &mut Packet<K, D>),
    ) -> bool {
        self.leaves.is_empty() || self.walk(queries, search, &mut visit)
    }

    /// Erases the visitor's type, so that the kernels are compiled once for all callers.
    fn walk(
        &self,
        queries: &mut Packet<K, D>,
        search: &Search<'_>,
        visit: Visitor<'_, K, D>,
    ) -> bool {
        dispatch!(self.instruction_set, simd => Walk::run(simd, self, queries, search, visit))
    }
}
