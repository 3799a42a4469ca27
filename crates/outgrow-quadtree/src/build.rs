//! Building either tree bottom-up, in one sweep over the points in Z-order.
//!
//! A stack holds the branching cells that the sweep has entered and not yet left. A subtree is
//! finished when the sweep leaves its cell, and is then joined to its branching ancestor by a
//! singular path. The two trees differ only in how that path is stored: a node a level, or one
//! compressed edge. After the sort, the time is proportional to the nodes made.

use nalgebra::Point;

use crate::cell::{Cell, MAX_MAGNITUDE, MIN_MAGNITUDE};
use crate::error::QuadtreeError;
use crate::tree::{NO_PARENT, Quadtree, Record};
use crate::z_order::ZOrder;

/// With fewer than four nodes a point, the compressed tree's nodes can be numbered in 32 bits.
const MAX_POINTS: usize = (1 << 30) - 1;

impl<const D: usize> Quadtree<D> {
    /// Builds the compressed tree, which has fewer than 4n nodes however the points lie.
    ///
    /// Takes O(n log n) time and O(n) space.
    ///
    /// # Errors
    ///
    /// [`QuadtreeError::Coordinate`] for the first coordinate out of range, and
    /// [`QuadtreeError::TooManyPoints`] for 2^30 points or more.
    pub fn compressed(
        points: impl IntoIterator<Item = impl Into<Point<f64, D>>>,
    ) -> Result<Self, QuadtreeError> {
        let order = ZOrder::new(validated(points)?);
        Ok(Builder::new(&order, Paths::Compressed, 0).build())
    }

    /// Builds the plain tree, which has a node for every cell with a point in it, from the root
    /// down to the leaves.
    ///
    /// Takes O(n log Φ) time and space for n distinct points of [spread](Self::spread) Φ. That can
    /// be 700 nodes a point, of `8·D + 16` bytes each, so the nodes are counted first.
    ///
    /// # Errors
    ///
    /// [`QuadtreeError::TooManyNodes`] if there would be more than `max_nodes` nodes, or more than
    /// `u32::MAX`, and the errors of [`compressed`](Self::compressed).
    pub fn plain(
        points: impl IntoIterator<Item = impl Into<Point<f64, D>>>,
        max_nodes: usize,
    ) -> Result<Self, QuadtreeError> {
        let order = ZOrder::new(validated(points)?);
        let nodes = plain_node_count(&order);
        let limit = (max_nodes as u64).min(u32::MAX.into());
        if nodes > limit {
            return Err(QuadtreeError::TooManyNodes { nodes, limit });
        }
        Ok(Builder::new(&order, Paths::Plain, nodes as usize).build())
    }
}

fn validated<const D: usize>(
    points: impl IntoIterator<Item = impl Into<Point<f64, D>>>,
) -> Result<Vec<([f64; D], u32)>, QuadtreeError> {
    let in_range = |x: f64| x == 0.0 || (MIN_MAGNITUDE..=MAX_MAGNITUDE).contains(&x.abs());
    let points = points.into_iter();
    let mut valid = Vec::with_capacity(points.size_hint().0.min(MAX_POINTS));
    for (index, point) in points.enumerate() {
        let position: [f64; D] = point.into().into();
        if let Some(axis) = position.iter().position(|&x| !in_range(x)) {
            let value = position[axis];
            return Err(QuadtreeError::Coordinate { index, axis, value });
        }
        // Adding zero turns -0.0 into 0.0, so that equal coordinates have equal bits.
        valid.push((position.map(|x| x + 0.0), index as u32));
    }
    if valid.len() > MAX_POINTS {
        let (points, limit) = (valid.len(), MAX_POINTS);
        return Err(QuadtreeError::TooManyPoints { points, limit });
    }
    Ok(valid)
}

/// The highest level at which no cell holds two positions.
fn leaf_level<const D: usize>(order: &ZOrder<D>) -> i16 {
    let below_parting = order.partings().map(|(_, level)| level - 1);
    below_parting.min().unwrap_or(order.root.level() as i16)
}

/// The first position has a path up to the root, and every other up to where it meets the last.
fn plain_node_count<const D: usize>(order: &ZOrder<D>) -> u64 {
    let leaves = leaf_level(order);
    let first = order.points.first().map(|_| order.root.level() as i16 + 1);
    let others = order.partings().map(|(_, level)| level);
    let paths = first.into_iter().chain(others);
    paths.map(|level| (level - leaves) as u64).sum()
}

/// How a singular path is stored.
#[derive(Clone, Copy)]
enum Paths {
    Plain,
    Compressed,
}

struct Builder<'a, const D: usize> {
    order: &'a ZOrder<D>,
    paths: Paths,
    tree: Quadtree<D>,
    /// The level of each branching cell on the stack, and where its children start in `waiting`.
    open: Vec<(i16, usize)>,
    /// Finished subtrees whose roots wait for their siblings, so as to be stored next to them.
    waiting: Vec<Record<D>>,
}

impl<'a, const D: usize> Builder<'a, D> {
    fn new(order: &'a ZOrder<D>, paths: Paths, capacity: usize) -> Self {
        let tree = Quadtree {
            records: Vec::with_capacity(capacity),
            positions: order.points.iter().map(|&(position, _)| position).collect(),
            indices: order.points.iter().map(|&(_, index)| index).collect(),
            leaves: vec![0; order.points.len()],
            leaf_level: leaf_level(order),
        };
        Self {
            order,
            paths,
            tree,
            open: Vec::new(),
            waiting: Vec::new(),
        }
    }

    fn build(mut self) -> Quadtree<D> {
        let order = self.order;
        let mut start = 0;
        for (end, level) in order.partings() {
            let subtree = self.finish_cells_below(level, start, end);
            if self.open.last().is_none_or(|&(open, _)| open > level) {
                self.open.push((level, self.waiting.len()));
            }
            self.hang(subtree, level);
            start = end;
        }
        if !order.points.is_empty() {
            let mut root = self.finish_cells_below(i16::MAX, start, order.points.len());
            root.corner = order.root.corner().into();
            self.store(root);
        }
        self.tree.records.shrink_to_fit();
        self.tree
    }

    /// Makes the leaf for the points `start..end` and closes the open cells below `limit`, of which
    /// it is the last leaf. Returns the highest of them.
    fn finish_cells_below(&mut self, limit: i16, start: usize, end: usize) -> Record<D> {
        let position = self.tree.positions[start];
        let mut subtree = record(position, self.tree.leaf_level, start, end);
        while let Some((level, first)) = self.open.pop_if(|(level, _)| *level < limit) {
            self.hang(subtree, level);
            let start = self.tree.records.len();
            for child in first..self.waiting.len() {
                self.store(self.waiting[child]);
            }
            self.waiting.truncate(first);
            subtree = record(position, level, start, self.tree.records.len());
        }
        subtree
    }

    /// Extends `subtree` upward by a singular path, to a child of the open cell of `level`.
    fn hang(&mut self, mut subtree: Record<D>, level: i16) {
        while subtree.level < level - 1 {
            let lowest = subtree.level + 1;
            let highest = match self.paths {
                Paths::Plain => lowest,
                Paths::Compressed => level - 1,
            };
            let child = self.store(subtree);
            subtree = Record {
                level: highest,
                ..record(subtree.corner, lowest, child, child + 1)
            };
        }
        self.waiting.push(subtree);
    }

    /// Gives `record` its place, and points its children or its points at that place.
    fn store(&mut self, record: Record<D>) -> usize {
        let tree = &mut self.tree;
        let place = tree.records.len();
        for below in record.below() {
            if record.level == tree.leaf_level {
                tree.leaves[tree.indices[below] as usize] = place as u32;
            } else {
                tree.records[below].parent = place as u32;
            }
        }
        tree.records.push(record);
        place
    }
}

fn record<const D: usize>(inside: [f64; D], level: i16, start: usize, end: usize) -> Record<D> {
    Record {
        corner: Cell::around(inside, level).corner().into(),
        level,
        lowest: level,
        parent: NO_PARENT,
        start: start as u32,
        end: end as u32,
    }
}
