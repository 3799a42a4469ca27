//! Neighbour pointers, found top-down.
//!
//! A cell that touches a node's cell lies in one that touches its parent's, so a node's list comes
//! from walking down from its parent's list. Along a compressed edge the walk can be long, but a
//! node is passed by at most `3^D` such walks, one for each cell of its size that touches it. The
//! total is O(1) a node.
//!
//! The same pass can list the neighbours of the ancestor cell a fixed number of levels above each
//! node. That is where the search for candidate pairs ends, and it adds O(levels) a node.

use crate::cell::Cell;
use crate::tree::{Node, Quadtree};

/// The neighbours of every node of a [`Quadtree`].
///
/// ```
/// use outgrow_quadtree::{Neighbours, Quadtree};
///
/// let tree = Quadtree::plain([[0.5], [1.5], [7.5]], usize::MAX)?;
/// let first = tree.locate([0.5]).unwrap();
/// let neighbours = Neighbours::new(&tree);
/// assert_eq!(Vec::from_iter(neighbours.of(first).flat_map(|leaf| leaf.points())), [1]);
/// # Ok::<(), outgrow_quadtree::QuadtreeError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Neighbours<'t, const D: usize> {
    tree: &'t Quadtree<D>,
    /// Where each node's list starts in `lists`.
    starts: Vec<usize>,
    /// Lists of node indices, each after its length. Nodes with the same ancestor share one.
    lists: Vec<u32>,
}

impl<'t, const D: usize> Neighbours<'t, D> {
    /// Finds all neighbours, in time and space linear in the number of nodes.
    pub fn new(tree: &'t Quadtree<D>) -> Self {
        Self::of_ancestors(tree, 0)
    }

    /// The up to `3^D - 1` cells that have the size of `node`'s cell, touch it and hold a point, in
    /// Z-order. Costs O(1) each.
    ///
    /// A cell that the compressed tree leaves out is represented by its
    /// [projection](Quadtree::project), which is larger.
    ///
    /// # Panics
    ///
    /// If `node` belongs to another tree.
    pub fn of(&self, node: Node<'t, D>) -> impl Iterator<Item = Node<'t, D>> {
        self.assert_holds(node);
        let around = self.around(node).iter().map(|&index| self.tree.node(index));
        around.filter(move |&other| other != node)
    }

    /// Lists for each node the projections of the cell `lift` levels above it and of that cell's
    /// neighbours. Where there is no such cell, the list is the root.
    pub(crate) fn of_ancestors(tree: &'t Quadtree<D>, lift: i16) -> Self {
        let mut table = Self {
            tree,
            starts: vec![0; tree.records.len()],
            lists: Vec::new(),
        };
        let Some(root) = tree.root() else {
            return table;
        };
        table.lists.extend([1, root.index]);

        let mut stack = Vec::new();
        // The nodes of a level come in Z-order, so those under one ancestor follow each other.
        let height = (root.record.level - tree.leaf_level) as usize;
        let mut latest: Vec<Option<(Cell<D>, usize)>> = vec![None; height];
        for node in tree.nodes().rev() {
            let level = node.record.level + lift;
            let Some(parent) = node.parent().filter(|_| level < root.record.level) else {
                continue;
            };
            let cell = node.cell_at(level);
            let latest = &mut latest[(level - tree.leaf_level) as usize];
            let start = match *latest {
                Some((listed, start)) if listed == cell => start,
                _ => {
                    if parent.cell().surrounds(&cell) {
                        stack.push(parent.index);
                    } else {
                        stack.extend(table.around(parent).iter().rev());
                    }
                    table.push_list(&cell, &mut stack)
                }
            };
            *latest = Some((cell, start));
            table.starts[node.index()] = start;
        }
        table.lists.shrink_to_fit();
        table
    }

    /// Walks down from the nodes on `stack` to the level of `cell`, stores those that touch it, and
    /// returns where their list starts.
    fn push_list(&mut self, cell: &Cell<D>, stack: &mut Vec<u32>) -> usize {
        let level = cell.level() as i16;
        let start = self.lists.len();
        self.lists.push(0);
        while let Some(index) = stack.pop() {
            let node = self.tree.node(index);
            let lowest = node.record.lowest;
            if !node.cell_at(lowest.max(level)).touches(cell) {
                continue;
            }
            if lowest > level {
                stack.extend(node.child_indices().rev());
            } else {
                self.lists.push(index);
            }
        }
        self.lists[start] = (self.lists.len() - start - 1) as u32;
        start
    }

    #[inline]
    pub(crate) fn assert_holds(&self, node: Node<'_, D>) {
        assert!(
            std::ptr::eq(node.tree, self.tree),
            "the node belongs to another tree"
        );
    }

    #[inline]
    pub(crate) fn around(&self, node: Node<'_, D>) -> &[u32] {
        let start = self.starts[node.index()];
        &self.lists[start + 1..][..self.lists[start] as usize]
    }
}
