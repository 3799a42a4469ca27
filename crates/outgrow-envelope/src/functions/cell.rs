//! One cell of the subdivision: the functions that may matter in it, and what its queries cost.
//!
//! Invariant: `candidates` holds every function whose floor over the cell is not infinite, lowest
//! floor first. So a query can stop at the first floor above its best value.

use super::{Interval, PartialFunction};

/// A query may evaluate this many functions before it counts against its cell.
pub(super) const ALLOWANCE: usize = 2;

/// How many costly queries a cell remembers, to choose its split by.
const SAMPLES: usize = 9;

#[derive(Clone, Copy, Debug)]
pub(super) struct Candidate {
    pub(super) floor: f64,
    pub(super) function: usize,
}

impl Candidate {
    /// Those of `candidates` that may be defined in `bounds`, with their floors there.
    pub(super) fn within(
        candidates: &[Self],
        functions: &[impl PartialFunction],
        bounds: &[Interval],
    ) -> Vec<Self> {
        // A floor over a larger cell still holds, and stands in for a NaN.
        let narrowed = |candidate: &Self| Self {
            floor: (candidate.floor).max(functions[candidate.function].floor(bounds)),
            ..*candidate
        };
        let all = candidates.iter().map(narrowed);
        all.filter(|next| next.floor < f64::INFINITY).collect()
    }
}

/// A query that evaluated more functions than its allowance.
#[derive(Clone, Debug)]
pub(super) struct Sample {
    pub(super) point: Box<[f64]>,
    /// The height at which its ray stopped.
    pub(super) height: f64,
}

#[derive(Clone, Debug)]
pub(super) struct Cell {
    pub(super) candidates: Vec<Candidate>,
    pub(super) samples: Vec<Sample>,
    /// Evaluations beyond the allowance.
    pub(super) waste: usize,
}

impl Cell {
    pub(super) fn new(mut candidates: Vec<Candidate>) -> Self {
        candidates.sort_by(|a, b| a.floor.total_cmp(&b.floor));
        candidates.shrink_to_fit();
        Self {
            candidates,
            samples: Vec::new(),
            waste: 0,
        }
    }

    /// Starts from some of the `samples` of the cell that was split, so fewer queries must suffer
    /// before the next split.
    pub(super) fn inheriting<'a>(mut self, samples: impl Iterator<Item = &'a Sample>) -> Self {
        self.samples.extend(samples.take(2 * SAMPLES / 3).cloned());
        self
    }

    /// Notes a costly query. Returns whether such queries have now paid for a split, which takes
    /// two floors for each candidate on each of `axes` axes.
    pub(super) fn charge(
        &mut self,
        point: &[f64],
        height: f64,
        evaluations: usize,
        axes: usize,
    ) -> bool {
        self.waste += evaluations - ALLOWANCE;
        if self.samples.len() < SAMPLES {
            let point = point.into();
            self.samples.push(Sample { point, height });
        }
        self.samples.len() == SAMPLES && self.waste >= 2 * axes * self.candidates.len()
    }
}
