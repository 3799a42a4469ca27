//! The count of work that all threads of a sweep share.
//!
//! The total of a finished sweep depends only on its input. So whether a sweep stays within its limit
//! does too, although the moment at which it gives up does not.

use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// The steps for listing a box in a strip, sorting it, and testing it against the next eight.
pub(crate) const ENTRY_STEPS: u64 = 4;

/// The steps for listing and sorting a pair.
pub(crate) const PAIR_STEPS: u64 = 4;

/// A sweep would take more steps than [it may](crate::Sweep::with_step_limit), or has 2³¹ boxes or
/// more.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TooMuchWork;

impl fmt::Display for TooMuchWork {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the boxes are too many or too crowded to sweep within the limit")
    }
}

impl std::error::Error for TooMuchWork {}

pub(crate) struct Budget {
    limit: u64,
    spent: AtomicU64,
}

impl Budget {
    pub(crate) fn new(limit: u64) -> Self {
        let spent = AtomicU64::new(0);
        Self { limit, spent }
    }

    /// Counts `steps`. Fails if they, or those of another thread, have passed the limit.
    pub(crate) fn spend(&self, steps: u64) -> Result<(), TooMuchWork> {
        let spent = self.spent.fetch_add(steps, Relaxed) + steps;
        (spent <= self.limit).then_some(()).ok_or(TooMuchWork)
    }

    pub(crate) fn spent(self) -> u64 {
        self.spent.into_inner()
    }
}
