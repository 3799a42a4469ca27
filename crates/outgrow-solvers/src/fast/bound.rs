//! Step 1: each junior finds the senior that would eliminate it if there were no other juniors.
//!
//! A search can be long when many seniors are almost equally far, as a ring is from its centre. Many
//! juniors can be in such a place only if they eliminate each other long before. So a search has a
//! budget, and one that runs out is repeated in step 3, when the junior's time is nearly known.

use outgrow_bvh::{Kind, LANES, Packet, Search};
use outgrow_geometry::{Bounds, Shape};

use super::juniors::{CHUNK, Juniors, Status};
use super::run::{AHEAD, ALLOWANCE, Run, Seniors, by_lane, end_at, members};
use crate::ledger::Fate;
use crate::{SolveError, threads};

/// The tests that a packet may make in a tree of `dimension` dimensions, in this step or the next.
pub(super) const fn budget(dimension: usize) -> usize {
    256 << if dimension < 8 { dimension } else { 8 }
}

impl<S: Shape<Bounds = Bounds<D>>, const D: usize> Run<'_, S> {
    /// Sets the fates of the juniors to their bounds, and returns their packets, which end then.
    pub(super) fn bound<K: Kind>(
        &self,
        seniors: &Seniors<K, D>,
        juniors: &Juniors,
    ) -> Result<Vec<Packet<K, D>>, SolveError> {
        let packets = threads::tabulate(juniors.len().div_ceil(LANES), |index| {
            let running = match index * LANES {
                first if first % CHUNK == 0 => {
                    self.progress.advance(CHUNK.min(juniors.len() - first))
                }
                _ => self.progress.check(),
            };
            running.map_or(Packet::new(), |()| {
                self.bound_packet(seniors, juniors, index)
            })
        });
        self.progress.check().map(|()| packets)
    }

    fn bound_packet<K: Kind>(
        &self,
        seniors: &Seniors<K, D>,
        juniors: &Juniors,
        index: usize,
    ) -> Packet<K, D> {
        for &shape in members(&juniors.shapes, index + AHEAD) {
            self.prefetch(shape);
        }
        let (shapes, places) = (
            members(&juniors.shapes, index),
            members(&juniors.places, index),
        );
        for &shape in seniors
            .shapes
            .iter()
            .skip(places[0] as usize + AHEAD * LANES)
            .take(LANES / 2)
        {
            self.prefetch(shape);
        }

        let mut packet = self.packet(shapes);
        let search = Search::nearest_first()
            .starting_at(by_lane(places))
            .with_budget(budget(D));
        let mut fates = [Fate::SURVIVES; LANES];
        let complete = seniors.tree.search(&mut packet, &search, |hits, packet| {
            for hit in hits {
                let (shape, fate) = (shapes[hit.lane()] as usize, &mut fates[hit.lane()]);
                let rival = seniors.shapes[hit.slot()] as usize;
                self.challenge(shape, fate, rival, &seniors.fates, hit.slot());
                packet.set_until(hit.lane(), fate.time * ALLOWANCE);
            }
        });
        for (lane, slot) in juniors.slots(index).enumerate() {
            juniors.fates.set(slot, fates[lane]);
            end_at(&mut packet, lane, fates[lane].time);
            if !complete {
                juniors.set_status(slot, Status::UNBOUNDED);
            }
        }
        packet
    }
}
