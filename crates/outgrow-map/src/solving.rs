//! The solver's runs that make the minzooms: one for each group.
//!
//! Groups are taken in batches of similar total size, and those of a batch are solved side by side.
//! So many tiny groups use every thread as one large group does, and progress moves evenly.

use std::ops::ControlFlow;

use outgrow_choices::{ChoiceError, Fate, Pinned};
use outgrow_solvers::{Fast, Monitor, SolveError};
use outgrow_threads as threads;

use crate::anchor::Anchor;
use crate::error::MapError;
use crate::figures::Cast;
use crate::footprint::Footprint;
use crate::groups::{Group, Groups};
use crate::labels::Labels;
use crate::lowering::Task;
use crate::measured::PAGE;
use crate::minzooms::{Detail, Minzooms, NOBODY};
use crate::zoom::RawZoom;

/// Labels in a batch of groups.
const BATCH: usize = 1 << 16;

type Progress<'a> = &'a (dyn Fn(f64) -> ControlFlow<()> + Sync);

impl Labels {
    /// Finds the zoom from which each label is shown: with the solver [`Fast`] and at its cost, or
    /// with [`outgrow_choices`] if the labels [have choices](Self::has_choices).
    ///
    /// # Errors
    ///
    /// [`MapError::Solve`] if the solver refuses that many labels.
    pub fn minzooms(&self) -> Result<Minzooms, MapError> {
        self.minzooms_with(|_| ControlFlow::Continue(()))
    }

    /// Like [`minzooms`](Self::minzooms), and tells `progress` the share of the work that is done,
    /// from any thread. It cancels the run by returning [`ControlFlow::Break`].
    ///
    /// # Errors
    ///
    /// [`MapError::Solve`] if the run is cancelled or the solver refuses that many labels.
    pub fn minzooms_with(
        &self,
        progress: impl Fn(f64) -> ControlFlow<()> + Sync,
    ) -> Result<Minzooms, MapError> {
        Ok(match &self.groups {
            None => self.solve(Group::All(self.len()), self.has_details(), &progress),
            Some(groups) => self.solve_groups(groups, &progress),
        }?)
    }

    fn solve(
        &self,
        group: Group<'_>,
        has_details: bool,
        progress: Progress<'_>,
    ) -> Result<Minzooms, SolveError> {
        let monitor = &Monitor::new().on_progress(progress);
        self.lower(
            group,
            Solve {
                labels: self,
                group,
                has_details,
                monitor,
            },
        )
    }

    fn solve_groups(
        &self,
        groups: &Groups,
        progress: Progress<'_>,
    ) -> Result<Minzooms, SolveError> {
        let (count, has_details) = (self.len(), self.has_details());
        let mut all = Minzooms {
            zooms: vec![0.0; count],
            hiders: vec![NOBODY; count],
            anchors: vec![Anchor::Center; if self.has_choices() { count } else { 0 }],
            details: vec![Detail::default(); if has_details { count } else { 0 }],
        };
        let report = |labels: f64| progress(labels / count as f64);
        let mut groups = groups
            .iter()
            .filter(|group| group.len() > 1 || self.has_choices())
            .peekable();
        let mut done = 0;
        while groups.peek().is_some() {
            let (mut batch, mut size) = (Vec::new(), 0);
            while let Some(group) = groups.next_if(|_| size < BATCH) {
                size += group.len();
                batch.push(group);
            }
            let (results, _) = threads::unzip(batch.len(), 1, |at| {
                let len = batch[at].len();
                // A batch has at most one group this large, so the reports never go backwards.
                let report_share = |share: f64| match len {
                    BATCH.. => report(done as f64 + share * len as f64),
                    _ => ControlFlow::Continue(()),
                };
                (self.solve(batch[at], has_details, &report_share), ())
            });
            for (group, result) in batch.into_iter().zip(results) {
                all.scatter(group, &result?);
            }
            done += size;
            if report(done as f64).is_break() {
                return Err(SolveError::Cancelled);
            }
        }
        if progress(1.0).is_break() {
            Err(SolveError::Cancelled)
        } else {
            Ok(all)
        }
    }
}

struct Solve<'a> {
    labels: &'a Labels,
    group: Group<'a>,
    has_details: bool,
    monitor: &'a Monitor<'a>,
}

impl Task for Solve<'_> {
    type Output = Result<Minzooms, SolveError>;

    fn on_shapes<S: Footprint>(self, shapes: &[S]) -> Self::Output {
        let (group, scale) = (self.group, self.labels.ground.zoom_scale());
        let found = Fast::new().eliminators(shapes, self.monitor)?;
        let (mut zooms, mut hiders) = (vec![0.0; shapes.len()], vec![0; shapes.len()]);
        let tasks = zooms.chunks_mut(PAGE).zip(hiders.chunks_mut(PAGE));
        threads::map(tasks.enumerate(), |(task, (zooms, hiders))| {
            let (first, mut raw) = (task * PAGE, vec![RawZoom::default(); zooms.len()]);
            scale.raw_zooms(&found.times()[first..][..raw.len()], &mut raw);
            for ((place, raw), (zoom, hider)) in
                (first..).zip(raw).zip(zooms.iter_mut().zip(hiders))
            {
                // A survivor has the zoom 0 without any test.
                let rival = found.eliminator(place).unwrap_or(place);
                *zoom = raw.rounded_up(S::TOUCH_TIME_ERROR, |whole| {
                    scale.are_clear_at(whole, [&shapes[place], &shapes[rival]])
                });
                *hider = if *zoom > 0.0 {
                    group.label(rival) as u32
                } else {
                    NOBODY
                };
            }
        });
        Ok(Minzooms {
            zooms,
            hiders,
            anchors: Vec::new(),
            details: Vec::new(),
        })
    }

    fn on_figures(self, cast: &Cast<'_>) -> Self::Output {
        let positions = match self.labels.layout.looks_ahead() {
            true => Some(self.look_ahead(cast)?),
            false => None,
        };
        let fates = cast.solve(positions.as_deref(), self.monitor)?;
        Ok(cast.minzooms(self.group, &fates, positions.as_deref(), self.has_details))
    }
}

impl Solve<'_> {
    /// It reports no share, so that those of the solve after it never go backwards.
    fn look_ahead(&self, cast: &Cast<'_>) -> Result<Vec<u8>, SolveError> {
        let heed = |_| match self.monitor.report(0.0) {
            Ok(()) => ControlFlow::Continue(()),
            Err(_) => ControlFlow::Break(()),
        };
        checked(
            cast.rules()
                .look_ahead(cast, &Monitor::new().on_progress(heed)),
        )
    }
}

impl Cast<'_> {
    /// The fates of figures that choose their own positions, or that are given `positions`.
    pub(crate) fn solve(
        &self,
        positions: Option<&[u8]>,
        monitor: &Monitor<'_>,
    ) -> Result<Vec<Fate>, SolveError> {
        checked(match positions {
            Some(positions) => self
                .rules()
                .solve_with(&Pinned::new(self, positions), monitor),
            None => self.rules().solve_with(self, monitor),
        })
    }
}

pub(crate) fn checked<T>(result: Result<T, ChoiceError>) -> Result<T, SolveError> {
    result.map_err(|error| match error {
        ChoiceError::Solve(error) => error,
        error => unreachable!("placing checks all that the solver does, but {error}"),
    })
}
