//! The choices that shape a tree: which nodes exist, and which of them carry a canonical set.

use crate::{Footprint, Members, MultiLevelTree};

/// The direction in which an orthant is unbounded along one axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Toward {
    /// Keys up to and including the corner's.
    Lower,
    /// Keys from the corner's upward.
    Higher,
}

/// The input has more than `u32::MAX` points.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a range tree holds at most {} points, not {count}", u32::MAX)]
#[non_exhaustive]
pub struct TooManyPoints {
    /// The number of points given.
    pub count: usize,
}

/// Builds a [`MultiLevelTree`] with `D` levels. Its settings change costs, never the points that a
/// query finds.
///
/// ```
/// use outgrow_rangetree::{RangePart, RangeTreeBuilder, Toward};
///
/// let points: Vec<[i32; 2]> = (0..100).map(|i| [i % 10, i / 10]).collect();
/// let north_east = [Toward::Higher; 2];
/// let tree = RangeTreeBuilder::new().with_scan_limit(4).for_orthants(north_east).build(&points, |set| set.len())?;
///
/// let mut count = 0;
/// tree.query_orthant(&[3, 5], north_east, |part| match part {
///     RangePart::Point(_) => count += 1,
///     RangePart::Set { structure, .. } => count += structure,
/// });
/// assert_eq!(count, 7 * 5);
/// # Ok::<(), outgrow_rangetree::TooManyPoints>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RangeTreeBuilder<const D: usize> {
    scan_limit: usize,
    orthant: Option<[Toward; D]>,
}

impl<const D: usize> RangeTreeBuilder<D> {
    /// Settings for box queries, with a scan limit of 32. `D = 0` does not compile.
    pub const fn new() -> Self {
        const { assert!(D > 0, "a range tree has at least one level") };
        Self {
            scan_limit: 32,
            orthant: None,
        }
    }

    /// Sets of at most `limit` points get no structure: a query tests their points one by one,
    /// which multiplies its cost by at most `limit`. A set of one point is always scanned.
    #[must_use]
    pub const fn with_scan_limit(mut self, limit: usize) -> Self {
        self.scan_limit = if limit == 0 { 1 } else { limit };
        self
    }

    /// Keeps only the canonical sets that orthants opening `toward` use, about one in 2^D.
    ///
    /// Those orthants still cost O(log^D n). Any other query stays correct and costs O(log^(2D) n).
    #[must_use]
    pub const fn for_orthants(mut self, toward: [Toward; D]) -> Self {
        self.orthant = Some(toward);
        self
    }

    /// Builds the tree of `points` in O(n log^D n) time, and calls `structure` once for each
    /// canonical set, in no fixed order and possibly from several threads.
    ///
    /// # Errors
    ///
    /// [`TooManyPoints`] beyond `u32::MAX` points.
    pub fn build<K: Ord + Clone, A: Send>(
        &self,
        points: &[[K; D]],
        structure: impl Fn(Members<'_, D>) -> A + Sync,
    ) -> Result<MultiLevelTree<K, A, D>, TooManyPoints> {
        let count = points.len();
        u32::try_from(count).map_err(|_| TooManyPoints { count })?;
        Ok(MultiLevelTree::build(self, points, &structure))
    }

    /// The size that a tree of `count` points with keys `K` and structures `A` will have. It does
    /// not depend on the points, and takes time polylogarithmic in `count`.
    pub fn footprint<K, A>(&self, count: usize) -> Footprint {
        Footprint::of_tree::<K, A, D>(self, count)
    }

    pub(crate) fn scans(&self, len: usize) -> bool {
        len <= self.scan_limit
    }

    /// Whether a node on `axis` carries the next level or a structure. `half` is its place under
    /// its parent, and `None` for a root. A suffix is a union of upper halves, and a prefix of
    /// lower ones.
    pub(crate) fn equips(&self, axis: usize, half: Option<Toward>) -> bool {
        self.orthant.is_none_or(|toward| half == Some(toward[axis]))
    }
}

impl<const D: usize> Default for RangeTreeBuilder<D> {
    fn default() -> Self {
        Self::new()
    }
}
