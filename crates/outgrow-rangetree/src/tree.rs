//! The tree as its users see it, and the reduction of keys to ranks.
//!
//! Each axis is sorted once, and a point's key is replaced by its place in that order. Equal keys
//! get neighbouring ranks, so a range of keys is a range of ranks, and the levels see only distinct
//! integers.

use std::array;
use std::ops::{Bound, Range, RangeBounds};

use crate::level::{Entry, Level};
use crate::{Members, RangePart, RangeTreeBuilder, TooManyPoints, Toward};

/// A static range tree on points with `D` keys of type `K`, with a structure `A` on each canonical
/// set.
///
/// A point is named by its index in the slice that the tree was built from.
#[derive(Clone, Debug)]
pub struct MultiLevelTree<K, A, const D: usize> {
    sorted_keys: [Box<[K]>; D],
    top: Level<A, D>,
}

impl<K: Ord + Clone, A: Send, const D: usize> MultiLevelTree<K, A, D> {
    /// Builds a tree for box queries: [`RangeTreeBuilder::build`] with the default settings.
    ///
    /// # Errors
    ///
    /// [`TooManyPoints`] beyond `u32::MAX` points.
    pub fn new(
        points: &[[K; D]],
        structure: impl Fn(Members<'_, D>) -> A + Sync,
    ) -> Result<Self, TooManyPoints> {
        RangeTreeBuilder::new().build(points, structure)
    }

    pub(crate) fn build(
        settings: &RangeTreeBuilder<D>,
        points: &[[K; D]],
        structure: &(impl Fn(Members<'_, D>) -> A + Sync),
    ) -> Self {
        let mut entries: Vec<_> = (0..points.len() as u32)
            .map(|point| Entry {
                ranks: [0; D],
                point,
            })
            .collect();
        let sorted_keys = array::from_fn(|axis| {
            let mut order: Vec<_> = points
                .iter()
                .map(|point| point[axis].clone())
                .zip(0u32..)
                .collect();
            order.sort_unstable();
            for (rank, &(_, point)) in order.iter().enumerate() {
                entries[point as usize].ranks[axis] = rank as u32;
            }
            order.into_iter().map(|(key, _)| key).collect()
        });
        Self {
            sorted_keys,
            top: Level::build(settings, entries.into(), 0, structure),
        }
    }
}

impl<K: Ord, A, const D: usize> MultiLevelTree<K, A, D> {
    /// The number of points.
    pub fn len(&self) -> usize {
        self.sorted_keys[0].len()
    }

    /// Whether the tree has no points.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Visits disjoint parts that together hold exactly the points within `ranges`, in O(log^D n)
    /// time.
    ///
    /// An inverted range is empty. To mix kinds of range, give each as a pair of [`Bound`]s.
    pub fn query_box<'a>(
        &'a self,
        ranges: [impl RangeBounds<K>; D],
        mut visit: impl FnMut(RangePart<'a, A, D>),
    ) {
        let window = array::from_fn(|axis| {
            self.ranks(axis, ranges[axis].start_bound(), ranges[axis].end_bound())
        });
        self.top.query(0, &window, &mut visit);
    }

    /// Like [`query_box`](Self::query_box), for the closed orthant that opens from `corner` in the
    /// directions `toward`.
    pub fn query_orthant<'a>(
        &'a self,
        corner: &[K; D],
        toward: [Toward; D],
        visit: impl FnMut(RangePart<'a, A, D>),
    ) {
        let ranges = array::from_fn(|axis| match toward[axis] {
            Toward::Lower => (Bound::Unbounded, Bound::Included(&corner[axis])),
            Toward::Higher => (Bound::Included(&corner[axis]), Bound::Unbounded),
        });
        self.query_box(ranges, visit);
    }

    fn ranks(&self, axis: usize, start: Bound<&K>, end: Bound<&K>) -> Range<u32> {
        let keys = &self.sorted_keys[axis];
        let start = match start {
            Bound::Included(bound) => keys.partition_point(|key| key < bound),
            Bound::Excluded(bound) => keys.partition_point(|key| key <= bound),
            Bound::Unbounded => 0,
        };
        let end = match end {
            Bound::Included(bound) => keys.partition_point(|key| key <= bound),
            Bound::Excluded(bound) => keys.partition_point(|key| key < bound),
            Bound::Unbounded => keys.len(),
        };
        start as u32..end as u32
    }
}
