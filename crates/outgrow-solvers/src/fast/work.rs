//! The strategies by name, the work that each may do, and the work that each did.
//!
//! Work is counted in *steps*: a test of eight pairs of bounds, a touch time, or a visit to a node.

use std::ops::{Index, IndexMut};

/// One of the methods that [`Fast`](crate::Fast) combines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// The sweep over time.
    Sweep,
    /// Searches in trees along a Hilbert curve.
    Tree,
    /// A tree for each two classes of thin boxes.
    Forest,
    /// Short slabs of time, for boxes far off their anchors.
    Slabs,
    /// The compressed quadtree, for fat shapes.
    Quadtree,
    /// The [solver](crate::Walls) of boxes in the plane whose outlines share a point.
    Walls,
}

impl Strategy {
    /// All, in the order in which they are tried.
    pub const ALL: [Self; STRATEGIES] = [
        Self::Sweep,
        Self::Tree,
        Self::Forest,
        Self::Slabs,
        Self::Quadtree,
        Self::Walls,
    ];
}

const STRATEGIES: usize = 6;

/// The budgets by which a caller forces a choice of strategies.
#[derive(Clone, Debug, Default)]
pub(super) struct Budgets([Option<u64>; STRATEGIES]);

impl Budgets {
    /// The steps that `strategy` may take for each shape, if that was set. With 0 it is skipped.
    pub(super) fn per_shape(&self, strategy: Strategy) -> Option<u64> {
        self.0[strategy as usize]
    }

    /// The attempts that are forced on the `count` shapes that the sweep has left, with their steps.
    pub(super) fn after_the_sweep(&self, count: usize) -> impl Iterator<Item = (Strategy, u64)> {
        Strategy::ALL[1..].iter().filter_map(move |&strategy| {
            let steps = self.per_shape(strategy).filter(|&steps| steps > 0)?;
            Some((strategy, steps.saturating_mul(count as u64)))
        })
    }

    pub(super) fn set(&mut self, strategy: Strategy, steps_per_shape: u64) {
        self.0[strategy as usize] = Some(steps_per_shape);
    }
}

/// The steps that each [`Strategy`] took in one solve.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Work([u64; STRATEGIES]);

impl Work {
    /// The steps of all strategies together.
    pub fn total(&self) -> u64 {
        self.0.iter().sum()
    }
}

impl Index<Strategy> for Work {
    type Output = u64;

    fn index(&self, strategy: Strategy) -> &u64 {
        &self.0[strategy as usize]
    }
}

impl IndexMut<Strategy> for Work {
    fn index_mut(&mut self, strategy: Strategy) -> &mut u64 {
        &mut self.0[strategy as usize]
    }
}
