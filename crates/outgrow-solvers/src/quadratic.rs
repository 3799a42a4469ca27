//! Algorithm 1 of Ahn et al.: in priority order, try every more important shape.

use outgrow_geometry::Shape;

use crate::ledger::{Fate, Ledger};
use crate::{Elimination, Monitor, SolveError, Solver};

/// The recurrence as it stands, for any shape: O(n²) touch times and O(n) space, on one thread.
///
/// This is Algorithm 1 of Ahn et al., *Faster Algorithms for Growing Prioritized Disks and
/// Rectangles*.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Quadratic;

impl Quadratic {
    /// The solver, which has no settings.
    pub fn new() -> Self {
        Self
    }
}

impl<S: Shape> Solver<S> for Quadratic {
    fn name(&self) -> &'static str {
        "quadratic"
    }

    fn solve_with(&self, shapes: &[S], monitor: &Monitor<'_>) -> Result<Elimination, SolveError> {
        let mut ledger = Ledger::new(shapes)?;
        for shape in 0..shapes.len() {
            if shape % 64 == 0 {
                monitor.report((shape as f64 / shapes.len() as f64).powi(2))?;
            }
            let mut fate = Fate::SURVIVES;
            for rival in 0..shape {
                ledger.challenge(shape, rival, &mut fate);
            }
            ledger.record(shape, fate);
        }
        monitor.report(1.0)?;
        Ok(ledger.finish())
    }
}
