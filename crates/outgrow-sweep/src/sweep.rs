//! The two parallel passes of a sweep: over the boxes to list them by strip, and over the strips to
//! find the pairs. How the work is cut into tasks depends only on the input, and so does the result.

use std::ops::Range;

use outgrow_threads as threads;
use prefetch_index::prefetch_index;

use crate::bins::Bins;
use crate::budget::{Budget, TooMuchWork};
use crate::extent::{Extent, Source};
use crate::grid::Grid;
use crate::lanes::{Lanes, Scalar};
use crate::overlaps::{Overlaps, Pair, Parts};
use crate::scan::scan;
use crate::strip::Strip;
use crate::strips::{CONTINUED, Entry, Input};

/// The most tasks in a pass. The next pass reads a piece of what each wrote, and short pieces are slow.
const TASKS: usize = 64;

/// Fewer boxes than this are not worth a task.
const MIN_TASK_LEN: usize = 8192;

/// The settings of a search for overlapping boxes.
///
/// ```
/// use outgrow_sweep::{Extent, Pair, Sweep};
///
/// // Two islands on either side of the antimeridian.
/// let islands = [
///     Extent { min: [177.0, -19.0], max: [181.0, -16.0] },
///     Extent { min: [-179.5, -18.0], max: [-178.0, -17.0] },
/// ];
/// let overlaps = Sweep::new().with_period(360.0).overlaps(2, |index| islands[index])?;
/// assert_eq!(overlaps.pairs().next(), Some(Pair { earlier: 0, later: 1 }));
/// # Ok::<(), outgrow_sweep::TooMuchWork>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Sweep {
    period: Option<f64>,
    step_limit: u64,
    vectors: bool,
}

impl Default for Sweep {
    fn default() -> Self {
        Self {
            period: None,
            step_limit: u64::MAX,
            vectors: true,
        }
    }
}

impl Sweep {
    /// A sweep of the plane, with no limit.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes `x` and `x + period` the same place. Each box must have a point within half a period of
    /// x = 0. A pair of which a box reaches that far may be listed more than once.
    pub fn with_period(mut self, period: f64) -> Self {
        self.period = Some(period);
        self
    }

    /// Gives up after so many steps. A step is a test of one box against eight. A box counts as four
    /// in each strip that it meets, and so does a pair. Time and memory are linear in the steps.
    pub fn with_step_limit(mut self, steps: u64) -> Self {
        self.step_limit = steps;
        self
    }

    /// Whether to use the processor's vector instructions, as by default, and as WebAssembly that is
    /// built with them always does. The result is the same.
    pub fn with_vectors(mut self, vectors: bool) -> Self {
        self.vectors = vectors;
        self
    }

    /// Lists every overlapping pair among the boxes `extent(0)` to `extent(count - 1)`, and perhaps
    /// some other pairs. `extent` is called on several threads, and may be called twice for a box.
    ///
    /// # Errors
    ///
    /// If that takes more steps than the limit.
    pub fn overlaps(
        &self,
        count: usize,
        extent: impl Fn(usize) -> Extent + Sync,
    ) -> Result<Overlaps, TooMuchWork> {
        self.overlaps_in_blocks(count, &|first, block| {
            (first..).zip(block).for_each(|(at, it)| *it = extent(at));
        })
    }

    /// Like [`overlaps`](Self::overlaps), for a caller who is quicker with many boxes at once:
    /// `fill(first, block)` writes the boxes from index `first` on, as many as `block` holds.
    ///
    /// # Errors
    ///
    /// As for `overlaps`.
    pub fn overlaps_in_blocks(
        &self,
        count: usize,
        fill: &(dyn Fn(usize, &mut [Extent]) + Sync),
    ) -> Result<Overlaps, TooMuchWork> {
        if count >= CONTINUED as usize {
            return Err(TooMuchWork);
        }
        if count < 2 {
            return Ok(Overlaps {
                parts: Parts::new(count),
                found: Vec::new(),
                steps: 0,
            });
        }
        // A module that uses SIMD128 loads only where that works, and would only grow by the other code.
        if self.vectors || cfg!(target_feature = "simd128") {
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            if let Some(avx2) = fearless_simd::Level::new().as_avx2() {
                return self.run(avx2, count, fill);
            }
            #[cfg(target_arch = "aarch64")]
            if let Some(neon) = fearless_simd::Level::new().as_neon() {
                return self.run(neon, count, fill);
            }
            #[cfg(target_feature = "simd128")]
            if let Some(simd128) = fearless_simd::Level::new().as_wasm_simd128() {
                return self.run(simd128, count, fill);
            }
        }
        self.run(Scalar, count, fill)
    }

    fn run(
        &self,
        lanes: impl Lanes,
        count: usize,
        source: Source<'_>,
    ) -> Result<Overlaps, TooMuchWork> {
        let input = Input {
            source,
            grid: Grid::fit(count, source),
            period: self.period,
        };
        let (budget, parts) = (Budget::new(self.step_limit), Parts::new(count));
        let task_len = count.div_ceil(TASKS).max(MIN_TASK_LEN);

        let lists = threads::map((0..count).step_by(task_len), |first| {
            lanes.vectorize(
                #[inline(always)]
                || input.list(first..count.min(first + task_len), &budget),
            )
        });
        let lists = lists.into_iter().collect::<Result<Vec<_>, _>>()?;

        // The pairs crowd in some strips, so shorter tasks keep the threads more evenly busy.
        let run_len = count.div_ceil(TASKS).max(MIN_TASK_LEN / 2);
        let run_len = if lists.len() > 1 { run_len } else { task_len };
        let found = threads::map(runs(&lists, input.grid.strips, run_len), |strips| {
            let pairs = lanes.vectorize(
                #[inline(always)]
                || pairs_in(lanes, strips, &lists, run_len.min(count), &budget),
            );
            Ok(parts.sort(&pairs?))
        });
        Ok(Overlaps {
            parts,
            found: found.into_iter().collect::<Result<_, _>>()?,
            steps: budget.spent(),
        })
    }
}

/// Cuts the strips into runs of about `len` entries.
fn runs(lists: &[Bins<Entry>], strips: usize, len: usize) -> Vec<Range<usize>> {
    let mut ends = vec![0; strips];
    for list in lists {
        (ends.iter_mut().zip(&list.ends)).for_each(|(total, end)| *total += end);
    }
    let mut runs = Vec::new();
    let (mut first, mut done) = (0, 0);
    for (strip, end) in ends.into_iter().enumerate() {
        if end - done >= len || strip + 1 == strips {
            runs.push(first..strip + 1);
            (first, done) = (strip + 1, end);
        }
    }
    runs
}

#[inline(always)]
fn pairs_in(
    lanes: impl Lanes,
    strips: Range<usize>,
    lists: &[Bins<Entry>],
    expected: usize,
    budget: &Budget,
) -> Result<Vec<Pair>, TooMuchWork> {
    let mut pairs = Vec::with_capacity(2 * expected);
    let (mut entries, mut sorted) = (Vec::new(), Strip::default());
    budget.spend(0)?;
    for strip in strips {
        entries.clear();
        for list in lists {
            entries.extend_from_slice(list.bin(strip));
            // The processor does not follow so many lists at once by itself.
            prefetch_index(&list.items, list.ends[strip] + 4);
        }
        if entries.len() > 1 {
            sorted.sort(&entries);
            scan(lanes, &sorted, &mut pairs, budget)?;
        }
    }
    Ok(pairs)
}
