//! Gives a tree its shape, from entries in the order in which they appear.

use std::ops::Range;

use super::bounds::{Bounds, least, most};

/// Labels in an inner node: enough for a scan to outweigh the cost of reaching the node.
const NODE_SIZE: usize = 16;

/// The most labels in a leaf.
const LEAF_SIZE: usize = 32;

/// A split is first tried at the median of about so many points.
const SAMPLE: usize = 15;

/// The entries whose sides are found before any is moved.
const BLOCK: usize = 64;

#[derive(Clone, Debug)]
pub(super) struct Node {
    /// Of its subtree.
    pub(super) bounds: Bounds,
    pub(super) entries: Range<u32>,
    /// The left child follows the node, and this is the right one. A leaf has 0.
    pub(super) right: u32,
}

/// What decides a label's place. It is moved at every level, and so is kept small.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Entry {
    pub(super) point: [f64; 2],
    pub(super) minzoom: f64,
    pub(super) label: usize,
}

/// Puts `entries` in preorder, and returns their nodes, still without bounds.
pub(super) fn arrange(entries: &mut [Entry]) -> Vec<Node> {
    let mut builder = Builder::default();
    if !entries.is_empty() {
        builder.add(0, entries);
    }
    builder.nodes
}

#[derive(Default)]
struct Builder {
    nodes: Vec<Node>,
    sample: Vec<f64>,
    aside: Vec<Entry>,
}

impl Builder {
    /// Adds the subtree of `entries`, which have `start` others before them.
    fn add(&mut self, start: usize, entries: &mut [Entry]) {
        let (node, len) = (self.nodes.len(), entries.len());
        let own = if len > LEAF_SIZE { NODE_SIZE } else { len };
        self.nodes.push(Node {
            bounds: Bounds::default(),
            entries: start as u32..(start + own) as u32,
            right: 0,
        });
        if own < len {
            let rest = &mut entries[own..];
            let middle = self.split(rest);
            self.add(start + own, &mut rest[..middle]);
            self.nodes[node].right = self.nodes.len() as u32;
            self.add(start + own + middle, &mut rest[middle..]);
        }
    }

    /// Moves about half of the `entries` to the front, and returns how many. Each side keeps its order.
    fn split(&mut self, entries: &mut [Entry]) -> usize {
        let len = entries.len();
        let mut stride = len.div_ceil(SAMPLE);
        loop {
            let (axis, median) = self.median(entries, stride);
            let middle = self.partition(entries, axis, median);
            // The true median leaves about a quarter on each side at least.
            if 8 * middle.min(len - middle) >= len {
                return middle;
            }
            stride = 1;
        }
    }

    /// The axis along which a sample of `entries` spreads further, and its median there.
    fn median(&mut self, entries: &[Entry], stride: usize) -> (usize, f64) {
        let points = entries.iter().step_by(stride).map(|entry| entry.point);
        let widen = |[low, high]: [_; 2], point| [least(low, point), most(high, point)];
        let [low, high] = points.clone().fold([entries[0].point; 2], widen);
        let axis = usize::from(high[1] - low[1] > high[0] - low[0]);
        self.sample.clear();
        self.sample.extend(points.map(|point| point[axis]));
        let middle = self.sample.len() / 2;
        let (_, median, _) = self.sample.select_nth_unstable_by(middle, f64::total_cmp);
        (axis, *median)
    }

    /// Those below `pivot` go to the front, with every other one that equals it.
    fn partition(&mut self, entries: &mut [Entry], axis: usize, pivot: f64) -> usize {
        let (mut front, mut back, mut takes_tie) = (0, 0, false);
        for start in (0..entries.len()).step_by(BLOCK) {
            let block = start..entries.len().min(start + BLOCK);
            let mut are_low = [false; BLOCK];
            for (is_low, entry) in are_low.iter_mut().zip(&entries[block.clone()]) {
                *is_low = entry.point[axis] < pivot;
                if entry.point[axis] == pivot {
                    takes_tie = !takes_tie;
                    *is_low = takes_tie;
                }
            }
            if self.aside.len() < back + BLOCK {
                self.aside.resize(back + BLOCK, Entry::default());
            }
            // The side cannot be foreseen, so an entry is written to both and counts on one.
            let aside = &mut self.aside[..];
            for (at, is_low) in block.zip(are_low) {
                (entries[front], aside[back]) = (entries[at], entries[at]);
                (front, back) = (front + usize::from(is_low), back + usize::from(!is_low));
            }
        }
        entries[front..].copy_from_slice(&self.aside[..back]);
        front
    }
}
