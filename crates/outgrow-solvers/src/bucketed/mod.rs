//! The bucketing algorithm of Ahn et al.
//!
//! Shapes are cut into buckets of m consecutive priorities. Within a bucket all pairs are tried.
//! Then the bucket's fates are final, and each of its shapes is a partial function on the space of
//! shapes: the touch time, where that is less than its own lifetime. Every later shape shoots a ray
//! at the lower envelope of those functions.
//!
//! The paper lets each shape query all earlier buckets. Here each bucket answers all later shapes:
//! the same n²/2m queries, but only one envelope exists at a time. A [`Ceiling`] keeps that order from
//! making rays needlessly long.

mod ceiling;
mod parameters;
mod queries;
#[cfg(test)]
mod tests;

use std::num::NonZeroUsize;

use outgrow_envelope::{EnvelopeWork, FunctionEnvelope};
use outgrow_geometry::{Bounds, Shape};

use crate::ledger::{Contact, Ledger};
use crate::{Elimination, Monitor, SolveError, Solver};
use ceiling::Ceiling;
use parameters::{MARGIN, Rival};
use queries::Queries;

/// Bucketing with vertical ray shooting in lower envelopes, for any shape, on one thread.
///
/// With buckets of m shapes it tries O(nm) pairs and makes O(n²/m) queries at a
/// [`FunctionEnvelope`], in O(n) space. As measured, a query for a disk takes O(log m) steps,
/// which gives about n^(5/3) log n in all. The proven bound is O(n² log n).
///
/// This is the algorithm of Section 3 of Ahn et al., *Faster Algorithms for Growing Prioritized
/// Disks and Rectangles*, with an adaptive subdivision in place of the structures that they cite.
///
/// ```
/// use std::num::NonZeroUsize;
///
/// use outgrow_geometry::Disk;
/// use outgrow_solvers::{Bucketed, Solver};
///
/// let disks = [Disk::new([0.0, 0.0], 1.0)?, Disk::new([2.0, 0.0], 1.0)?, Disk::new([5.0, 0.0], 1.0)?];
/// let solver = Bucketed::new().with_bucket_size(NonZeroUsize::try_from(2)?);
/// assert_eq!(solver.solve(&disks)?.times(), [f64::INFINITY, 1.0, 2.5]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Bucketed {
    bucket_size: Option<NonZeroUsize>,
}

impl Bucketed {
    /// The solver with the paper's bucket sizes.
    pub fn new() -> Self {
        Self::default()
    }

    /// Uses buckets of `size` shapes. It changes the cost, never the result.
    #[must_use]
    pub fn with_bucket_size(mut self, size: NonZeroUsize) -> Self {
        self.bucket_size = Some(size);
        self
    }

    /// The size of the buckets for `count` shapes of type `S`.
    ///
    /// Unless one was set, it is ⌊n^(1/3)⌋ for shapes of up to three
    /// [`PARAMETERS`](Shape::PARAMETERS), and ⌊n^(1/(2k−2))⌋ for k of them.
    pub fn bucket_size_for<S: Shape>(&self, count: usize) -> NonZeroUsize {
        self.bucket_size.unwrap_or_else(|| {
            let root = match S::PARAMETERS {
                ..=3 => 3,
                k => 2 * k.min(64) as u32 - 2,
            };
            let fits = |size: &usize| size.checked_pow(root).is_some_and(|power| power <= count);
            NonZeroUsize::MIN.saturating_add((2..).take_while(fits).count())
        })
    }

    /// Solves `shapes`, and returns the work of each bucket's envelope in place of the result. The
    /// last bucket needs no envelope and has no entry.
    ///
    /// # Errors
    ///
    /// As for [`solve`](Solver::solve).
    pub fn count_work<S: Shape<Bounds = Bounds<D>>, const D: usize>(
        &self,
        shapes: &[S],
    ) -> Result<Vec<EnvelopeWork>, SolveError> {
        let mut works = Vec::new();
        self.settle(shapes, &Monitor::new(), &mut |work| works.push(work))?;
        Ok(works)
    }

    fn settle<'a, S: Shape<Bounds = Bounds<D>>, const D: usize>(
        &self,
        shapes: &'a [S],
        monitor: &Monitor<'_>,
        on_bucket: &mut dyn FnMut(EnvelopeWork),
    ) -> Result<Ledger<'a, S>, SolveError> {
        let mut ledger = Ledger::new(shapes)?;
        let (count, size) = (shapes.len(), self.bucket_size_for::<S>(shapes.len()).get());
        let mut progress = Progress::new(monitor, count)?;
        let mut queries = Queries::new(shapes);
        let domain = queries.domain();
        // A shape may waste about as much as its queries cost anyway.
        let (mut ceilings, patience) = (vec![Ceiling::OPEN; count], (count / size).max(size));

        for start in (0..count).step_by(size) {
            let bucket = start..count.min(start.saturating_add(size));
            for shape in bucket.clone() {
                (start..shape).for_each(|rival| _ = offer(&mut ledger, shapes, shape, rival));
                for rival in ceilings[shape].passed_over(ledger.time(shape), start) {
                    offer(&mut ledger, shapes, shape, rival);
                }
                progress.advance(shape - start)?;
            }
            if bucket.end == count {
                break;
            }

            let rival = |i: usize| Rival::new(i, shapes[i].bounds(), ledger.fate(i).time);
            let mut envelope = FunctionEnvelope::new(bucket.clone().map(rival), &domain);
            for (shape, point) in queries.starting_at(bucket.end) {
                let (ceiling, mut close_calls) = (&mut ceilings[shape], 0);
                let shot = envelope.search(point, ceiling.at(ledger.time(shape)), |_, rival| {
                    let contact = offer(&mut ledger, shapes, shape, rival.index);
                    close_calls += u32::from(Ceiling::is_close(contact, ledger.time(shape)));
                    ceiling.at(ledger.time(shape))
                });
                ceiling.note(close_calls, ledger.time(shape), bucket.end, patience);
                shot.expect("the domain holds the point of every valid shape");
                progress.advance(size)?;
            }
            on_bucket(envelope.work());
        }
        Ok(ledger)
    }
}

impl<S: Shape<Bounds = Bounds<D>>, const D: usize> Solver<S> for Bucketed {
    fn name(&self) -> &'static str {
        "bucketed"
    }

    fn solve_with(&self, shapes: &[S], monitor: &Monitor<'_>) -> Result<Elimination, SolveError> {
        let ledger = self.settle(shapes, monitor, &mut |_| {})?;
        monitor.report(1.0)?;
        Ok(ledger.finish())
    }
}

/// Lets `rival` try to eliminate `shape`, unless the pair's cheap floor is too late for either.
/// Returns their touch time, or else that floor.
#[inline]
fn offer<S: Shape>(ledger: &mut Ledger<'_, S>, shapes: &[S], shape: usize, rival: usize) -> f64 {
    let (mut fate, end) = (ledger.fate(shape), ledger.fate(rival));
    let floor = shapes[shape].touch_time_floor(&shapes[rival]) * MARGIN;
    if floor > fate.time || floor > end.time {
        return floor;
    }
    let time = shapes[shape].touch_time(&shapes[rival]);
    if (Contact { shape, rival, time }).challenge(shapes, &mut fate, end.time, || end.eliminator) {
        ledger.record(shape, fate);
    }
    time
}

/// Reports the share of all pairs that are decided.
struct Progress<'a> {
    monitor: &'a Monitor<'a>,
    pairs: f64,
    decided: u64,
    next_report: u64,
}

impl<'a> Progress<'a> {
    const PAIRS_BETWEEN_REPORTS: u64 = 1 << 18;

    fn new(monitor: &'a Monitor<'a>, count: usize) -> Result<Self, SolveError> {
        monitor.report(0.0)?;
        Ok(Self {
            monitor,
            pairs: (count as f64).powi(2) / 2.0,
            decided: 0,
            next_report: Self::PAIRS_BETWEEN_REPORTS,
        })
    }

    #[inline]
    fn advance(&mut self, pairs: usize) -> Result<(), SolveError> {
        self.decided += pairs as u64;
        if self.decided < self.next_report {
            return Ok(());
        }
        self.next_report = self.decided + Self::PAIRS_BETWEEN_REPORTS;
        self.monitor.report(self.decided as f64 / self.pairs)
    }
}
