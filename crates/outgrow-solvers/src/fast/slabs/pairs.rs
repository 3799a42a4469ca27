//! Lists the pairs of boxes that may meet during one slab of time.
//!
//! The ground that each box sweeps is a fixed box. A tree of those is searched with its own leaves,
//! and each hit is then tested for an overlap at one and the same time.

use std::array::from_fn;
use std::mem::take;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use outgrow_bvh::{Boxes, Bvh, InstructionSet, LANES, Packet, Search};
use outgrow_threads as threads;

use super::view::View;
use crate::fast::classes::Classes;
use crate::fast::meter::{Halt, Meter};
use crate::growing_box::GrowingBox;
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
        let shapes = Vec::from_iter(bodies.iter().map(|body| body.shape));

        let all_hits = AtomicUsize::new(0);
        let chunks = tree.packets().chunks(CHUNK).enumerate();
        let chunks = threads::map(chunks, |(chunk, packets)| {
            let (mut pairs, mut hits, mut tests) = (Vec::new(), 0, 0);
            let last = chunk * CHUNK + packets.len() - 1;
            for (index, &(mut queries)) in (chunk * CHUNK..).zip(packets) {
                let first = index * LANES;
                let limits = from_fn(|lane| shapes.get(first + lane).copied().unwrap_or(0));
                let search = Search::all().starting_at([first as u32; LANES]);
                let search = search.ranked_below(&shapes, limits);
                tree.search_counting(&mut queries, &search, &mut tests, |found, _| {
                    hits += found.len();
                    for hit in found {
                        let (victim, rival) = (&bodies[first + hit.lane()], &bodies[hit.slot()]);
                        // Which pairs meet cannot be foreseen, so each is written and only some stay.
                        let meets = victim.sides.meets(&rival.sides, from, until);
                        let len = pairs.len() + usize::from(meets);
                        pairs.push(u64::from(victim.shape) << 32 | u64::from(rival.shape));
                        pairs.truncate(len);
                    }
                });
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
    fn tree(&self, bodies: &mut Vec<Body<D>>, times: [f64; 2]) -> Bvh<Boxes, D> {
        let sweep = self.view.sweep(times);
        let swept = threads::tabulate(bodies.len(), |at| sweep(&bodies[at].sides));
        let order = Classes::at_most(usize::MAX, swept.len(), &|at| swept[at]).order();
        *bodies = threads::tabulate(order.len(), |place| bodies[order[place] as usize]);
        let packets = threads::tabulate(order.len().div_ceil(LANES), |index| {
            let mut packet = Packet::new();
            for (lane, &at) in order[index * LANES..].iter().take(LANES).enumerate() {
                packet.set(lane, &swept[at as usize], 1.0);
            }
            packet
        });
        Bvh::with_instruction_set(packets, self.instruction_set)
    }
}
