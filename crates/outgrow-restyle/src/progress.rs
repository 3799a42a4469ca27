//! Telling the caller how far a run has come, and stopping if it asks.

use std::ops::ControlFlow;

use outgrow_job::Stage;

use crate::error::{Error, ErrorKind};

pub(crate) type Watcher<'w> = &'w (dyn Fn(Stage) -> ControlFlow<()> + Sync);

#[derive(Clone, Copy, Default)]
pub(crate) struct Progress<'w>(pub(crate) Option<Watcher<'w>>);

impl Progress<'_> {
    pub(crate) fn reach(self, stage: Stage) -> Result<(), Error> {
        match self.0.is_some_and(|watcher| watcher(stage).is_break()) {
            true => Err(Error::new(ErrorKind::Cancelled, "the run was cancelled")),
            false => Ok(()),
        }
    }

    /// Gives a chance to stop during the work before the solving.
    pub(crate) fn poll(self) -> Result<(), Error> {
        self.reach(Stage::Solving(0.0))
    }
}

impl std::fmt::Debug for Progress<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Progress").finish_non_exhaustive()
    }
}
