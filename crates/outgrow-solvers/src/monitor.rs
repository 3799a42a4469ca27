//! Progress reports and cancellation.

use std::fmt;
use std::ops::ControlFlow;

use crate::SolveError;

type Callback<'a> = Box<dyn Fn(f64) -> ControlFlow<()> + Send + Sync + 'a>;

/// Watches a solve, and can cancel it.
///
/// ```
/// use std::ops::ControlFlow;
///
/// use outgrow_geometry::Disk;
/// use outgrow_solvers::{Fast, Monitor, SolveError, Solver};
///
/// let monitor = Monitor::new().on_progress(|_| ControlFlow::Break(()));
/// let result = Fast::new().solve_with(&[Disk::new([0.0, 0.0], 1.0)?], &monitor);
/// assert_eq!(result, Err(SolveError::Cancelled));
/// # Ok::<(), outgrow_geometry::ShapeError>(())
/// ```
#[derive(Default)]
pub struct Monitor<'a> {
    callback: Option<Callback<'a>>,
}

impl<'a> Monitor<'a> {
    /// A monitor that does nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Calls `callback` from time to time with an estimate of the fraction done, which rises from 0
    /// to 1. Returning [`ControlFlow::Break`] cancels the solve.
    #[must_use]
    pub fn on_progress(
        mut self,
        callback: impl Fn(f64) -> ControlFlow<()> + Send + Sync + 'a,
    ) -> Self {
        self.callback = Some(Box::new(callback));
        self
    }

    /// Reports that `fraction` of the work is done. For use by solvers.
    ///
    /// # Errors
    ///
    /// [`SolveError::Cancelled`] if the callback asks to stop.
    pub fn report(&self, fraction: f64) -> Result<(), SolveError> {
        match &self.callback {
            Some(callback) if callback(fraction).is_break() => Err(SolveError::Cancelled),
            _ => Ok(()),
        }
    }
}

impl fmt::Debug for Monitor<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Monitor").finish_non_exhaustive()
    }
}
