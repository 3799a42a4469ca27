//! The tree. Its shape is implicit: node `i` of a level has the children `8i` to `8i + 7` of the
//! level below. So it has no pointers, builds in linear time, and can be entered at any leaf.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use outgrow_geometry::{Bounds, ShapeError};
use outgrow_threads as threads;

use crate::column::LANES;
use crate::cone::sides;
use crate::curve::curve_order;
use crate::instruction_set::{InstructionSet, dispatch, vectorize};
use crate::kind::Kind;
use crate::node::{Child, Node};
use crate::packet::Packet;
use crate::vector::{Simd, Vector};

/// A bounding-volume tree over growing balls or boxes, each of which exists for a limited time.
///
/// An item is named by its *slot*: 8 times the index of its packet, plus its lane. Any order of the
/// items gives the same hits, but searches are quick only if neighbours in the order are near in
/// space, as after [`curve_order`]. [`from_bounds`](Self::from_bounds) sees to all that.
///
/// ```
/// use outgrow_bvh::{Boxes, Bvh};
/// use outgrow_geometry::Bounds;
///
/// // Three squares grow at rate 1. The second is gone after time 1.
/// let square = |x: f64| Bounds::rect([x, 0.0], [-1.0; 2], [1.0; 2]);
/// let ends = [f64::INFINITY, 1.0, f64::INFINITY];
/// let tree = Bvh::<Boxes, 2>::from_bounds(&[square(9.0), square(4.0), square(-5.0)], |item| ends[item])?;
///
/// assert_eq!(tree.meeting(&square(0.0), 3.0), [2]);
/// assert_eq!(tree.meeting(&square(0.0), 5.0), [0, 2]);
/// # Ok::<(), outgrow_geometry::ShapeError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Bvh<K: Kind, const D: usize> {
    pub(crate) leaves: Vec<Packet<K, D>>,
    /// From the parents of the leaves up to the root. Empty if there are no leaves.
    pub(crate) levels: Vec<Vec<Node<K, D>>>,
    pub(crate) period: Option<f64>,
    /// Whether any item is a box that leaves its anchor behind.
    pub(crate) drifts: bool,
    pub(crate) instruction_set: InstructionSet,
    /// The caller's index of the item in each slot. Empty if the caller filled the slots.
    order: Vec<u32>,
}

impl<K: Kind, const D: usize> Bvh<K, D> {
    /// Builds the tree over `items`, in any order and at the cost of [`curve_order`]. Item `i` exists
    /// until the time `until(i)`. The tree wraps around if the items do.
    ///
    /// # Errors
    ///
    /// If some bounds are not [valid](Bounds::validate).
    ///
    /// # Panics
    ///
    /// If the items differ in their period, or their number does not fit in 32 bits.
    pub fn from_bounds(
        items: &[Bounds<D>],
        until: impl Fn(usize) -> f64,
    ) -> Result<Self, ShapeError> {
        items.iter().try_for_each(Bounds::validate)?;
        let period = items.first().and_then(Bounds::period);
        assert!(
            items.iter().all(|item| item.period() == period),
            "all items must have the same period"
        );
        let order = curve_order(items.len(), |index| items[index]);
        let mut packets = vec![Packet::new(); items.len().div_ceil(LANES)];
        for (slot, &index) in order.iter().enumerate() {
            let index = index as usize;
            packets[slot / LANES].set(slot % LANES, &items[index], until(index));
        }
        Ok(Self {
            period,
            order,
            ..Self::new(packets)
        })
    }

    /// The index that the item in `slot` had in [`from_bounds`](Self::from_bounds). In a tree that was
    /// built from packets, it is the slot.
    pub fn item(&self, slot: usize) -> usize {
        self.order.get(slot).map_or(slot, |&index| index as usize)
    }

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
            order: Vec::new(),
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

    /// Makes the item in `slot` absent, and tightens the nodes above it, in O(log n) time.
    ///
    /// # Panics
    ///
    /// If there is no such slot.
    pub fn retire(&mut self, slot: usize) {
        let mut index = slot / LANES;
        self.leaves[index].retire(slot % LANES);
        dispatch!(self.instruction_set, simd => {
            let mut below = Child::of_items(self.leaves[index].cones(simd));
            for level in &mut self.levels {
                let (node, bounds) = (&mut level[index / LANES], below.merged::<K>());
                if node.get(index % LANES) == bounds {
                    break;
                }
                node.set(index % LANES, &bounds);
                (below, index) = (node.children(simd), index / LANES);
            }
        });
    }
}
