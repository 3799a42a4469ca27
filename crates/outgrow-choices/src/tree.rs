//! The settled figures, in an eight-wide tree that has a slot for every figure from the start.
//!
//! Slots follow a space-filling curve, and node `i` of a level has the children `8i` to `8i + 7` of
//! the level below. So the tree is balanced whatever the order of settling, and a search can start
//! at the slot of its own figure. A node bounds only what has been settled below it. Adding a figure
//! takes O(log n) time. Ranks count from 1 in the order of settling.

use outgrow_threads as threads;
use prefetch_index::prefetch_index;

use crate::node::{Column, Extent, Leaf, Member, Node, WIDTH};
use crate::sides::{self, NOWHERE, Sides};

pub(crate) struct Tree {
    pub(crate) leaves: Vec<Leaf>,
    /// From the nodes whose children are leaves up to the root.
    pub(crate) levels: Vec<Vec<Node>>,
    /// The number of members.
    pub(crate) len: u32,
    /// How far any member reaches at time 1.
    pub(crate) reach: Sides,
}

impl Tree {
    pub(crate) fn new(slots: usize) -> Self {
        let mut count = slots.div_ceil(WIDTH);
        let leaves = threads::tabulate(count, |_| Leaf::default());
        let mut levels = Vec::new();
        while count > 1 {
            count = count.div_ceil(WIDTH);
            levels.push(threads::tabulate(count, |_| Node::EMPTY));
        }
        Self {
            leaves,
            levels,
            len: 0,
            reach: NOWHERE,
        }
    }

    pub(crate) fn insert(&mut self, slot: usize, member: &Member) {
        self.len += 1;
        self.leaves[slot / WIDTH].set(slot % WIDTH, self.len, member);
        let extent = member.extent(self.len);
        self.reach = sides::union(self.reach, extent.reach);
        let (mut index, mut grew) = (slot / WIDTH, true);
        for level in &mut self.levels {
            let (node, child) = (&mut level[index / WIDTH], index % WIDTH);
            node.count_in(child, extent.ranks);
            grew = grew && node.widen(child, &extent);
            index /= WIDTH;
        }
    }

    /// A copy without the empty slots, and the slots that its members have here. Takes O(log n) time
    /// for each member.
    pub(crate) fn packed(&self) -> (Self, Vec<u32>) {
        let mut slots = vec![0];
        for level in self.levels.iter().rev() {
            slots = occupied(&slots, |index| &level[index].newest);
        }
        let slots = occupied(&slots, |index| &self.leaves[index].ranks);
        let leaves = threads::tabulate(slots.len().div_ceil(WIDTH), |index| {
            let mut leaf = Leaf::default();
            for (child, &slot) in slots[index * WIDTH..].iter().take(WIDTH).enumerate() {
                let (rank, member) = self.leaves[slot as usize / WIDTH].get(slot as usize % WIDTH);
                leaf.set(child, rank, &member);
            }
            leaf
        });
        let (mut levels, mut count) = (Vec::<Vec<Node>>::new(), slots.len());
        while count > WIDTH {
            levels.push(nodes_over(count, |at| match levels.last() {
                Some(below) => below[at / WIDTH].extent(at % WIDTH),
                None => {
                    let (rank, member) = leaves[at / WIDTH].get(at % WIDTH);
                    member.extent(rank)
                }
            }));
            count = count.div_ceil(WIDTH);
        }
        (
            Self {
                leaves,
                levels,
                ..*self
            },
            slots,
        )
    }

    /// Fetches the leaf of `slot`, and the nodes above it that are too many to stay in the cache.
    #[inline]
    pub(crate) fn prefetch(&self, slot: usize) {
        let mut index = slot / WIDTH;
        self.prefetch_leaf(index);
        for level in self.levels.iter().take_while(|level| level.len() > 512) {
            index /= WIDTH;
            let node = &level[index];
            prefetch_index(node.newest.as_slice(), 0);
            prefetch_columns(&node.anchors);
            prefetch_columns(&node.reach);
            prefetch_columns(&node.scales);
        }
    }

    /// Whether the leaves are too many to stay in the cache.
    #[inline(always)]
    pub(crate) fn is_large(&self) -> bool {
        self.leaves.len() > 1 << 12
    }

    #[inline(always)]
    pub(crate) fn prefetch_leaf(&self, index: usize) {
        let leaf = &self.leaves[index];
        prefetch_index(leaf.ranks.as_slice(), 0);
        prefetch_columns(&leaf.anchors);
        prefetch_columns(leaf.reach.as_flattened());
        prefetch_columns(&leaf.scales);
        prefetch_index(leaf.parts.as_slice(), 0);
    }
}

#[inline(always)]
fn prefetch_columns(columns: &[Column]) {
    for column in columns {
        prefetch_index(column.as_slice(), 0);
    }
}

/// The children of `parents` that have a rank, by their indices on their own level.
fn occupied<'a>(parents: &[u32], ranks: impl Fn(usize) -> &'a [u32; WIDTH]) -> Vec<u32> {
    let children = parents.iter().flat_map(|&parent| {
        let children = (parent * WIDTH as u32..).zip(ranks(parent as usize));
        children.filter_map(|(child, &rank)| (rank > 0).then_some(child))
    });
    children.collect()
}

/// The nodes that have `count` extents as their grandchildren.
fn nodes_over(count: usize, extent: impl Fn(usize) -> Extent + Sync) -> Vec<Node> {
    threads::tabulate(count.div_ceil(WIDTH * WIDTH), |index| {
        let mut node = Node::EMPTY;
        for at in (index * WIDTH * WIDTH..count).take(WIDTH * WIDTH) {
            let (child, extent) = (at / WIDTH % WIDTH, extent(at));
            node.count_in(child, extent.ranks);
            node.widen(child, &extent);
        }
        node
    })
}
