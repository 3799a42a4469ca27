//! Turns the work of several threads into one rising fraction.

use std::sync::{Mutex, PoisonError};

use crate::{Monitor, SolveError};

/// The steps that each shape goes through, and that [`Progress::advance`] counts.
pub(super) const STEPS: usize = 3;

pub(super) struct Progress<'a> {
    monitor: &'a Monitor<'a>,
    total: f64,
    /// The steps taken so far, or `None` once the solve is cancelled.
    done: Mutex<Option<u64>>,
}

impl<'a> Progress<'a> {
    pub(super) fn new(monitor: &'a Monitor<'a>, shapes: usize) -> Self {
        Self {
            monitor,
            // The final sort counts as one more step.
            total: shapes.max(1) as f64 * (STEPS + 1) as f64,
            done: Mutex::new(Some(0)),
        }
    }

    /// Counts one step for so many `shapes`.
    pub(super) fn advance(&self, shapes: usize) -> Result<(), SolveError> {
        let mut done = self.done.lock().unwrap_or_else(PoisonError::into_inner);
        let steps = done.take().ok_or(SolveError::Cancelled)? + shapes as u64;
        self.monitor.report(steps as f64 / self.total)?;
        *done = Some(steps);
        Ok(())
    }
}
