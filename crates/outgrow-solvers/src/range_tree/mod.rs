//! Growing cubes in near-linear time, by binary bucketing over priorities (Ahn et al., section 4).
//!
//! To settle a range of priorities: settle its first half, which becomes a *bucket*; let every cube
//! of the second half ask the bucket for its eliminator; settle the second half. Invariant: when a
//! range is entered, all cubes before it are final and have been asked by all cubes in it.
//!
//! A cube is in O(log n) buckets and asks O(log n), at O(log^(D+1) n) each. A bucket gets all its
//! queries at once, one cone after another, so only one range tree exists at any time.

mod bucket;
mod cones;
#[cfg(test)]
mod tests;

use std::ops::Range;

use outgrow_geometry::Cube;

use self::bucket::{Bucket, Query};
use self::cones::{Cone, KeyRanks};
use crate::error::{DEFAULT_MEMORY_LIMIT, check_count};
use crate::ledger::{Fate, Ledger};
use crate::{Elimination, Monitor, SolveError, Solver};

/// Range trees with a lower envelope on each canonical set, for cubes in any dimension `D` ≥ 1.
///
/// Takes O(n log^(D+2) n) time and O(n log^D n) space, whatever the spread and the rates. The time
/// has a factor of 2 · D! cones. Trees are built and queried in parallel.
///
/// This is the algorithm for growing cubes of Ahn et al., *Faster Algorithms for Growing
/// Prioritized Disks and Rectangles*.
///
/// ```
/// use outgrow_geometry::Square;
/// use outgrow_solvers::{RangeTree, Solver};
///
/// let squares = [Square::new([0.0, 0.0], 1.0)?, Square::new([6.0, 2.0], 2.0)?];
/// assert_eq!(RangeTree::new().solve(&squares)?.time(1), 2.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct RangeTree {
    scan_limit: usize,
    memory_limit: u64,
}

impl RangeTree {
    /// The solver with a scan limit of 16 and a memory limit of 4 GiB.
    pub fn new() -> Self {
        Self {
            scan_limit: 16,
            memory_limit: DEFAULT_MEMORY_LIMIT,
        }
    }

    /// Scans canonical sets of up to `limit` cubes, and buckets of up to `limit` · D!, in place of
    /// building structures for them. A limit of 0 acts as 1. The result does not depend on it.
    #[must_use]
    pub fn with_scan_limit(mut self, limit: usize) -> Self {
        self.scan_limit = limit.max(1);
        self
    }

    /// Refuses, with [`SolveError::MemoryLimit`] and before any work, an input that could need more
    /// than `bytes`. The estimate assumes that every envelope is as large as it can be.
    #[must_use]
    pub fn with_memory_limit(mut self, bytes: u64) -> Self {
        self.memory_limit = bytes;
        self
    }

    /// A smaller bucket has fewer cubes than its cones would scan between them.
    fn scans_bucket<const D: usize>(&self, len: usize) -> bool {
        len <= self.scan_limit.saturating_mul(Cone::<D>::orders())
    }

    fn bytes_needed<const D: usize>(&self, count: usize) -> u64 {
        // The ledger, the queries, and the sorts that make ranks and the result.
        const LINEAR_BYTES: usize = 4 * size_of::<Fate>();
        let mut bytes = count as u64 * LINEAR_BYTES as u64;
        if !self.scans_bucket::<D>(count / 2) {
            bytes += count as u64 * KeyRanks::bytes_per_cube(D) as u64;
            bytes = bytes.saturating_add(Bucket::<D>::max_bytes(count / 2, self.scan_limit));
        }
        bytes
    }
}

impl Default for RangeTree {
    fn default() -> Self {
        Self::new()
    }
}

impl<const D: usize> Solver<Cube<D>> for RangeTree {
    fn name(&self) -> &'static str {
        "range-tree"
    }

    fn solve_with(
        &self,
        cubes: &[Cube<D>],
        monitor: &Monitor<'_>,
    ) -> Result<Elimination, SolveError> {
        check_count(cubes.len())?;
        let needed = self.bytes_needed::<D>(cubes.len());
        if needed > self.memory_limit {
            return Err(SolveError::MemoryLimit {
                solver: Solver::<Cube<D>>::name(self),
                needed,
                limit: self.memory_limit,
                alternative: "fast",
            });
        }
        let mut run = Run {
            settings: self,
            cubes,
            monitor,
            ledger: Ledger::new(cubes)?,
            ranks: None,
        };
        run.settle(0..cubes.len())?;
        monitor.report(1.0)?;
        Ok(run.ledger.finish())
    }
}

/// One solve in progress.
struct Run<'a, const D: usize> {
    settings: &'a RangeTree,
    cubes: &'a [Cube<D>],
    monitor: &'a Monitor<'a>,
    ledger: Ledger<'a, Cube<D>>,
    /// Made for the first bucket that is too large to scan.
    ranks: Option<KeyRanks>,
}

impl<const D: usize> Run<'_, D> {
    fn settle(&mut self, range: Range<usize>) -> Result<(), SolveError> {
        let middle = range.start + range.len() / 2;
        if self.settings.scans_bucket::<D>(middle - range.start) {
            return self.scan(range);
        }
        self.settle(range.start..middle)?;
        self.ask_bucket(range.start..middle, middle..range.end)?;
        self.settle(middle..range.end)
    }

    fn scan(&mut self, range: Range<usize>) -> Result<(), SolveError> {
        for cube in range.clone() {
            if cube % 64 == 0 {
                self.monitor.report(self.fraction(cube))?;
            }
            (range.start..cube).for_each(|rival| self.ledger.offer(cube, rival));
        }
        Ok(())
    }

    fn ask_bucket(
        &mut self,
        members: Range<usize>,
        askers: Range<usize>,
    ) -> Result<(), SolveError> {
        let progress = self.fraction(askers.start);
        let ranks = self.ranks.get_or_insert_with(|| KeyRanks::new(self.cubes));
        let mut bucket = Bucket::new(
            self.cubes,
            &self.ledger,
            ranks,
            members,
            self.settings.scan_limit,
        );
        let query = |cube| Query {
            cube,
            fate: self.ledger.fate(cube),
        };
        let mut queries: Vec<_> = askers.map(query).collect();
        for cone in Cone::all() {
            self.monitor.report(progress)?;
            bucket.challenge_in_cone(cone, &mut queries);
        }
        for Query { cube, fate } in queries {
            self.ledger.record(cube, fate);
        }
        Ok(())
    }

    fn fraction(&self, settled: usize) -> f64 {
        settled as f64 / self.cubes.len() as f64
    }
}
