//! Watch the shapes grow: queue every touch, and play the touches back in order of time.
//!
//! Touches at one instant are played by victim, most important first. So when a touch comes up,
//! every more important shape that vanishes at that instant is already gone, and eliminates nobody.
//! Nothing here is shared with the recurrence that the other solvers use, which makes this solver
//! their oracle.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use outgrow_geometry::{Shape, TouchTime};

use crate::elimination::NOBODY;
use crate::error::{DEFAULT_MEMORY_LIMIT, check_shapes};
use crate::{Elimination, Monitor, SolveError, Solver};

/// An event queue of all pairs, for any shape: O(n² log n) time and O(n²) space, on one thread.
#[derive(Clone, Debug)]
pub struct Simulation {
    memory_limit: u64,
}

impl Simulation {
    /// The solver with a memory limit of 4 GiB, which is about 16,000 shapes.
    pub fn new() -> Self {
        Self {
            memory_limit: DEFAULT_MEMORY_LIMIT,
        }
    }

    /// Refuses, with [`SolveError::MemoryLimit`], an input whose events need more than `bytes`.
    #[must_use]
    pub fn with_memory_limit(mut self, bytes: u64) -> Self {
        self.memory_limit = bytes;
        self
    }

    /// Room for the events of `count` shapes, if the limit allows it.
    fn allocate<E>(&self, count: usize) -> Result<Vec<E>, SolveError> {
        let pairs = count as u64 * (count as u64).saturating_sub(1) / 2;
        let needed = pairs.saturating_mul(size_of::<E>() as u64);
        // No vector can be longer, whatever the limit says.
        let limit = self.memory_limit.min(isize::MAX as u64);
        if needed > limit {
            return Err(SolveError::MemoryLimit {
                solver: "simulation",
                needed,
                limit,
                alternative: "fast",
            });
        }
        Ok(Vec::with_capacity(pairs as usize))
    }
}

impl Default for Simulation {
    fn default() -> Self {
        Self::new()
    }
}

impl<S: Shape> Solver<S> for Simulation {
    fn name(&self) -> &'static str {
        "simulation"
    }

    fn solve_with(&self, shapes: &[S], monitor: &Monitor<'_>) -> Result<Elimination, SolveError> {
        let count = shapes.len();
        check_shapes(shapes)?;
        let mut events = self.allocate(count)?;
        for (victim, shape) in (0u32..).zip(shapes) {
            monitor.report(0.1 * f64::from(victim) / count as f64)?;
            for (rival, other) in (0..victim).zip(shapes) {
                let touch = TouchTime::new(shape, other);
                if touch.value().is_finite() {
                    events.push(Reverse((touch, victim, rival)));
                }
            }
        }

        let total = events.len();
        let mut queue = BinaryHeap::from(events);
        let mut times = vec![f64::INFINITY; count];
        let mut eliminators = vec![NOBODY; count];
        let mut order = Vec::with_capacity(count);
        while let Some(Reverse((touch, victim, rival))) = queue.pop() {
            if queue.len() % (1 << 16) == 0 {
                monitor.report(1.0 - 0.9 * queue.len() as f64 / total as f64)?;
            }
            if eliminators[victim as usize] == NOBODY && eliminators[rival as usize] == NOBODY {
                times[victim as usize] = touch.value();
                eliminators[victim as usize] = rival;
                order.push(victim);
            }
        }
        order.extend((0..count as u32).filter(|&shape| eliminators[shape as usize] == NOBODY));
        monitor.report(1.0)?;
        Ok(Elimination::new(times, eliminators, order))
    }
}
