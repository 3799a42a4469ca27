//! Step 1: each junior finds the senior that would eliminate it if there were no other juniors.
//!
//! A search can be long when many seniors are almost equally far, as a ring is from its centre. Juniors
//! in such a place often eliminate each other long before. So a search has a limit, which makes this
//! step linear, and one that reaches it is repeated in step 3, with the time that is known by then.

use outgrow_bvh::{Kind, LANES, Packet, Search};
use outgrow_geometry::{Bounds, Shape};
use outgrow_threads as threads;

use super::juniors::{CHUNK, Juniors, Status};
use super::run::{AHEAD, Run, Seniors, by_lane, members};
use crate::ledger::Fate;
use crate::meter::{CHALLENGE, Halt};

/// How far along the curve seniors are loaded ahead. Most eliminators lie within that distance.
const SENIORS_AHEAD: usize = 128;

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
    ) -> Result<Vec<Packet<K, D>>, Halt> {
        let suspects = self.suspects(seniors, juniors);
        let (packets, steps) = threads::unzip(juniors.len().div_ceil(LANES), 128, |index| {
            let running = match index * LANES {
                first if first % CHUNK == 0 => {
                    self.progress.advance(CHUNK.min(juniors.len() - first))
                }
                _ => self.progress.check(),
            };
            if running.is_err() || self.meter.check().is_err() {
                return (Packet::new(), 0);
            }
            let (packet, steps) = self.bound_packet(seniors, juniors, index, &suspects);
            // Only long searches are counted at once, or the threads would fight over the meter.
            if steps < budget(D) / 4 {
                return (packet, steps);
            }
            self.meter.count(steps as u64);
            (packet, 0)
        });
        self.progress.check()?;
        self.meter.charge(steps.into_iter().sum()).map(|()| packets)
    }

    /// Returns the packet, and the steps taken.
    #[inline]
    fn bound_packet<K: Kind>(
        &self,
        seniors: &Seniors<K, D>,
        juniors: &Juniors,
        index: usize,
        suspects: &[usize],
    ) -> (Packet<K, D>, usize) {
        self.prefetch_beyond(seniors, juniors, index);
        let shapes = members(&juniors.shapes, index);
        // Long searches come in runs. If the first of 16 packets is given up, the rest get less time.
        let leader = index - index % 16;
        let is_in_run = juniors.status(leader * LANES) == Status::UNBOUNDED;
        let limit = budget(D) / if is_in_run { 8 } else { 1 };
        // A wall of ties costs few tests, but a touch time for each of its shapes. A lone packet may pay
        // that, since many juniors can come to wait for one that is given up.
        let is_lone = index != leader && !is_in_run;
        let max_challenges = if is_lone {
            usize::MAX
        } else {
            limit / CHALLENGE
        };
        let mut packet = self.packet(shapes);
        let search = Search::nearest_first()
            .starting_at(by_lane(members(&juniors.places, index)))
            .with_budget(limit);
        let (mut fates, mut tests, mut challenges) = ([Fate::SURVIVES; LANES], 0, 0);
        for &slot in suspects {
            for (lane, (&shape, fate)) in shapes.iter().zip(&mut fates).enumerate() {
                let rival = seniors.shapes[slot] as usize;
                self.challenge(shape as usize, fate, rival, &seniors.fates, slot);
                packet.set_until(lane, fate.time * Self::ALLOWANCE);
            }
        }
        let complete =
            (seniors.tree).search_counting(&mut packet, &search, &mut tests, |hits, packet| {
                challenges += hits.len();
                for hit in hits {
                    seniors.fates.prefetch(hit.slot());
                    self.prefetch(seniors.shapes[hit.slot()]);
                }
                for hit in hits {
                    let (shape, fate) = (shapes[hit.lane()] as usize, &mut fates[hit.lane()]);
                    let rival = seniors.shapes[hit.slot()] as usize;
                    self.challenge(shape, fate, rival, &seniors.fates, hit.slot());
                    packet.set_until(hit.lane(), fate.time * Self::ALLOWANCE);
                }
                if challenges > max_challenges {
                    (0..LANES).for_each(|lane| packet.retire(lane));
                }
            });
        for (lane, slot) in juniors.slots(index).enumerate() {
            juniors.fates.set(slot, fates[lane]);
            Self::end_at(&mut packet, lane, fates[lane].time);
            if !complete || challenges > max_challenges {
                juniors.set_status(slot, Status::UNBOUNDED);
            }
        }
        (
            packet,
            tests + CHALLENGE * challenges + LANES * suspects.len(),
        )
    }

    /// Starts loading the juniors and seniors that the packets after `index` will need.
    fn prefetch_beyond<K: Kind>(&self, seniors: &Seniors<K, D>, juniors: &Juniors, index: usize) {
        let ahead = |packet| {
            let place = juniors.places.get(packet * LANES);
            place.map_or(0, |&place| place as usize + SENIORS_AHEAD)
        };
        seniors.fates.prefetch(ahead(index));
        let coming = seniors.shapes.get(ahead(index)..ahead(index + 1));
        let coming = coming.unwrap_or_default().iter().take(2 * LANES);
        for &shape in members(&juniors.shapes, index + AHEAD).iter().chain(coming) {
            self.prefetch(shape);
        }
    }
}
