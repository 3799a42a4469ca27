//! A priority search kd-tree of labels.
//!
//! Each node keeps the first few labels to appear in its subtree and splits the rest by position. So
//! the labels shown at any zoom form the top of the tree, and a query never goes below it: labels that
//! are still hidden cost nothing, however many there are. A node bounds points and pixel extents
//! apart, which gives its box at every zoom.
//!
//! The labels are sorted once, by minzoom in steps of 1/64 up to zoom 64, and every split keeps that
//! order. Neither side of a split gets less than an eighth, so building takes O(n log n). A query
//! visits the nodes that hold its k answers and those whose box straddles the viewport's edge:
//! O(log n + k) of them for evenly spread labels. At worst it visits all that appear by the end of its
//! zoom's step.

use super::bounds::Bounds;
use super::splitting::{Entry, Node, arrange};
use super::window::Window;
use crate::footprint::Frame;

/// The steps in a zoom, and the zooms that have them.
const STEPS: usize = 64;
const ZOOMS: usize = 64;

#[derive(Clone, Debug)]
pub(super) struct Tree {
    /// Both in preorder.
    nodes: Vec<Node>,
    entries: Vec<Entry>,
    /// Of each entry, unless all labels have one in `common`, as markers do.
    extents: Vec<Extent>,
    common: Option<Extent>,
}

/// The corners of a label's box in pixels from its point, and the end of its range of zooms.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Extent {
    min: [f64; 2],
    max: [f64; 2],
    until: f64,
}

impl Tree {
    /// Holds the labels with finite `zooms`. `rest` gives a label's frame and the end of its range.
    pub(super) fn new(zooms: &[f64], rest: impl Fn(usize) -> (Frame, f64)) -> Self {
        let extent = |(Frame { min, max, .. }, until)| Extent { min, max, until };
        let (mut places, len) = starts_of_steps(zooms);
        let mut entries = vec![Entry::default(); len];
        let mut common = zooms.first().map(|_| extent(rest(0)));
        for (label, &minzoom) in zooms.iter().enumerate() {
            let own @ (Frame { point, .. }, _) = rest(label);
            common = common.filter(|&common| common == extent(own));
            if minzoom.is_finite() {
                let place = &mut places[step(minzoom)];
                entries[std::mem::replace(place, *place + 1)] = Entry {
                    point,
                    minzoom,
                    label,
                };
            }
        }
        let nodes = arrange(&mut entries);
        // The labels are now scattered. In a loop this short, the waits for memory overlap.
        let own = if common.is_some() { &[] } else { &entries[..] };
        let extents = own.iter().map(|entry| extent(rest(entry.label))).collect();
        Self {
            nodes,
            entries,
            extents,
            common,
        }
        .with_bounds()
    }

    fn with_bounds(mut self) -> Self {
        for at in (0..self.nodes.len()).rev() {
            let Node { entries, right, .. } = &self.nodes[at];
            let mut bounds = self.around(entries.start);
            for entry in entries.start + 1..entries.end {
                bounds = bounds.union(self.around(entry));
            }
            for child in [at + 1, *right as usize].into_iter().filter(|_| *right > 0) {
                bounds = bounds.union(self.nodes[child].bounds);
            }
            self.nodes[at].bounds = bounds;
        }
        self
    }

    /// The bounds of one entry.
    #[inline]
    fn around(&self, entry: u32) -> Bounds {
        let Entry { minzoom, point, .. } = self.entries[entry as usize];
        let Extent { min, max, until } =
            (self.common).unwrap_or_else(|| self.extents[entry as usize]);
        Bounds {
            minzoom,
            until,
            low: point,
            high: point,
            min,
            max,
        }
    }

    /// The labels that `window` shows, in no order.
    pub(super) fn find(&self, window: &Window) -> Vec<usize> {
        let (mut found, last_step) = (Vec::with_capacity(256), step(window.last_zoom));
        let mut open = Vec::from_iter(0..self.nodes.len().min(1));
        'nodes: while let Some(at) = open.pop() {
            let node = &self.nodes[at];
            if !window.shows(&node.bounds) {
                continue;
            }
            for place in node.entries.clone() {
                let entry = &self.entries[place as usize];
                if entry.minzoom > window.last_zoom && step(entry.minzoom) > last_step {
                    continue 'nodes;
                }
                if window.shows(&self.around(place)) {
                    found.push(entry.label);
                }
            }
            if node.right > 0 {
                open.extend([node.right as usize, at + 1]);
            }
        }
        found
    }
}

/// It never falls as the zoom rises.
#[inline]
fn step(zoom: f64) -> usize {
    ((zoom * STEPS as f64) as usize).min(STEPS * ZOOMS)
}

/// Where each step starts among the finite `zooms` in order, and their number.
fn starts_of_steps(zooms: &[f64]) -> (Vec<usize>, usize) {
    let (mut starts, mut total) = (vec![0; STEPS * ZOOMS + 1], 0);
    for &zoom in zooms.iter().filter(|zoom| zoom.is_finite()) {
        starts[step(zoom)] += 1;
    }
    for start in &mut starts {
        total += std::mem::replace(start, total);
    }
    (starts, total)
}
