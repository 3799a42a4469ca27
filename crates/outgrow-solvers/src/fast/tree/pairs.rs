//! Step 2: juniors that touch before both their bounds are paired up, and the pairs are settled.
//!
//! A pair is decided once its more important shape, the rival, is settled, or sooner if either shape
//! is known to go before they touch. A junior is settled once all its pairs are decided. Each round
//! decides what it can, in parallel. Rounds end when they stop paying, and whoever still waits is
//! left to step 3, as is a junior with too many rivals to list.

use std::ops::Range;

use outgrow_bvh::{Bvh, Kind, LANES, Search};
use outgrow_geometry::{Bounds, Shape};
use outgrow_threads as threads;

use super::bound::budget;
use super::juniors::{Juniors, Status};
use super::run::{Run, by_lane, members};
use crate::ledger::Contact;
use crate::meter::{CHALLENGE, Halt};
use crate::referee::ALLOWANCE;

/// The most rivals that are listed for one junior.
const MAX_RIVALS: usize = 32;

/// Two juniors by slot, and their touch time.
#[derive(Clone, Copy)]
struct Pair {
    victim: u32,
    rival: u32,
    time: f64,
}

impl Pair {
    #[inline]
    fn must_wait(self, juniors: &Juniors) -> bool {
        let (victim, rival) = (self.victim as usize, self.rival as usize);
        let in_time = |slot| self.time <= juniors.fates.time(slot) * ALLOWANCE;
        (juniors.status(rival) != Status::SETTLED) & in_time(victim) & in_time(rival)
    }
}

impl<S: Shape<Bounds = Bounds<D>>, const D: usize> Run<'_, S> {
    /// Settles most juniors, given the `tree` in which they end at their bounds.
    pub(super) fn settle_pairs<K: Kind>(
        &self,
        tree: &Bvh<K, D>,
        juniors: &Juniors,
    ) -> Result<(), Halt> {
        let chunks = threads::map(juniors.chunks(), |slots| {
            self.progress.advance(slots.len())?;
            self.list_pairs(tree, juniors, slots)
        });
        let mut chunks = chunks.into_iter().collect::<Result<Vec<_>, _>>()?;

        let mut open = usize::MAX;
        loop {
            chunks.retain(|pairs| !pairs.is_empty());
            let left: usize = chunks.iter().map(Vec::len).sum();
            // The number of pairs falls geometrically, so all rounds together take linear time.
            if left == 0 || left >= open - open / 16 {
                return Ok(());
            }
            open = left;
            threads::map(chunks.iter_mut(), |pairs| self.decide(juniors, pairs));
        }
    }

    /// The pairs in which one of `slots` is the victim. Sets the status of those juniors.
    fn list_pairs<K: Kind>(
        &self,
        tree: &Bvh<K, D>,
        juniors: &Juniors,
        slots: Range<usize>,
    ) -> Result<Vec<Pair>, Halt> {
        let mut pairs = Vec::with_capacity(2 * slots.len());
        // Crowds come in runs. So after each crowded packet, twice as many are given up unseen.
        let (mut run, mut resume, mut tests) = (0, 0, 0);
        for packet in slots.start / LANES..slots.end.div_ceil(LANES) {
            if juniors.status(packet * LANES) == Status::UNBOUNDED {
                continue;
            } else if packet < resume {
                juniors
                    .slots(packet)
                    .for_each(|slot| juniors.set_status(slot, Status::CROWDED));
                continue;
            }
            members(&juniors.shapes, packet)
                .iter()
                .for_each(|&shape| self.prefetch(shape));
            let crowded = list_candidates(tree, juniors, packet, &mut pairs, &mut tests);
            run = if crowded > LANES / 2 { 2 * run + 1 } else { 0 };
            resume = packet + run;
        }
        self.meter.charge(tests + CHALLENGE * pairs.len())?;
        for pair in &mut pairs {
            let (victim, rival) = (pair.victim as usize, pair.rival as usize);
            let deadline = juniors.fates.time(victim).min(juniors.fates.time(rival));
            let shape = |slot: usize| juniors.shapes[slot] as usize;
            pair.time = self.touch_time(shape(victim), shape(rival), deadline);
        }
        pairs.shrink_to_fit();
        Ok(pairs)
    }

    /// Applies and removes the pairs that need not wait, as long as that frees enough others.
    fn decide(&self, juniors: &Juniors, pairs: &mut Vec<Pair>) {
        loop {
            // Ready pairs move to the back, without a branch, since it would be random.
            let mut waiting = 0;
            for at in 0..pairs.len() {
                let waits = pairs[at].must_wait(juniors);
                pairs.swap(waiting, at);
                waiting += usize::from(waits);
            }
            for pair in &pairs[waiting..] {
                let (victim, rival) = (pair.victim as usize, pair.rival as usize);
                let contact = Contact {
                    shape: juniors.shapes[victim] as usize,
                    rival: juniors.shapes[rival] as usize,
                    time: pair.time,
                };
                let (fates, mut fate) = (&juniors.fates, juniors.fates.get(victim));
                contact.challenge(self.shapes, &mut fate, fates.time(rival), || {
                    fates.eliminator(rival)
                });
                fates.set(victim, fate);
                juniors.set_status(victim, Status(juniors.status(victim).0 - 1));
            }
            let before = pairs.len();
            pairs.truncate(waiting);
            if waiting >= before - before / 8 {
                return;
            }
        }
    }
}

/// Appends the pairs that the tree cannot rule out for the victims in one packet, without times.
/// Returns how many victims are crowded, and so have none listed.
fn list_candidates<K: Kind, const D: usize>(
    tree: &Bvh<K, D>,
    juniors: &Juniors,
    packet: usize,
    pairs: &mut Vec<Pair>,
    tests: &mut usize,
) -> usize {
    let (slots, start) = (juniors.slots(packet), pairs.len());
    let (first, shapes) = (slots.start as u32, &juniors.shapes[slots.clone()]);
    let search = Search::all()
        .starting_at([first; LANES])
        .ranked_below(&juniors.shapes, by_lane(shapes))
        .with_budget(budget(D));
    let mut rivals = [0; LANES];
    let mut queries = tree.packets()[packet];
    let complete = tree.search_counting(&mut queries, &search, tests, |hits, queries| {
        pairs.extend(hits.iter().map(|hit| {
            rivals[hit.lane()] += 1;
            let (victim, rival) = (first + hit.lane() as u32, hit.slot() as u32);
            Pair {
                victim,
                rival,
                time: 0.0,
            }
        }));
        if pairs.len() - start > MAX_RIVALS {
            (0..LANES)
                .filter(|&lane| rivals[lane] > MAX_RIVALS)
                .for_each(|lane| queries.retire(lane));
        }
    });

    let listed = |lane: usize| complete && rivals[lane] <= MAX_RIVALS;
    for (lane, slot) in slots.enumerate() {
        let waiting = Status(rivals[lane] as u8);
        juniors.set_status(
            slot,
            if listed(lane) {
                waiting
            } else {
                Status::CROWDED
            },
        );
    }
    let crowded = (0..LANES).filter(|&lane| !listed(lane)).count();
    if crowded > 0 {
        let unlisted = |pair: &mut Pair| !listed((pair.victim - first) as usize);
        pairs.extract_if(start.., unlisted).for_each(drop);
    }
    crowded
}
