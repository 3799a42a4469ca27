//! Turns the work of several threads into one rising fraction.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::{Monitor, SolveError};

/// The steps that each shape goes through, and that [`Progress::advance`] counts.
pub(super) const STEPS: usize = 3;

pub(super) struct Progress<'a> {
    monitor: &'a Monitor<'a>,
    total: f64,
    /// The steps that count so far, and the most that ever did. The lock keeps the reports in order.
    done: Mutex<(u64, u64)>,
    cancelled: AtomicBool,
}

impl<'a> Progress<'a> {
    pub(super) fn new(monitor: &'a Monitor<'a>, shapes: usize) -> Self {
        Self {
            monitor,
            // The final sort counts as one more step.
            total: shapes.max(1) as f64 * (STEPS + 1) as f64,
            done: Mutex::new((0, 0)),
            cancelled: AtomicBool::new(false),
        }
    }

    /// Counts one step for so many `shapes`.
    pub(super) fn advance(&self, shapes: usize) -> Result<(), SolveError> {
        let (done, most) = &mut *self.lock();
        *done += shapes as u64;
        *most = (*done).max(*most);
        let report = || self.monitor.report(*most as f64 / self.total);
        (self.check().and_then(|()| report())).inspect_err(|_| self.cancelled.store(true, Relaxed))
    }

    pub(super) fn done(&self) -> u64 {
        self.lock().0
    }

    /// Forgets the steps of a strategy that gave up. Reports stand still until they are made up.
    pub(super) fn resume_at(&self, done: u64) {
        self.lock().0 = done;
    }

    fn lock(&self) -> MutexGuard<'_, (u64, u64)> {
        self.done.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Fails if the solve has been cancelled.
    #[inline]
    pub(super) fn check(&self) -> Result<(), SolveError> {
        match self.cancelled.load(Relaxed) {
            true => Err(SolveError::Cancelled),
            false => Ok(()),
        }
    }
}
