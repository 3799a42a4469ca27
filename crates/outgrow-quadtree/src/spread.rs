//! The two measures of an input that the cost of a quadtree algorithm depends on.
//!
//! The spread needs the closest and the farthest two points. Both come from one search over pairs
//! of subtrees, which drops a pair when its bounding boxes cannot beat the best distance so far.
//! Rounding is monotone, so the result is the one that trying all pairs of points would give.

use crate::cell::{MAX_MAGNITUDE, MIN_MAGNITUDE};
use crate::error::QuadtreeError;
use crate::norm::{Norm, larger};
use crate::tree::{Node, Quadtree};

/// The rate ratio Δ: the largest growth rate over the smallest, or 1 if there are none. Costs O(n).
///
/// # Errors
///
/// [`QuadtreeError::Rate`] for the first rate that is not from 1e-100 to 1e100.
pub fn rate_ratio(rates: impl IntoIterator<Item = f64>) -> Result<f64, QuadtreeError> {
    let (mut slowest, mut fastest) = (MAX_MAGNITUDE, MIN_MAGNITUDE);
    for (index, value) in rates.into_iter().enumerate() {
        if !(MIN_MAGNITUDE..=MAX_MAGNITUDE).contains(&value) {
            return Err(QuadtreeError::Rate { index, value });
        }
        (slowest, fastest) = (slowest.min(value), fastest.max(value));
    }
    Ok((fastest / slowest).max(1.0))
}

impl<const D: usize> Quadtree<D> {
    /// The spread Φ: the largest distance between two points over the smallest that is not 0. It is
    /// 1 if there are no two different points.
    ///
    /// The smallest distance costs O(1) a node. The largest is as cheap unless many pairs come
    /// close to it, as on a circle, and costs O(n²) at worst.
    pub fn spread(&self, norm: Norm) -> f64 {
        let boxes = self.bounding_boxes();
        let steps = self.positions.windows(2).filter(|pair| pair[0] != pair[1]);
        let steps = steps.map(|pair| Extent::at(pair[0]).gap(&Extent::at(pair[1]), norm));
        // Starting from the shortest step of the Z-order leaves O(1) points within the best
        // distance of any point, which is what makes the search linear.
        let Some(step) = steps.reduce(f64::min) else {
            return 1.0;
        };
        let closest = self.least(&boxes, step, |a, b| a.gap(b, norm));
        let farthest = -self.least(&boxes, -step, |a, b| -a.span(b, norm));
        farthest / closest
    }

    fn bounding_boxes(&self) -> Vec<Extent<D>> {
        let mut boxes: Vec<Extent<D>> = Vec::with_capacity(self.records.len());
        for node in self.nodes() {
            let merged = node
                .children()
                .map(|child| boxes[child.index()])
                .reduce(Extent::merge);
            boxes.push(
                merged.unwrap_or_else(|| Extent::at(self.positions[node.record.start as usize])),
            );
        }
        boxes
    }

    /// The least of `best` and the scores of all pairs of leaves. The score of two boxes must not
    /// exceed that of any two inside them.
    fn least(
        &self,
        boxes: &[Extent<D>],
        mut best: f64,
        score: impl Fn(&Extent<D>, &Extent<D>) -> f64,
    ) -> f64 {
        let scored = |a: Node<'_, D>, b: Node<'_, D>| {
            (
                score(&boxes[a.index()], &boxes[b.index()]),
                a.index,
                b.index,
            )
        };
        let mut stack = Vec::new();
        // Every two leaves lie under two siblings.
        for parent in self.nodes().rev() {
            for (skip, a) in parent.children().enumerate() {
                stack.extend(parent.children().skip(skip + 1).map(|b| scored(a, b)));
            }
            let mut sorted = 0;
            loop {
                // The most promising pair goes first, so that `best` improves early.
                stack[sorted..].sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
                let Some((bound, a, b)) = stack.pop() else {
                    break;
                };
                sorted = stack.len();
                if bound >= best {
                    continue;
                }
                let (a, b) = (self.node(a), self.node(b));
                let (small, large) = if a.record.lowest < b.record.lowest {
                    (a, b)
                } else {
                    (b, a)
                };
                if large.is_leaf() {
                    best = bound;
                }
                stack.extend(large.children().map(|child| scored(small, child)));
            }
        }
        best
    }
}

/// The bounding box of the points under a node.
#[derive(Clone, Copy)]
struct Extent<const D: usize> {
    min: [f64; D],
    max: [f64; D],
}

impl<const D: usize> Extent<D> {
    fn at(position: [f64; D]) -> Self {
        Self {
            min: position,
            max: position,
        }
    }

    fn merge(self, other: Self) -> Self {
        Self {
            min: std::array::from_fn(|axis| self.min[axis].min(other.min[axis])),
            max: std::array::from_fn(|axis| self.max[axis].max(other.max[axis])),
        }
    }

    /// The least distance between a point of each box.
    fn gap(&self, other: &Self, norm: Norm) -> f64 {
        norm.length::<D>(|k| {
            larger(
                larger(self.min[k] - other.max[k], other.min[k] - self.max[k]),
                0.0,
            )
        })
    }

    /// The greatest distance between a point of each box.
    fn span(&self, other: &Self, norm: Norm) -> f64 {
        norm.length::<D>(|k| larger(self.max[k] - other.min[k], other.max[k] - self.min[k]))
    }
}
