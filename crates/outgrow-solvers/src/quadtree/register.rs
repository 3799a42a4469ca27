//! Who lives in each node, who occupies it, and who has yet to grow.
//!
//! The *residents* of a node are the shapes whose anchors lie in its cell. They are named by their
//! *rank* among the members of the solve. Building costs O(1) a node, and so does every lookup.

use std::iter::successors;

use outgrow_quadtree::{Node, Quadtree};

use super::frame::Hull;
use crate::elimination::NOBODY;
use crate::ledger::Fate;

/// A copy of what bounds a shape. The copies are in the order of the tree, so that a search finds
/// its rivals side by side in memory.
#[derive(Clone, Copy)]
pub(super) struct Resident<const D: usize> {
    pub(super) hull: Hull<D>,
    pub(super) rank: u32,
    /// The index in the input.
    pub(super) shape: u32,
    /// Final once the shape has grown.
    pub(super) fate: Fate,
}

/// What is known about a node.
#[derive(Clone, Copy)]
struct Entry {
    /// The largest radius of a resident.
    fastest: f64,
    /// The two most important residents.
    first: u32,
    second: u32,
    /// The most important one that has yet to grow, if that is being tracked.
    pending: u32,
    /// In a leaf, the place among the residents of the next one to grow.
    next: u32,
    /// The start of the list of occupants: D(ν) in the paper.
    occupants: Link,
}

/// An occupant's place among the residents, and the place of the next link.
#[derive(Clone, Copy)]
struct Link {
    slot: u32,
    next: u32,
}

impl Entry {
    const EMPTY: Self = Self {
        fastest: 0.0,
        first: NOBODY,
        second: NOBODY,
        pending: NOBODY,
        next: NOBODY,
        occupants: Link {
            slot: NOBODY,
            next: NOBODY,
        },
    };

    fn merged(self, other: Self) -> Self {
        let runner_up = self.first.max(other.first);
        Self {
            fastest: self.fastest.max(other.fastest),
            first: self.first.min(other.first),
            second: self.second.min(other.second).min(runner_up),
            ..self
        }
    }
}

pub(super) struct Register<const D: usize> {
    entries: Vec<Entry>,
    /// The rest of the lists of occupants. Balls and cubes hardly ever share a node.
    links: Vec<Link>,
    /// Those of a leaf lie together, most important first.
    residents: Vec<Resident<D>>,
}

impl<const D: usize> Register<D> {
    /// The state in which no node is occupied, with the `residents` in the order of the leaves of `tree`.
    pub(super) fn new(tree: &Quadtree<D>, residents: Vec<Resident<D>>) -> Self {
        let (mut entries, mut next) = (Vec::<Entry>::with_capacity(tree.nodes().len()), 0);
        for node in tree.nodes() {
            let below = node.children().map(|child| entries[child.index()]);
            let within = residents[next..][..node.points().len()]
                .iter()
                .map(|resident| Entry {
                    fastest: resident.hull.radius,
                    first: resident.rank,
                    ..Entry::EMPTY
                });
            let entry = below.chain(within).fold(Entry::EMPTY, Entry::merged);
            entries.push(Entry {
                next: next as u32,
                ..entry
            });
            next += node.points().len();
        }
        Self {
            entries,
            links: Vec::new(),
            residents,
        }
    }

    pub(super) fn residents(&self) -> &[Resident<D>] {
        &self.residents
    }

    /// The place in [`residents`](Self::residents) of the next one of `leaf` to grow.
    pub(super) fn next_slot(&self, leaf: Node<'_, D>) -> u32 {
        self.entries[leaf.index()].next
    }

    /// The leaf of the [pending](Self::pending) resident of `node`, which must have one. Costs O(depth).
    pub(super) fn pending_leaf<'t>(&self, mut node: Node<'t, D>) -> Node<'t, D> {
        let rank = self.pending(node);
        while let Some(child) = node.children().find(|&child| self.pending(child) == rank) {
            node = child;
        }
        node
    }

    /// Makes [`pending`](Self::pending) answer, which otherwise names nobody. Call it before any
    /// shape grows.
    pub(super) fn track_pending(&mut self) {
        for entry in &mut self.entries {
            entry.pending = entry.first;
        }
    }

    /// The most important resident of `node` that has yet to grow, or [`NOBODY`].
    pub(super) fn pending(&self, node: Node<'_, D>) -> u32 {
        self.entries[node.index()].pending
    }

    /// The most important resident of `node` other than `rank`, or [`NOBODY`].
    pub(super) fn first_except(&self, node: Node<'_, D>, rank: u32) -> u32 {
        let Entry { first, second, .. } = self.entries[node.index()];
        if first == rank { second } else { first }
    }

    /// The largest radius of a resident of `node`.
    pub(super) fn fastest(&self, node: Node<'_, D>) -> f64 {
        self.entries[node.index()].fastest
    }

    pub(super) fn occupants(&self, node: Node<'_, D>) -> impl Iterator<Item = &Resident<D>> {
        // `NOBODY` is past the end of both tables.
        let first = &self.entries[node.index()].occupants;
        successors(Some(first), |link| self.links.get(link.next as usize))
            .map_while(|link| self.residents.get(link.slot as usize))
    }

    /// Adds the resident in `slot` to the occupants of `node`.
    pub(super) fn occupy(&mut self, node: Node<'_, D>, slot: u32) {
        let first = &mut self.entries[node.index()].occupants;
        if first.slot != NOBODY {
            self.links.push(*first);
            first.next = self.links.len() as u32 - 1;
        }
        first.slot = slot;
    }

    /// Notes that the resident of `leaf` in `slot` has grown. Costs O(depth) if the pending shapes
    /// are tracked.
    pub(super) fn settle(&mut self, leaf: Node<'_, D>, slot: u32, fate: Fate) {
        self.residents[slot as usize].fate = fate;
        self.entries[leaf.index()].next = slot + 1;
        if fate.time > 0.0 {
            self.occupy(leaf, slot);
        }
        let rank = self.residents[slot as usize].rank;
        for node in successors(Some(leaf), Node::parent) {
            if self.pending(node) != rank {
                break;
            }
            let below = node.children().map(|child| self.pending(child));
            self.entries[node.index()].pending = match node.points().next_back() {
                Some(last) if last != rank as usize => self.residents[slot as usize + 1].rank,
                _ => below.fold(NOBODY, u32::min),
            };
        }
    }
}
