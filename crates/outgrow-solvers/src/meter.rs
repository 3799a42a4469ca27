//! Counts the steps of one attempt by one strategy, and ends it when they pass its budget.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::SolveError;

/// The steps that a touch time counts for. Where there are many, they tend to be ties, which are slow.
pub(crate) const CHALLENGE: usize = 5;

/// Why a strategy stopped early.
#[derive(Debug)]
pub(crate) enum Halt {
    /// It would cost too much. Another strategy goes on.
    OverBudget,
    Failed(SolveError),
}

impl Halt {
    /// The error of an attempt on an [unlimited](Meter::unlimited) meter.
    pub(crate) fn into_error(self) -> SolveError {
        match self {
            Self::Failed(error) => error,
            Self::OverBudget => unreachable!("there was no budget"),
        }
    }
}

impl From<SolveError> for Halt {
    fn from(error: SolveError) -> Self {
        Self::Failed(error)
    }
}

pub(crate) struct Meter {
    spent: AtomicU64,
    /// The part of the budget that may be spent for now.
    released: AtomicU64,
    budget: u64,
}

impl Meter {
    pub(crate) fn new(budget: u64) -> Self {
        Self {
            spent: AtomicU64::new(0),
            released: AtomicU64::new(budget),
            budget,
        }
    }

    /// A meter that only counts.
    pub(crate) fn unlimited() -> Self {
        Self::new(u64::MAX)
    }

    /// The steps that may be spent by now, counted from the start of the attempt.
    pub(crate) fn released(&self) -> u64 {
        self.released.load(Relaxed)
    }

    /// Paces a task that has the `steps` of this range: the first `part` of its `whole` may spend the
    /// root of their share. Trouble tends to show early, when giving up is cheap.
    pub(crate) fn pace(&self, steps: Range<u64>, part: usize, whole: usize) {
        let length = steps.end.saturating_sub(steps.start);
        let share = (part as f64 / whole as f64).min(1.0).sqrt();
        let held_back = (length as f64 * (1.0 - share)) as u64;
        self.released
            .store(steps.end - held_back.min(length), Relaxed);
    }

    pub(crate) fn budget(&self) -> u64 {
        self.budget
    }

    /// Counts `steps` that have been taken.
    #[inline]
    pub(crate) fn count(&self, steps: u64) {
        self.spent.fetch_add(steps, Relaxed);
    }

    /// Fails if too much has been spent. A strategy asks after O(n) steps at most on each thread,
    /// which bounds the excess.
    #[inline]
    pub(crate) fn check(&self) -> Result<(), Halt> {
        let is_within = self.spent() <= self.released();
        is_within.then_some(()).ok_or(Halt::OverBudget)
    }

    /// Counts `steps`, then checks.
    #[inline]
    pub(crate) fn charge(&self, steps: usize) -> Result<(), Halt> {
        self.count(steps as u64);
        self.check()
    }

    #[inline]
    pub(crate) fn spent(&self) -> u64 {
        self.spent.load(Relaxed)
    }
}
