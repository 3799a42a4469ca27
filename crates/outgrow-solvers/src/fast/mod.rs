//! The default solver.

mod fates;
mod instance;
mod progress;
mod rest;
mod roster;
mod survey;
mod tree;
mod work;

use outgrow_bvh::InstructionSet;
use outgrow_geometry::{Bounds, Shape};
use outgrow_threads as threads;

use self::instance::Instance;
use self::work::Budgets;
pub use self::work::{Strategy, Work};
use crate::error::check_count;
use crate::{Elimination, Monitor, SolveError, Solver};

/// Up to this many shapes are solved on the calling thread.
const CHUNK: usize = 1024;

/// The default solver, for any shape, on all threads and with vector instructions.
///
/// It takes O(n) space. Its time is close to O(n log n) on every input that we know, as long as
/// bounds fit their shapes and contain their anchors; the proven bound is O(n²).
#[derive(Clone, Debug, Default)]
pub struct Fast {
    instruction_set: InstructionSet,
    budgets: Budgets,
}

impl Fast {
    /// The solver with the widest vector instructions that the processor has.
    pub fn new() -> Self {
        Self::default()
    }

    /// Uses other vector instructions, to compare their speed. The result is the same.
    #[doc(hidden)]
    #[must_use]
    pub fn with_instruction_set(mut self, set: InstructionSet) -> Self {
        self.instruction_set = set;
        self
    }

    /// Lets `strategy` take only so many steps for each shape. For tests: not stable.
    #[doc(hidden)]
    #[must_use]
    pub fn with_budget(mut self, strategy: Strategy, steps_per_shape: u64) -> Self {
        self.budgets.set(strategy, steps_per_shape);
        self
    }

    /// Solves, and says how many steps each strategy took. For tests: not stable.
    #[doc(hidden)]
    pub fn count_work<S: Shape<Bounds = Bounds<D>>, const D: usize>(
        &self,
        shapes: &[S],
    ) -> Result<(Elimination, Work), SolveError> {
        check_count(shapes.len())?;
        self.run(shapes, &Monitor::new())
    }

    fn run<S: Shape<Bounds = Bounds<D>>, const D: usize>(
        &self,
        shapes: &[S],
        monitor: &Monitor<'_>,
    ) -> Result<(Elimination, Work), SolveError> {
        let instance = Instance::new(shapes, self.instruction_set, monitor)?;
        let mut work = Work::default();
        let alive = (0..shapes.len() as u32).collect();
        rest::settle(&instance, alive, &self.budgets, &mut work)?;
        let (times, eliminators) = instance.into_columns();
        Ok((crate::order::finish(shapes, times, eliminators), work))
    }
}

impl<S: Shape<Bounds = Bounds<D>>, const D: usize> Solver<S> for Fast {
    fn name(&self) -> &'static str {
        "fast"
    }

    fn solve_with(&self, shapes: &[S], monitor: &Monitor<'_>) -> Result<Elimination, SolveError> {
        check_count(shapes.len())?;
        monitor.report(0.0)?;
        let (result, _) = match shapes.len() {
            ..=CHUNK => self.run(shapes, monitor)?,
            _ => threads::in_pool(|| self.run(shapes, monitor))?,
        };
        monitor.report(1.0)?;
        Ok(result)
    }
}
