//! The tree and its nodes.
//!
//! Both kinds of tree are one array of records. Siblings lie side by side in Z-order, children come
//! before their parent, and the root is last. A node stands for the cells of a range of levels: one
//! level, unless the node is the top of a compressed edge. Nothing here recurses.

use std::fmt;
use std::iter::successors;
use std::ops::Range;

use nalgebra::Point;

use crate::cell::Cell;

pub(crate) const NO_PARENT: u32 = u32::MAX;

/// A quadtree over points in `D` dimensions, either [plain](Self::plain) or
/// [compressed](Self::compressed).
///
/// - A cell splits into `2^D` halves, of which only those with a point become nodes.
/// - All leaves have the same size: the largest at which none holds two different positions. Equal
///   points share a leaf.
/// - Every cell but the root lies on the grid of the multiples of its side. The root may be shifted
///   by half its side, which lets it fit the points wherever they are.
/// - The compressed tree keeps only the two ends of each *singular path*, a maximal chain of cells
///   that hold the same points.
///
/// ```
/// use outgrow_quadtree::Quadtree;
///
/// let tree = Quadtree::compressed([[0.5, 0.5], [3.0, 1.0], [0.5, 0.5]])?;
/// let leaf = tree.locate([0.5, 0.5]).unwrap();
/// assert_eq!(Vec::from_iter(leaf.points()), [0, 2]);
/// # Ok::<(), outgrow_quadtree::QuadtreeError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Quadtree<const D: usize> {
    pub(crate) records: Vec<Record<D>>,
    /// The points in Z-order.
    pub(crate) positions: Vec<[f64; D]>,
    /// The place in the input of each of `positions`.
    pub(crate) indices: Vec<u32>,
    /// The leaf of each point of the input.
    pub(crate) leaves: Vec<u32>,
    pub(crate) leaf_level: i16,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Record<const D: usize> {
    /// The corner of the cell of level `lowest`, which bounds the points best and implies the rest.
    pub(crate) corner: [f64; D],
    pub(crate) level: i16,
    /// The level of the smallest cell that projects to this node.
    pub(crate) lowest: i16,
    pub(crate) parent: u32,
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl<const D: usize> Record<D> {
    /// The places of a leaf's points, or of any other node's children.
    #[inline]
    pub(crate) fn below(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

impl<const D: usize> Quadtree<D> {
    /// The number of points, equal ones included.
    pub fn len(&self) -> usize {
        self.leaves.len()
    }

    /// Whether the tree has no points, and so no nodes.
    pub fn is_empty(&self) -> bool {
        self.leaves.is_empty()
    }

    /// The root, unless the tree is empty.
    pub fn root(&self) -> Option<Node<'_, D>> {
        self.nodes().next_back()
    }

    /// All nodes by ascending [index](Node::index), which puts children before their parents.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = Node<'_, D>> + ExactSizeIterator {
        (0..self.records.len() as u32).map(|index| self.node(index))
    }

    /// The leaf of the point at place `index` of the input, if there is such a point. Costs O(1).
    pub fn leaf(&self, index: usize) -> Option<Node<'_, D>> {
        self.leaves.get(index).map(|&leaf| self.node(leaf))
    }

    /// The lowest node whose cell contains `point`, if the root's does. Costs O(depth).
    pub fn locate(&self, point: impl Into<Point<f64, D>>) -> Option<Node<'_, D>> {
        let point = point.into();
        self.lowest(|cell| cell.contains(point))
    }

    /// The *upward projection* of `cell`: the lowest node whose cell includes it, if the root's
    /// does. It maps the cells of a plain tree to the nodes of the compressed tree of the same
    /// points. Costs O(depth).
    pub fn project(&self, cell: &Cell<D>) -> Option<Node<'_, D>> {
        self.lowest(|outer| outer.includes(cell))
    }

    fn lowest(&self, test: impl Fn(Cell<D>) -> bool) -> Option<Node<'_, D>> {
        let passes = |node: &Node<'_, D>| test(node.cell());
        successors(self.root().filter(passes), |node| {
            node.children().find(passes)
        })
        .last()
    }

    #[inline]
    pub(crate) fn node(&self, index: u32) -> Node<'_, D> {
        Node {
            tree: self,
            record: &self.records[index as usize],
            index,
        }
    }
}

/// A node of a [`Quadtree`]. Every method costs O(1).
#[derive(Clone, Copy)]
pub struct Node<'t, const D: usize> {
    pub(crate) tree: &'t Quadtree<D>,
    pub(crate) record: &'t Record<D>,
    pub(crate) index: u32,
}

impl<'t, const D: usize> Node<'t, D> {
    /// The node's place in [`Quadtree::nodes`], for keeping data about nodes in a `Vec`.
    #[inline]
    pub fn index(&self) -> usize {
        self.index as usize
    }

    /// The node's cell.
    #[inline]
    pub fn cell(&self) -> Cell<D> {
        self.cell_at(self.record.level)
    }

    /// The smallest cell of the plain tree that [projects](Quadtree::project) to this node.
    ///
    /// At the top of a compressed edge this is the cell one level above the only child. For every
    /// other node it is the node's own cell.
    #[inline]
    pub fn lowest_cell(&self) -> Cell<D> {
        Cell::new(self.record.corner, self.record.lowest)
    }

    /// The parent, unless this is the root.
    #[inline]
    pub fn parent(&self) -> Option<Self> {
        (self.record.parent != NO_PARENT).then(|| self.tree.node(self.record.parent))
    }

    /// The children, in Z-order with the first axis as the most significant.
    #[inline]
    pub fn children(
        &self,
    ) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + use<'t, D> {
        let tree = self.tree;
        self.child_indices().map(move |index| tree.node(index))
    }

    /// Whether the node has no children.
    #[inline]
    pub fn is_leaf(&self) -> bool {
        self.record.level == self.tree.leaf_level
    }

    /// The places in the input of a leaf's points, ascending. Other nodes list none.
    pub fn points(
        &self,
    ) -> impl DoubleEndedIterator<Item = usize> + ExactSizeIterator + use<'t, D> {
        let run = if self.is_leaf() {
            self.record.below()
        } else {
            0..0
        };
        self.tree.indices[run].iter().map(|&index| index as usize)
    }

    #[inline]
    pub(crate) fn child_indices(&self) -> Range<u32> {
        if self.is_leaf() {
            0..0
        } else {
            self.record.start..self.record.end
        }
    }

    /// The cell of `level` that holds the node's points, for a level from the node's lowest to just
    /// below the root's.
    #[inline]
    pub(crate) fn cell_at(&self, level: i16) -> Cell<D> {
        if level == self.record.lowest {
            self.lowest_cell()
        } else {
            Cell::around(self.record.corner, level)
        }
    }
}

impl<const D: usize> PartialEq for Node<'_, D> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.record, other.record)
    }
}

impl<const D: usize> Eq for Node<'_, D> {}

impl<const D: usize> fmt::Debug for Node<'_, D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Node")
            .field("index", &self.index)
            .field("cell", &self.cell())
            .finish()
    }
}
