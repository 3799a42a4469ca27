//! The default solver.

mod fates;
mod instance;
mod progress;
mod rest;
mod roster;
mod survey;
mod sweep;
mod tree;
mod work;

use outgrow_bvh::InstructionSet;
use outgrow_geometry::{Bounds, Shape};
use outgrow_threads as threads;

use self::instance::Instance;
use self::work::Budgets;
pub use self::work::{Strategy, Work};
use crate::error::check_count;
use crate::{Elimination, Eliminators, Monitor, SolveError, Solver};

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

    /// Like [`solve_with`](Solver::solve_with), but saves the time and memory of sorting the order.
    ///
    /// ```
    /// use outgrow_geometry::Disk;
    /// use outgrow_solvers::{Fast, Monitor};
    ///
    /// let disks = [Disk::new([0.0, 0.0], 1.0)?, Disk::new([6.0, 0.0], 2.0)?];
    /// let result = Fast::new().eliminators(&disks, &Monitor::new())?;
    /// assert_eq!((result.time(1), result.eliminator(1)), (2.0, Some(0)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for `solve_with`.
    pub fn eliminators<S: Shape<Bounds = Bounds<D>>, const D: usize>(
        &self,
        shapes: &[S],
        monitor: &Monitor<'_>,
    ) -> Result<Eliminators, SolveError> {
        watched(shapes.len(), monitor, || {
            self.settle(shapes, monitor, &mut Work::default())
        })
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
        let mut work = Work::default();
        let settled = self.settle(shapes, &Monitor::new(), &mut work)?;
        Ok((ordered(shapes, settled), work))
    }

    fn settle<S: Shape<Bounds = Bounds<D>>, const D: usize>(
        &self,
        shapes: &[S],
        monitor: &Monitor<'_>,
        work: &mut Work,
    ) -> Result<Eliminators, SolveError> {
        let instance = Instance::new(shapes, self.instruction_set, monitor)?;
        let alive = sweep::thin_out(&instance, &self.budgets, work)?;
        rest::settle(&instance, alive, &self.budgets, work)?;
        let (times, eliminators) = instance.into_columns();
        Ok(Eliminators { times, eliminators })
    }
}

impl<S: Shape<Bounds = Bounds<D>>, const D: usize> Solver<S> for Fast {
    fn name(&self) -> &'static str {
        "fast"
    }

    fn solve_with(&self, shapes: &[S], monitor: &Monitor<'_>) -> Result<Elimination, SolveError> {
        watched(shapes.len(), monitor, || {
            let settled = self.settle(shapes, monitor, &mut Work::default())?;
            Ok(ordered(shapes, settled))
        })
    }
}

fn ordered<S: Shape>(shapes: &[S], settled: Eliminators) -> Elimination {
    crate::order::finish(shapes, settled.times, settled.eliminators)
}

/// Runs `solve` for `count` shapes between the first and the last report, and in the pool if it pays.
fn watched<R: Send>(
    count: usize,
    monitor: &Monitor<'_>,
    solve: impl FnOnce() -> Result<R, SolveError> + Send,
) -> Result<R, SolveError> {
    check_count(count)?;
    monitor.report(0.0)?;
    let result = match count {
        ..=CHUNK => solve()?,
        _ => threads::in_pool(solve)?,
    };
    monitor.report(1.0)?;
    Ok(result)
}
