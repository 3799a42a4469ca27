//! Candidate pairs, enumerated on demand and never stored.
//!
//! A node stands for a range of cells, and being close only gets easier as either cell grows. So
//! two nodes form a pair exactly if the largest two of their cells that are similar in size do,
//! which is an O(1) test. If they fail it for distance, or because the other node is too small, so
//! does everything below the other node (Ahn et al., Lemma 5.5).
//!
//! The search for a node climbs O(α) levels, to an ancestor cell that is wider than any pair is
//! long. It walks down from the siblings on the way, and last from that cell's neighbours. It meets
//! O(1) nodes a level that are too large, and otherwise only partners and their children, so it
//! costs O(α + partners).

use std::iter::FusedIterator;
use std::ops::Range;

use nalgebra::Point;
use smallvec::SmallVec;

use crate::cell::{exponent, power_of_two};
use crate::error::QuadtreeError;
use crate::neighbours::Neighbours;
use crate::norm::Norm;
use crate::tree::{Node, Quadtree};

/// Widens both conditions by far more than rounding, here or in a caller, can take away.
const SLACK: f64 = 1.0 + 1e-9;

/// The pairs of nodes that are close to each other and similar in size.
///
/// Write `|a|` for the diameter of a cell and Δ for the rate ratio. Two cells of the plain tree,
/// neither inside the other, are a *candidate pair* (Ahn et al., *Faster Algorithms for Growing
/// Prioritized Disks and Rectangles*) if
///
/// - their distance is at most `2·(|a| + |b|)`, and
/// - neither diameter is more than `4Δ` times the other.
///
/// Two nodes of a compressed tree are a pair if they are the [projections](Quadtree::project) of
/// such cells. Both limits are widened by a relative 1e-9, so that rounding loses no pair.
///
/// When two shapes that grow from points of the tree touch, the largest cells that they cover
/// around their centres are a candidate pair. With α = 1 + min(log Δ, log Φ) for the
/// [spread](Quadtree::spread) Φ, there are O(α) pairs a node on average.
///
/// ```
/// use outgrow_quadtree::{CandidatePairs, Norm, Quadtree};
///
/// let tree = Quadtree::plain([[0.5], [1.5], [1000.5]], usize::MAX)?;
/// let pairs = CandidatePairs::new(&tree, Norm::Euclidean, 1.0)?;
/// let is_partner = |x| pairs.of(tree.locate([0.5]).unwrap()).any(|node| node.cell().contains([x]));
/// assert!(is_partner(1.5) && !is_partner(1000.5));
/// # Ok::<(), outgrow_quadtree::QuadtreeError>(())
/// ```
#[derive(Clone, Debug)]
pub struct CandidatePairs<'t, const D: usize> {
    /// The neighbours of the cell `lift` levels above each node.
    outskirts: Neighbours<'t, D>,
    lift: i16,
    norm: Norm,
    /// The greatest distance of a pair, over the sum of its sides.
    separation: f64,
    /// The greatest difference between the levels of a pair.
    levels: i16,
}

impl<'t, const D: usize> CandidatePairs<'t, D> {
    /// Prepares the search, for shapes of `norm` with this [rate ratio](crate::rate_ratio).
    ///
    /// Takes O(α) time a node, and `8 + 4·(3^D + 1)` bytes a node at most.
    ///
    /// # Errors
    ///
    /// [`QuadtreeError::RateRatio`] if the ratio is below 1 or NaN.
    pub fn new(tree: &'t Quadtree<D>, norm: Norm, rate_ratio: f64) -> Result<Self, QuadtreeError> {
        if rate_ratio.is_nan() || rate_ratio < 1.0 {
            return Err(QuadtreeError::RateRatio { value: rate_ratio });
        }
        let separation = 2.0 * SLACK * norm.length::<D>(|_| 1.0);
        let levels = exponent(4.0 * SLACK * rate_ratio);
        // The ancestor's side must exceed the longest pair's distance, which is
        // `separation · (1 + 2^levels)` times the node's side.
        let lift = levels + exponent(separation * (1.0 + power_of_two(-levels.min(64)))) + 1;
        let outskirts = Neighbours::of_ancestors(tree, lift);
        Ok(Self {
            outskirts,
            lift,
            norm,
            separation,
            levels,
        })
    }

    /// The nodes that form a pair with `node`, each once. Closer relatives of `node` come first,
    /// and a node comes before those below it.
    ///
    /// Listing them all costs O(α) plus O(1) for each.
    ///
    /// # Panics
    ///
    /// If `node` belongs to another tree.
    #[inline]
    pub fn of<'a>(&'a self, node: Node<'a, D>) -> Candidates<'a, D> {
        self.outskirts.assert_holds(node);
        Candidates {
            pairs: self,
            node,
            center: node.record.corner,
            radius: f64::INFINITY,
            runs: SmallVec::new(),
            ancestor: node,
            neighbours_seen: 0,
        }
    }
}

/// The partners of one node: see [`CandidatePairs::of`].
#[derive(Clone, Debug)]
pub struct Candidates<'t, const D: usize> {
    pairs: &'t CandidatePairs<'t, D>,
    node: Node<'t, D>,
    center: [f64; D],
    radius: f64,
    /// Runs of siblings that are still to be visited.
    runs: SmallVec<[Range<u32>; 16]>,
    /// How far the climb has come.
    ancestor: Node<'t, D>,
    neighbours_seen: usize,
}

enum Verdict {
    /// Neither the node nor any below it is a partner.
    Barren,
    /// The node is too large to be a partner, but some below it may be.
    TooLarge,
    Partner,
}

impl<'t, const D: usize> Candidates<'t, D> {
    /// From now on, passes over the nodes whose [lowest cells](Node::lowest_cell), and so all their
    /// points, are further than `radius` from `center`.
    ///
    /// A caller that looks for the best partner can shrink the ball whenever it finds a better one.
    /// Distances are rounded like those of [`Cell`](crate::Cell). Costs O(D).
    #[inline]
    pub fn restrict(&mut self, center: impl Into<Point<f64, D>>, radius: f64) {
        (self.center, self.radius) = (center.into().into(), radius);
    }

    /// The next partner, passing over each node that is not `wanted` and everything below it.
    ///
    /// `wanted` is also asked about nodes that turn out not to be partners.
    #[inline]
    pub fn next_where(
        &mut self,
        mut wanted: impl FnMut(Node<'t, D>) -> bool,
    ) -> Option<Node<'t, D>> {
        let radius = self.radius;
        self.next_within(|node| wanted(node).then_some(radius))
    }

    /// Like [`next_where`](Self::next_where), with a `radius` of its own for each node that is wanted. None
    /// may exceed that of the [restriction](Self::restrict), whose centre it shares.
    #[inline]
    pub fn next_within(
        &mut self,
        mut radius: impl FnMut(Node<'t, D>) -> Option<f64>,
    ) -> Option<Node<'t, D>> {
        let (tree, norm, center) = (self.node.tree, self.pairs.norm, self.center);
        let mut wanted = |node: Node<'t, D>| {
            // Both tests are always made, so that their reads from memory overlap.
            let radius = radius(node);
            radius.is_some() & (node.lowest_cell()).meets_ball(center, radius.unwrap_or(0.0), norm)
        };
        loop {
            let Some(run) = self.runs.last_mut() else {
                self.widen()?;
                continue;
            };
            let Some(other) = run
                .map(|index| tree.node(index))
                .find(|&other| wanted(other))
            else {
                self.runs.pop();
                continue;
            };
            match self.judge(other) {
                Verdict::Barren => {}
                Verdict::TooLarge => self.runs.push(other.child_indices()),
                Verdict::Partner => {
                    self.runs.push(other.child_indices());
                    return Some(other);
                }
            }
        }
    }

    /// Moves on to the next subtrees further out, if any are left.
    #[inline]
    fn widen(&mut self) -> Option<()> {
        let own = self.ancestor.index;
        if self
            .ancestor
            .cell()
            .surrounds_ball(&self.center, self.radius)
        {
            return None;
        }
        if self.ancestor.record.level < self.node.record.level + self.pairs.lift {
            self.ancestor = self.ancestor.parent()?;
            let siblings = self.ancestor.child_indices();
            self.runs.push(siblings.start..own);
            self.runs.push(own + 1..siblings.end);
        } else {
            let &neighbour = self
                .pairs
                .outskirts
                .around(self.node)
                .get(self.neighbours_seen)?;
            self.neighbours_seen += 1;
            if neighbour != own {
                self.runs.push(neighbour..neighbour + 1);
            }
        }
        Some(())
    }

    #[inline]
    fn judge(&self, other: Node<'t, D>) -> Verdict {
        let CandidatePairs {
            norm,
            separation,
            levels,
            ..
        } = *self.pairs;
        let (ours, theirs) = (self.node.record, other.record);
        let our_level = ours.level.min(theirs.level + levels);
        let their_level = theirs.level.min(ours.level + levels);
        if our_level < ours.lowest {
            return Verdict::Barren;
        }
        let limit = separation * (power_of_two(our_level) + power_of_two(their_level));
        // The two cells are no further apart than these corners, which often settles it.
        let between_corners = |axis: usize| (ours.corner[axis] - theirs.corner[axis]).abs();
        let too_far = norm.squared_length::<D>(between_corners) > limit * limit && {
            let our_cell = self.node.cell_at(our_level);
            let their_cell = other.cell_at(their_level.max(theirs.lowest));
            norm.squared_length::<D>(|axis| our_cell.gap(axis, &their_cell)) > limit * limit
        };
        if too_far {
            Verdict::Barren
        } else if their_level < theirs.lowest {
            Verdict::TooLarge
        } else {
            Verdict::Partner
        }
    }
}

impl<'t, const D: usize> Iterator for Candidates<'t, D> {
    type Item = Node<'t, D>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.next_where(|_| true)
    }
}

impl<const D: usize> FusedIterator for Candidates<'_, D> {}
