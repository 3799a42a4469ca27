//! The strategies by name, the work that each may do, and the work that each did.
//!
//! Work is counted in *steps*: a test of eight pairs of bounds, a touch time, or a visit to a node.

use std::ops::{Index, IndexMut};

/// One of the methods that [`Fast`](crate::Fast) combines. For tests and benchmarks: not stable.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// The sweep over time.
    Sweep,
    /// Searches in trees along a Hilbert curve.
    Tree,
    /// The compressed quadtree, which has no budget.
    Quadtree,
}

const STRATEGIES: usize = Strategy::Quadtree as usize + 1;

/// The limits that replace the strategies' own.
#[derive(Clone, Debug, Default)]
pub(super) struct Budgets([Option<u64>; STRATEGIES]);

impl Budgets {
    /// The steps that `strategy` may take for each shape, if that was set. With 0 it is skipped.
    pub(super) fn per_shape(&self, strategy: Strategy) -> Option<u64> {
        self.0[strategy as usize]
    }

    pub(super) fn set(&mut self, strategy: Strategy, steps_per_shape: u64) {
        self.0[strategy as usize] = Some(steps_per_shape);
    }
}

/// The steps that each [`Strategy`] took in one solve. For tests and benchmarks: not stable.
#[doc(hidden)]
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
