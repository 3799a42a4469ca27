//! The default solver: several strategies, each on a budget, and the last two with proven bounds.
//!
//! [`choice`] says which is tried when. The quick ones are [`sweep`], [`tree`], [`forest`] and
//! [`slabs`]. The recurrence has one solution, so no hand-over changes the result.

mod choice;
mod classes;
mod fates;
mod forest;
mod instance;
mod progress;
mod rest;
mod roster;
mod slabs;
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
/// Like introsort, it tries quick methods on a budget and finishes with one that has a proven bound,
/// that of [`CompressedQuadtree`](crate::CompressedQuadtree). Within the range of valid numbers, that
/// makes O(n log n) time and O(n) space for balls, cubes, caps and all other shapes that are not
/// thin or far off their anchors. Boxes in the plane whose outlines share a point have the bound of
/// [`Walls`](crate::Walls) too, O(n^(3/2) log n), however thin they are. Other thin shapes can take
/// quadratic time.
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

    /// Lets the sweep take only so many steps for each shape, or gives another `strategy` an attempt
    /// of that length before the usual ones. That changes the cost, and never the result.
    #[must_use]
    pub fn with_budget(mut self, strategy: Strategy, steps_per_shape: u64) -> Self {
        self.budgets.set(strategy, steps_per_shape);
        self
    }

    /// Solves, and says how many steps each strategy took.
    ///
    /// ```
    /// use outgrow_geometry::Disk;
    /// use outgrow_solvers::{Fast, Strategy};
    ///
    /// let disks = [Disk::new([0.0, 0.0], 1.0)?, Disk::new([6.0, 0.0], 2.0)?];
    /// let (result, work) = Fast::new().with_budget(Strategy::Quadtree, 100).count_work(&disks)?;
    /// assert_eq!((result.time(1), work[Strategy::Quadtree]), (2.0, work.total()));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`solve`](Solver::solve).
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
        choice::settle(&instance, &self.budgets, work)?;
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
