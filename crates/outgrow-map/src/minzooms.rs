//! The result for a map, and the solver's runs that make it: one for each group.
//!
//! Groups are taken in batches of similar total size, and those of a batch are solved side by side.
//! So many tiny groups use every thread as one large group does, and progress moves evenly.

use std::ops::ControlFlow;

use outgrow_solvers::{Fast, Monitor, SolveError, Solver};

use crate::footprint::Footprint;
use crate::groups::{Groups, Member, gather};
use crate::threads;
use crate::zoom::ZoomScale;

/// Labels in a batch of groups.
const BATCH: usize = 1 << 16;

const NOBODY: u32 = u32::MAX;

type Progress<'a> = &'a (dyn Fn(f64) -> ControlFlow<()> + Sync);

/// The zoom from which each label is shown, and the label that hides it below that.
///
/// From its minzoom upward a label overlaps no other shown label of its group, at every fractional
/// zoom. Labels are numbered as they were given, from 0.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(
    feature = "serde",
    serde(into = "Vec<stored::Row>", try_from = "Vec<stored::Row>")
)]
pub struct Minzooms {
    zooms: Vec<f64>,
    hiders: Vec<u32>,
}

impl Minzooms {
    /// The number of labels.
    pub fn len(&self) -> usize {
        self.zooms.len()
    }

    /// Whether there are no labels.
    pub fn is_empty(&self) -> bool {
        self.zooms.is_empty()
    }

    /// The zoom from which a label is shown. It is at least 0, never below the exact value and less
    /// than 10⁻¹² above it. It is infinite for a label that overlaps a more important one on the
    /// same point.
    ///
    /// # Panics
    ///
    /// If `index` is out of range.
    #[inline]
    pub fn minzoom(&self, index: usize) -> f64 {
        self.zooms[index]
    }

    /// The more important label that this one runs into below its minzoom; `None` if that is 0.
    ///
    /// # Panics
    ///
    /// If `index` is out of range.
    #[inline]
    pub fn hidden_by(&self, index: usize) -> Option<usize> {
        (self.hiders[index] != NOBODY).then_some(self.hiders[index] as usize)
    }

    /// Every label's minzoom.
    pub fn as_slice(&self) -> &[f64] {
        &self.zooms
    }

    /// Counts the labels whose minzoom is infinite, in linear time.
    pub fn never_shown(&self) -> usize {
        self.zooms.iter().filter(|zoom| zoom.is_infinite()).count()
    }

    pub(crate) fn solve<S: Footprint>(
        shapes: &[S],
        scale: ZoomScale,
        progress: Progress<'_>,
    ) -> Result<Self, SolveError> {
        let elimination = Fast::new().solve_with(shapes, &Monitor::new().on_progress(progress))?;
        let (zooms, hiders) = threads::unzip(shapes.len(), 4096, |label| {
            let Some(hider) = elimination.eliminator(label) else {
                return (0.0, NOBODY);
            };
            let zoom = scale.minzoom(elimination.time(label), [&shapes[label], &shapes[hider]]);
            (zoom, if zoom > 0.0 { hider as u32 } else { NOBODY })
        });
        Ok(Self { zooms, hiders })
    }

    pub(crate) fn solve_groups<S: Footprint>(
        shapes: &[S],
        groups: &Groups,
        scale: ZoomScale,
        progress: Progress<'_>,
    ) -> Result<Self, SolveError> {
        let mut all = Self {
            zooms: vec![0.0; shapes.len()],
            hiders: vec![NOBODY; shapes.len()],
        };
        let report = |labels: f64| progress(labels / shapes.len() as f64);
        let mut groups = groups.iter().filter(|group| group.len() > 1).peekable();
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
                (
                    Self::solve(&gather(shapes, batch[at]), scale, &report_share),
                    (),
                )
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

    fn scatter(&mut self, group: &[Member], result: &Self) {
        for (at, member) in group.iter().enumerate() {
            self.zooms[member.label()] = result.minzoom(at);
            self.hiders[member.label()] = result
                .hidden_by(at)
                .map_or(NOBODY, |hider| group[hider].label() as u32);
        }
    }
}

#[cfg(feature = "serde")]
mod stored {
    use super::{Minzooms, NOBODY};

    /// An infinite minzoom is stored as `None`, because JSON has no infinity.
    #[derive(serde::Serialize, serde::Deserialize)]
    pub(super) struct Row {
        minzoom: Option<f64>,
        hidden_by: Option<u32>,
    }

    impl From<Minzooms> for Vec<Row> {
        fn from(Minzooms { zooms, hiders }: Minzooms) -> Self {
            let row = |(zoom, hider): (f64, u32)| Row {
                minzoom: zoom.is_finite().then_some(zoom),
                hidden_by: (hider != NOBODY).then_some(hider),
            };
            zooms.into_iter().zip(hiders).map(row).collect()
        }
    }

    impl TryFrom<Vec<Row>> for Minzooms {
        type Error = String;

        fn try_from(rows: Vec<Row>) -> Result<Self, String> {
            let checked = rows.iter().enumerate().map(|(label, row)| {
                match (row.minzoom.unwrap_or(f64::INFINITY), row.hidden_by) {
                    (0.0, None) => Ok((0.0, NOBODY)),
                    (zoom, Some(hider)) if zoom > 0.0 && (hider as usize) < label => Ok((zoom, hider)),
                    _ => Err(format!("label {label} needs minzoom 0, or a larger one and an earlier label to hide it")),
                }
            });
            let (zooms, hiders) = checked.collect::<Result<_, _>>()?;
            Ok(Self { zooms, hiders })
        }
    }
}
