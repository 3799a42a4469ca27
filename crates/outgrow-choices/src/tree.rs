//! Figures in an eight-wide tree that has a slot for each of them from the start.
//!
//! Slots are the leaves of a k-d tree, and node `i` of a level has the children `8i` to `8i + 7` of
//! the level below. So the tree is balanced whatever the order of settling, and a search can start
//! at the slot of its own figure. A node bounds only what has been put below it. Adding a figure
//! takes O(log n) time. Ranks count from 1 in the order of settling.

use fearless_simd::Level;
use outgrow_threads as threads;

use crate::cast::Outline;
use crate::extent::Extent;
use crate::fate::Fate;
use crate::node::{Node, WIDTH};
use crate::part::Layer;
use crate::sides::{self, NOWHERE, Sides, most};
use crate::stage::{Life, Stage};

/// The parts that a figure has in one layer.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Member {
    pub(crate) figure: u32,
    /// Whether the figure lives beyond its debut.
    pub(crate) can_block: bool,
    /// Whether the extent says all about them.
    pub(crate) is_plain: bool,
    pub(crate) extent: Extent,
}

impl Stage<'_> {
    /// For a figure that has the fixed and the chosen `outlines`. It has no rank yet.
    #[inline]
    pub(crate) fn member(
        &self,
        figure: usize,
        life: &Life,
        fate: &Fate,
        outlines: &[Outline],
        layer: Layer,
    ) -> Member {
        let is_birth_exact = self.moment(most(life.birth_bound, self.truce)) == life.debut;
        Member {
            figure: figure as u32,
            can_block: fate.lives && fate.end > life.debut,
            is_plain: layer == Layer::Common
                && outlines[0].is_plain
                && outlines[1].is_plain
                && is_birth_exact,
            extent: Extent::new(outlines, layer, life.birth_bound, fate.time(), 0),
        }
    }
}

pub(crate) struct Tree {
    /// From the nodes whose children are members up to the root.
    pub(crate) levels: Vec<Vec<Node>>,
    /// The number of members.
    pub(crate) len: usize,
    /// How far any member reaches at time 1.
    pub(crate) reach: Sides,
    pub(crate) simd: Level,
}

impl Tree {
    pub(crate) fn empty(slots: usize) -> Self {
        let (mut levels, mut count) = (Vec::new(), slots.max(2));
        while count > 1 {
            count = count.div_ceil(WIDTH);
            levels.push(threads::tabulate(count, |_| Node::EMPTY));
        }
        Self {
            levels,
            len: 0,
            reach: NOWHERE,
            simd: Level::new(),
        }
    }

    /// A tree that has a `member` in each of `len` slots. Takes O(n) time.
    pub(crate) fn full(len: usize, member: impl Fn(usize) -> Member + Sync) -> Self {
        let whole = |node: &Node| {
            (0..WIDTH)
                .map(|child| node.extent(child))
                .fold(Extent::EMPTY, Extent::union)
        };
        let mut levels = vec![level(len, |node, slot| seat(node, slot, &member(slot)))];
        while let Some(below) = levels.last().filter(|below| below.len() > 1) {
            levels.push(level(below.len(), |node, at| {
                node.set(at % WIDTH, &whole(&below[at]))
            }));
        }
        let reach = whole(&levels[levels.len() - 1][0]).hull();
        Self {
            levels,
            len,
            reach,
            simd: Level::new(),
        }
    }

    /// The `member` must be the newest.
    pub(crate) fn insert(&mut self, slot: usize, member: &Member) {
        self.len += 1;
        self.reach = sides::union(self.reach, member.extent.hull());
        let mut index = slot / WIDTH;
        seat(&mut self.levels[0][index], slot, member);
        let mut grew = true;
        for level in &mut self.levels[1..] {
            let (node, child) = (&mut level[index / WIDTH], index % WIDTH);
            node.oldest[child] = node.oldest[child].min(member.extent.oldest);
            node.newest[child] = member.extent.newest;
            grew = grew && node.widen(child, &member.extent);
            index /= WIDTH;
        }
    }

    #[inline]
    pub(crate) fn member(&self, slot: usize) -> Member {
        let (node, child) = (&self.levels[0][slot / WIDTH], slot % WIDTH);
        Member {
            figure: node.figures[child],
            can_block: true,
            is_plain: node.are_plain[child],
            extent: node.extent(child),
        }
    }

    /// A copy without the empty slots, and the slots that its members have here. Takes O(log n) time
    /// for each member.
    pub(crate) fn packed(&self) -> (Self, Vec<u32>) {
        let mut slots = vec![0];
        for level in self.levels.iter().rev() {
            let children = slots.iter().flat_map(|&parent| {
                let children = (parent * WIDTH as u32..).zip(level[parent as usize].newest);
                children.filter_map(|(child, rank)| (rank > 0).then_some(child))
            });
            slots = children.collect();
        }
        let tree = Self::full(slots.len(), |at| self.member(slots[at] as usize));
        (tree, slots)
    }

    /// Whether a level has too many nodes to stay in the cache.
    #[inline]
    pub(crate) fn is_large(&self, level: usize) -> bool {
        self.levels[level].len() > 512
    }

    /// Fetches the nodes above `slot` on the large levels.
    #[inline]
    pub(crate) fn prefetch(&self, slot: usize) {
        let mut index = slot;
        for level in (0..).take_while(|&level| self.is_large(level)) {
            index /= WIDTH;
            self.levels[level][index].prefetch();
        }
    }
}

#[inline]
fn seat(node: &mut Node, slot: usize, member: &Member) {
    let child = slot % WIDTH;
    node.set(child, &member.extent);
    (node.figures[child], node.are_plain[child]) = (member.figure, member.is_plain);
}

/// At least one node, with `count` children in all, each of which `fill` enters.
fn level(count: usize, fill: impl Fn(&mut Node, usize) + Sync) -> Vec<Node> {
    threads::tabulate(count.div_ceil(WIDTH).max(1), |index| {
        let mut node = Node::EMPTY;
        (index * WIDTH..count)
            .take(WIDTH)
            .for_each(|at| fill(&mut node, at));
        node
    })
}
