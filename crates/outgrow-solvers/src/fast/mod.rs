//! The default solver.
//!
//! Shapes are sorted once along a Hilbert curve, so that any subset packs into a tree in linear
//! time. The most important third, the *seniors*, are solved first, by recursion. Then the rest,
//! the *juniors*, in three steps:
//!
//! 1. [`bound`]: each junior finds the senior that would eliminate it. That is an upper bound on its
//!    time.
//! 2. [`pairs`]: juniors that touch before both their bounds are paired up. There are usually about
//!    as many pairs as juniors, and they are settled in a few parallel rounds.
//! 3. [`insertion`]: juniors for which this would cost too much are settled in priority order, each
//!    by one search among those before it. [`instants`] finishes those with many ties at time 0.
//!
//! The trees only choose which pairs to look at. Every decision is made by
//! [`Contact::challenge`](crate::ledger::Contact::challenge), and the recurrence has one solution,
//! so threads, vector widths and the limits between the steps cannot change the result.

mod bound;
mod fates;
mod insertion;
mod instants;
mod juniors;
mod pairs;
mod progress;
mod run;
mod survey;

use outgrow_bvh::{Balls, Boxes, InstructionSet};
use outgrow_geometry::{Bounds, Shape};
use outgrow_threads as threads;

use self::fates::Fates;
use self::juniors::CHUNK;
use self::progress::Progress;
use self::run::Run;
use self::survey::Survey;
use crate::error::check_count;
use crate::{Elimination, Monitor, SolveError, Solver};

/// The default solver, for any shape, on all threads and with vector instructions.
///
/// It takes O(n) space. Its time is close to O(n log n) on every input that we know, as long as
/// bounds fit their shapes and contain their anchors; the proven bound is O(n²).
#[derive(Clone, Debug, Default)]
pub struct Fast {
    instruction_set: InstructionSet,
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

    fn run<S: Shape<Bounds = Bounds<D>>, const D: usize>(
        &self,
        shapes: &[S],
        monitor: &Monitor<'_>,
    ) -> Result<Elimination, SolveError> {
        let survey = Survey::of(shapes)?;
        let run = Run {
            shapes,
            fates: Fates::new(shapes.len()),
            period: survey.period,
            instruction_set: self.instruction_set,
            progress: Progress::new(monitor, shapes.len()),
        };
        if survey.round {
            run.solve::<Balls>()?;
        } else {
            run.solve::<Boxes>()?;
        }
        let (times, eliminators) = run.fates.into_columns();
        Ok(crate::order::finish(shapes, times, eliminators))
    }
}

impl<S: Shape<Bounds = Bounds<D>>, const D: usize> Solver<S> for Fast {
    fn name(&self) -> &'static str {
        "fast"
    }

    fn solve_with(&self, shapes: &[S], monitor: &Monitor<'_>) -> Result<Elimination, SolveError> {
        check_count(shapes.len())?;
        monitor.report(0.0)?;
        let result = match shapes.len() {
            ..=CHUNK => self.run(shapes, monitor)?,
            _ => threads::in_pool(|| self.run(shapes, monitor))?,
        };
        monitor.report(1.0)?;
        Ok(result)
    }
}
