//! The default solver. It skips the pairs that a lower bound on their touch time rules out.

use outgrow_geometry::{Bounds, Shape};

use crate::ledger::{Fate, Ledger};
use crate::{Elimination, Monitor, SolveError, Solver};

/// The default solver, for any shape.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Fast;

impl Fast {
    /// The solver with default settings.
    pub fn new() -> Self {
        Self
    }
}

impl<S: Shape<Bounds = Bounds<D>>, const D: usize> Solver<S> for Fast {
    fn name(&self) -> &'static str {
        "fast"
    }

    fn solve_with(&self, shapes: &[S], monitor: &Monitor<'_>) -> Result<Elimination, SolveError> {
        let mut ledger = Ledger::new(shapes)?;
        for (shape, this) in shapes.iter().enumerate() {
            monitor.report(shape as f64 / shapes.len() as f64)?;
            let mut fate = Fate::SURVIVES;
            for (rival, other) in shapes[..shape].iter().enumerate() {
                if this.touch_time_floor(other) * (1.0 - 1e-8) <= fate.time {
                    ledger.challenge(shape, rival, &mut fate);
                }
            }
            ledger.record(shape, fate);
        }
        Ok(ledger.finish())
    }
}
