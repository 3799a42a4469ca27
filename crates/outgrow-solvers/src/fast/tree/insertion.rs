//! Step 3: the juniors that are left are settled one by one, most important first.
//!
//! Each searches the tree of settled juniors for its eliminator, and then joins that tree. Settled
//! shapes never overlap, so the search is usually short. But it may look at all of them, as when a wall
//! stands between a shape and its eliminator, and then the strategy's budget runs out here. This step
//! runs on one thread. It takes over when priority follows position, so that the seniors bound little.

use outgrow_bvh::{Bvh, Kind, LANES, Packet, Search};
use outgrow_geometry::{Bounds, Shape};
use outgrow_threads as threads;

use super::juniors::{CHUNK, Juniors, Status};
use super::run::{Run, Seniors};
use crate::fast::fates::Fates;
use crate::meter::{CHALLENGE, Halt};

/// The rivals that a search looks at once its shape is known to go at time 0.
const MAX_TIES: usize = 64;

impl<S: Shape<Bounds = Bounds<D>>, const D: usize> Run<'_, S> {
    /// Settles every junior. `seniors` must be given if some are [`Status::UNBOUNDED`].
    /// Returns the shapes that go at time 0 and whose eliminator may not be the most important one.
    pub(super) fn insert_rest<K: Kind>(
        &self,
        tree: Bvh<K, D>,
        juniors: &Juniors,
        seniors: Option<&Seniors<K, D>>,
    ) -> Result<Vec<u32>, Halt> {
        let mut rest = threads::map(juniors.chunks(), |slots| {
            let open = slots.filter(|&slot| juniors.status(slot) != Status::SETTLED);
            let entries = open.map(|slot| u64::from(juniors.shapes[slot]) << 32 | slot as u64);
            entries.collect::<Vec<_>>()
        })
        .concat();
        self.progress.advance(juniors.len() - rest.len())?;
        let mut tied = Vec::new();
        if rest.is_empty() {
            return Ok(tied);
        }
        threads::radix_sort(&mut rest);

        let mut packets = tree.into_packets();
        let chunks = packets.chunks_mut(CHUNK / LANES).zip(juniors.chunks());
        threads::map(chunks, |(packets, slots)| {
            for (place, slot) in slots.enumerate() {
                let (packet, lane) = (&mut packets[place / LANES], place % LANES);
                match juniors.status(slot) {
                    Status::SETTLED => Self::end_at(packet, lane, juniors.fates.time(slot)),
                    _ => packet.retire(lane),
                }
            }
        });
        let mut tree = self.tree(packets);

        let steps = self.meter.spent()..self.meter.released();
        for (chunks, entries) in (1..).zip(rest.chunks(CHUNK)) {
            self.meter.pace(steps.clone(), chunks * CHUNK, rest.len());
            self.progress.advance(entries.len())?;
            for &entry in entries {
                if !self.insert(&mut tree, juniors, seniors, entry as u32 as usize)? {
                    tied.push((entry >> 32) as u32);
                }
            }
        }
        Ok(tied)
    }

    /// Returns `false` if the search was cut short at time 0.
    fn insert<K: Kind>(
        &self,
        tree: &mut Bvh<K, D>,
        juniors: &Juniors,
        seniors: Option<&Seniors<K, D>>,
        slot: usize,
    ) -> Result<bool, Halt> {
        let (shape, mut fate) = (juniors.shapes[slot] as usize, juniors.fates.get(slot));
        let (mut query, mut ties, mut tests, mut challenges) = (Packet::new(), 0, 0, 0);
        query.set(0, &self.shapes[shape].bounds(), fate.time * Self::ALLOWANCE);
        let mut search = |tree: &Bvh<K, D>, start: u32, rivals: &[u32], fates: &Fates| {
            let search = Search::nearest_first().starting_at([start; LANES]);
            tree.search_counting(&mut query, &search, &mut tests, |hits, query| {
                challenges += hits.len();
                for hit in hits {
                    let rival = rivals[hit.slot()] as usize;
                    if rival < shape && self.challenge(shape, &mut fate, rival, fates, hit.slot()) {
                        query.set_until(0, fate.time * Self::ALLOWANCE);
                    }
                }
                ties += if fate.time == 0.0 { hits.len() } else { 0 };
                if ties > MAX_TIES {
                    query.retire(0);
                }
            });
        };
        search(tree, slot as u32, &juniors.shapes, &juniors.fates);
        if let Some(seniors) = seniors.filter(|_| juniors.status(slot) == Status::UNBOUNDED) {
            search(
                &seniors.tree,
                juniors.places[slot],
                &seniors.shapes,
                &seniors.fates,
            );
        }
        juniors.fates.set(slot, fate);
        if fate.time > 0.0 {
            tree.revive(slot, fate.time * Self::ALLOWANCE);
        }
        self.meter.charge(tests + CHALLENGE * challenges)?;
        Ok(ties <= MAX_TIES)
    }
}
