//! Who lives in each node, who occupies it, and who has yet to grow.
//!
//! A *resident* is the most important shape of a leaf. The others on its centre vanish at time 0 and
//! take no further part. Building costs O(1) a node, and so does every lookup.

use std::iter::successors;

use outgrow_quadtree::{Node, Quadtree};

use crate::elimination::NOBODY;

/// A copy of a shape. The copies are in the order of the tree, so that a search finds its rivals
/// side by side in memory.
pub(super) struct Resident<S> {
    pub(super) shape: S,
    /// The place in the input.
    pub(super) index: u32,
    pub(super) has_grown: bool,
    /// The rounded elimination time, once the shape has grown.
    pub(super) time: f64,
}

/// What is known about a node.
#[derive(Clone, Copy)]
struct Entry {
    /// The two most important residents of the cell.
    first: u32,
    second: u32,
    /// The most important one that has yet to grow, if that is being tracked.
    pending: u32,
    /// The occupant's place among the residents: D(ν) in the paper.
    occupant: u32,
}

impl Entry {
    const EMPTY: Self = Self {
        first: NOBODY,
        second: NOBODY,
        pending: NOBODY,
        occupant: NOBODY,
    };

    fn with_child(self, child: Self) -> Self {
        let runner_up = self.first.max(child.first);
        Self {
            first: self.first.min(child.first),
            second: self.second.min(child.second).min(runner_up),
            ..self
        }
    }
}

pub(super) struct Register<S> {
    entries: Vec<Entry>,
    residents: Vec<Resident<S>>,
}

impl<S: Copy> Register<S> {
    /// The state in which each resident occupies its leaf, for a `tree` of the centres of `shapes`.
    pub(super) fn new<const D: usize>(shapes: &[S], tree: &Quadtree<D>) -> Self {
        let mut entries: Vec<Entry> = Vec::with_capacity(tree.nodes().len());
        let mut residents = Vec::with_capacity(shapes.len());
        for node in tree.nodes() {
            let below = node.children().map(|child| entries[child.index()]);
            let mut entry = below.fold(Entry::EMPTY, Entry::with_child);
            if let Some(first) = node.points().next() {
                (entry.first, entry.occupant) = (first as u32, residents.len() as u32);
                residents.push(Resident {
                    shape: shapes[first],
                    index: entry.first,
                    has_grown: false,
                    time: f64::INFINITY,
                });
            }
            entries.push(entry);
        }
        Self { entries, residents }
    }

    /// Makes [`pending`](Self::pending) answer, which otherwise names nobody. Call it before any
    /// shape grows.
    pub(super) fn track_pending(&mut self) {
        for entry in &mut self.entries {
            entry.pending = entry.first;
        }
    }

    /// The most important resident under `node` that has yet to grow, or [`NOBODY`].
    pub(super) fn pending<const D: usize>(&self, node: Node<'_, D>) -> u32 {
        self.entries[node.index()].pending
    }

    /// The most important resident under `node` other than `shape`, or [`NOBODY`].
    pub(super) fn first_except<const D: usize>(&self, node: Node<'_, D>, shape: u32) -> u32 {
        let Entry { first, second, .. } = self.entries[node.index()];
        if first == shape { second } else { first }
    }

    pub(super) fn occupant<const D: usize>(&self, node: Node<'_, D>) -> Option<&Resident<S>> {
        // `NOBODY` is past the end.
        self.residents
            .get(self.entries[node.index()].occupant as usize)
    }

    pub(super) fn resident<const D: usize>(&self, leaf: Node<'_, D>) -> &Resident<S> {
        &self.residents[self.entries[leaf.index()].occupant as usize]
    }

    /// Lets the resident of `leaf` occupy `node`, which must be vacant.
    pub(super) fn occupy<const D: usize>(&mut self, node: Node<'_, D>, leaf: Node<'_, D>) {
        debug_assert_eq!(self.entries[node.index()].occupant, NOBODY);
        self.entries[node.index()].occupant = self.entries[leaf.index()].occupant;
    }

    /// Notes that the resident of `leaf` has grown, and lives until `time`. Costs O(depth) if the
    /// pending shapes are tracked.
    pub(super) fn settle<const D: usize>(&mut self, leaf: Node<'_, D>, time: f64) {
        let resident = &mut self.residents[self.entries[leaf.index()].occupant as usize];
        (resident.has_grown, resident.time) = (true, time);
        let shape = resident.index;
        for node in successors(Some(leaf), Node::parent) {
            if self.pending(node) != shape {
                break;
            }
            let below = node.children().map(|child| self.pending(child));
            self.entries[node.index()].pending = below.fold(NOBODY, u32::min);
        }
    }
}
