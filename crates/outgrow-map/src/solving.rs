//! The solver's runs that make the minzooms: one for each group.
//!
//! Groups are taken in batches of similar total size, and those of a batch are solved side by side.
//! So many tiny groups use every thread as one large group does, and progress moves evenly.

use std::ops::ControlFlow;

use outgrow_choices::{ChoiceError, Fate};
use outgrow_geometry::{OffsetDisk, Rect, Shape};
use outgrow_solvers::{Fast, Monitor, SolveError};
use outgrow_threads as threads;

use crate::error::MapError;
use crate::footprint::Footprint;
use crate::groups::{Groups, Member, gather};
use crate::labels::{Labels, Shapes, with_shapes};
use crate::minzooms::{Minzooms, NOBODY};
use crate::order::CHUNK;
use crate::symbol::{Body, Symbol};
use crate::zoom::{RawZoom, STEP, ZoomScale};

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
            None => self.solve(None, &progress),
            Some(groups) => self.solve_groups(groups, &progress),
        }?)
    }

    /// Solves one group, or all labels as one.
    fn solve(
        &self,
        group: Option<&[Member]>,
        progress: Progress<'_>,
    ) -> Result<Minzooms, SolveError> {
        let monitor = Monitor::new().on_progress(progress);
        with_shapes!(
            self,
            |shapes| solve_shapes(&gather(shapes, group), self.ground.zoom_scale(), &monitor),
            |symbols, ranges| self.solve_symbols(
                &gather(symbols, group),
                &gather(ranges, group),
                &monitor
            )
        )
    }

    fn solve_symbols(
        &self,
        symbols: &[Symbol],
        ranges: &[[f64; 2]],
        monitor: &Monitor<'_>,
    ) -> Result<Minzooms, SolveError> {
        let fates = self
            .rules()
            .solve_with(symbols, monitor)
            .map_err(|error| match error {
                ChoiceError::Solve(error) => error,
                error => unreachable!("placing checks all that the solver does, but {error}"),
            })?;
        let (zooms, anchors) = threads::unzip(symbols.len(), CHUNK, |label| {
            let fate = &fates[label];
            (
                self.zoom_of(fate, label, symbols, ranges),
                symbols[label].anchors.at(fate.alternative()),
            )
        });
        let hider = |fate: &Fate| fate.eliminator().map_or(NOBODY, |hider| hider as u32);
        Ok(Minzooms {
            zooms,
            hiders: fates.iter().map(hider).collect(),
            anchors,
        })
    }

    /// The minzoom of a symbol. A zoom that the user gave comes back as it was given.
    pub(crate) fn zoom_of(
        &self,
        fate: &Fate,
        label: usize,
        symbols: &[Symbol],
        ranges: &[[f64; 2]],
    ) -> f64 {
        let ([from, until], scale) = (ranges[label], self.ground.zoom_scale());
        let hider = match fate.eliminator() {
            _ if !fate.lives() => return f64::INFINITY,
            None => return from,
            Some(hider) => hider,
        };
        let is_clear_at = |zoom: f64| {
            self.rules()
                .cmp_end(symbols, label, fate, scale.scaled_time(zoom))
                .is_ge()
        };
        let error = match symbols[label].body {
            Body::Disk => OffsetDisk::TOUCH_TIME_ERROR,
            _ => Rect::<2>::TOUCH_TIME_ERROR,
        };
        let zoom = scale.rounded_up(fate.time(), error, is_clear_at);
        let limits = [
            ranges[hider][1],
            self.layout.show_all().unwrap_or(f64::INFINITY),
        ];
        let given = limits.into_iter().filter(|&limit| {
            limit < zoom + STEP && (limit > zoom - 3.0 * STEP) && is_clear_at(limit)
        });
        // Rounding must neither empty a range nor give a hidden label the zoom 0.
        let zoom = given.reduce(f64::min).unwrap_or(zoom);
        zoom.max(from.next_up()).min(until.next_down())
    }

    fn solve_groups(
        &self,
        groups: &Groups,
        progress: Progress<'_>,
    ) -> Result<Minzooms, SolveError> {
        let count = self.len();
        let mut all = Minzooms {
            zooms: vec![0.0; count],
            hiders: vec![NOBODY; count],
            anchors: vec![self.layout.anchor(); if self.has_choices() { count } else { 0 }],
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
                (self.solve(Some(batch[at]), &report_share), ())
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

fn solve_shapes<S: Footprint>(
    shapes: &[S],
    scale: ZoomScale,
    monitor: &Monitor<'_>,
) -> Result<Minzooms, SolveError> {
    let found = Fast::new().eliminators(shapes, monitor)?;
    let (mut zooms, mut hiders) = (vec![0.0; shapes.len()], vec![0; shapes.len()]);
    let tasks = zooms.chunks_mut(CHUNK).zip(hiders.chunks_mut(CHUNK));
    threads::map(tasks.enumerate(), |(task, (zooms, hiders))| {
        let (first, mut raw) = (task * CHUNK, vec![RawZoom::default(); zooms.len()]);
        scale.raw_zooms(&found.times()[first..][..raw.len()], &mut raw);
        for ((label, raw), (zoom, hider)) in (first..).zip(raw).zip(zooms.iter_mut().zip(hiders)) {
            // A survivor has the zoom 0 without any test.
            let rival = found.eliminator(label).unwrap_or(label);
            *zoom = raw.rounded_up(S::TOUCH_TIME_ERROR, |whole| {
                scale.are_clear_at(whole, [&shapes[label], &shapes[rival]])
            });
            *hider = if *zoom > 0.0 { rival as u32 } else { NOBODY };
        }
    });
    Ok(Minzooms {
        zooms,
        hiders,
        anchors: Vec::new(),
    })
}
