//! Lists the pairs of boxes that may meet during one slab of time.
//!
//! The ground that each box sweeps is a fixed box. A tree of those lists their overlaps, and each
//! is then tested for an overlap at one and the same time.

use std::mem::take;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use outgrow_bvh::{Findings, FixedTree, InstructionSet, LANES};
use outgrow_geometry::Bounds;
use outgrow_threads as threads;

use super::view::View;
use crate::fast::classes::Classes;
use crate::growing_box::GrowingBox;
use crate::meter::{Halt, Meter};
use crate::referee::ALLOWANCE;

/// The packets that one thread takes at a time.
const CHUNK: usize = 256;

/// The steps that a thread takes before it looks at the shared counts.
const CREDIT: usize = 1 << 12;

/// What it costs to put one box in a tree.
const STEPS_TO_BUILD: usize = 16;

/// A shape that is alive.
#[derive(Clone, Copy)]
pub(super) struct Body<const D: usize> {
    pub(super) sides: GrowingBox<D>,
    /// The index in the input.
    pub(super) shape: u32,
}

pub(super) struct Finder<'a, const D: usize> {
    pub(super) view: View<D>,
    pub(super) instruction_set: InstructionSet,
    pub(super) meter: &'a Meter,
}

impl<const D: usize> Finder<'_, D> {
    /// The pairs that may touch between `from` and `until`, each a shape above a more important one.
    /// `None` if the swept boxes overlap in more than `max_hits` pairs. Leaves the `bodies` in the
    /// order of the tree, which makes the next call quicker.
    pub(super) fn pairs(
        &self,
        bodies: &mut Vec<Body<D>>,
        [from, until]: [f64; 2],
        max_hits: usize,
    ) -> Result<Option<Vec<u64>>, Halt> {
        self.meter.charge(STEPS_TO_BUILD * bodies.len())?;
        let margin = ALLOWANCE * ALLOWANCE;
        let (from, until) = (from / margin, (until * margin).min(f64::MAX));
        let tree = self.tree(bodies, [from, until]);

        let (all_hits, packets) = (AtomicUsize::new(0), bodies.len().div_ceil(LANES));
        let chunks = threads::map((0..packets).step_by(CHUNK), |start| {
            let (mut pairs, mut hits, mut tests) = (Vec::new(), 0, 0);
            let (mut findings, last) = (Findings::default(), packets.min(start + CHUNK) - 1);
            for index in start..=last {
                tests += tree.search(index, &mut findings);
                hits += findings.hits.len();
                for hit in &findings.hits {
                    let (a, b) = (&bodies[index * LANES + hit.lane()], &bodies[hit.slot()]);
                    let (victim, rival) = (a.shape.max(b.shape), a.shape.min(b.shape));
                    // Which pairs meet cannot be foreseen, so each is written and only some stay.
                    let len = pairs.len() + usize::from(a.sides.meets(&b.sides, from, until));
                    pairs.push(u64::from(victim) << 32 | u64::from(rival));
                    pairs.truncate(len);
                }
                if hits + tests > CREDIT || index == last {
                    let (hits, tests) = (take(&mut hits), take(&mut tests));
                    self.meter.charge(hits + tests)?;
                    if all_hits.fetch_add(hits, Relaxed) + hits > max_hits {
                        break;
                    }
                }
            }
            Ok(pairs)
        });
        let chunks = chunks.into_iter().collect::<Result<Vec<_>, Halt>>()?;
        Ok((all_hits.into_inner() <= max_hits).then(|| chunks.concat()))
    }

    /// The tree of the ground that `bodies` sweep between the `times`. Puts them in its order.
    fn tree(&self, bodies: &mut Vec<Body<D>>, times: [f64; 2]) -> FixedTree<D> {
        let sweep = self.view.sweep(times);
        let swept = threads::tabulate(bodies.len(), |at| sweep(&bodies[at].sides));
        let around_center = |at: usize| {
            let half = swept[at].map(|[low, high]| (high - low) / 2.0);
            let center = swept[at].map(|[low, high]| low.midpoint(high));
            Bounds::rect(center, half.map(|half| -half), half)
        };
        let order = Classes::at_most(usize::MAX, swept.len(), &around_center).order();
        *bodies = threads::tabulate(order.len(), |place| bodies[order[place] as usize]);
        let sides = |place: usize| swept[order[place] as usize];
        FixedTree::new(order.len(), sides, self.instruction_set)
    }
}
