//! Where to cut a cell in two.
//!
//! Every axis is tried at the median of the cell's costly queries, and the cut that would have
//! spared them the most evaluations wins. Medians need no common scale between the axes, and follow
//! clusters of any size. Trying an axis takes two floors for each candidate.

use super::cell::{Candidate, Cell, Sample};
use super::{Interval, PartialFunction};

/// The points whose coordinate on `axis` is at most `at` are below the plane, the others above.
#[derive(Clone, Copy, Debug)]
pub(super) struct Plane {
    pub(super) axis: usize,
    pub(super) at: f64,
}

impl Plane {
    /// 0 for below, 1 for above.
    #[inline]
    pub(super) fn side(self, point: &[f64]) -> usize {
        usize::from(point[self.axis] > self.at)
    }

    /// Cuts `bounds` down to one side.
    pub(super) fn clip(self, bounds: &mut [Interval], side: usize) {
        match side {
            0 => bounds[self.axis].high = self.at,
            _ => bounds[self.axis].low = self.at.next_up(),
        }
    }

    /// A plane near the median of `samples` that leaves some of `extent` on both sides.
    fn through(samples: &[Sample], axis: usize, extent: Interval) -> Self {
        let mut coordinates: Vec<_> = samples.iter().map(|sample| sample.point[axis]).collect();
        coordinates.sort_by(f64::total_cmp);
        let lower_half = &coordinates[..=coordinates.len() / 2];
        let at = lower_half.iter().copied().rfind(|&x| x < extent.high);
        Self {
            axis,
            at: at.unwrap_or(extent.high.next_down()),
        }
    }
}

/// A plane, and the candidates below and above it.
pub(super) struct Split {
    pub(super) plane: Plane,
    pub(super) halves: [Vec<Candidate>; 2],
}

/// The axes on which `bounds` holds more than one number.
pub(super) fn open_axes(bounds: &[Interval]) -> impl Iterator<Item = usize> {
    (0..bounds.len()).filter(|&axis| bounds[axis].low < bounds[axis].high)
}

/// The best split of `cell`, or `None` if its `bounds` are a single point.
pub(super) fn best_split(
    cell: &Cell,
    functions: &[impl PartialFunction],
    bounds: &[Interval],
    depth: usize,
) -> Option<Split> {
    let split_on = |axis: usize| {
        let plane = Plane::through(&cell.samples, axis, bounds[axis]);
        let halves = [0, 1].map(|side| {
            let mut half = bounds.to_vec();
            plane.clip(&mut half, side);
            Candidate::within(&cell.candidates, functions, &half)
        });
        Split { plane, halves }
    };
    let cost = |split: &Split| -> usize {
        let half = |sample: &Sample| &split.halves[split.plane.side(&sample.point)];
        let costs = cell.samples.iter().map(|s| evaluations(half(s), s));
        costs.sum()
    };
    let mut splits: Vec<_> = open_axes(bounds).map(split_on).collect();
    let (least, best) = splits.iter().map(cost).zip(0..).min()?;

    // Sometimes only cuts on several axes together gain anything. Then the axes take turns.
    let before = (cell.samples.iter()).map(|sample| evaluations(&cell.candidates, sample));
    let gains = 8 * least < 7 * before.sum::<usize>();
    Some(splits.swap_remove(if gains { best } else { depth % splits.len() }))
}

/// How many of `candidates` the query of `sample` cannot rule out.
fn evaluations(candidates: &[Candidate], sample: &Sample) -> usize {
    let in_reach = |candidate: &&Candidate| candidate.floor <= sample.height;
    candidates.iter().filter(in_reach).count()
}
