//! One round of the sweep: the recurrence, applied to the pairs that touch before a horizon.
//!
//! Such a pair is among those whose boxes overlap, if each box holds all that its shape covers until
//! then. The pairs come in priority order of their junior. So when a pair's turn comes, its senior has
//! either its final fate or outlives the round, and one pass settles all of them, however long the
//! chains between them are. That pass takes a few instructions a pair. It runs on one thread, while
//! the others compute the touch times of the pairs ahead of it.

use outgrow_sweep::{Overlaps, Pair, Sweep};
use outgrow_threads as threads;

use super::plane::{Plane, Touch};
use crate::fast::fates::Fates;
use crate::ledger::Fate;

pub(super) struct Round<'a> {
    pub(super) plane: &'a dyn Plane,
    /// Indices in the input, ascending.
    pub(super) alive: &'a [u32],
    pub(super) horizon: f64,
}

impl<'a> Round<'a> {
    /// The pairs that may touch, unless that takes more than `limit` steps. Adds the work to `steps`.
    pub(super) fn overlaps(&self, sweep: Sweep, limit: u64, steps: &mut u64) -> Option<Overlaps> {
        let sweep = sweep.with_step_limit(limit);
        let overlaps = sweep.overlaps_in_blocks(self.alive.len(), &|first, extents| {
            (self.plane).extents(&self.alive[first..], self.horizon, extents);
        });
        *steps += overlaps.as_ref().map_or(limit, Overlaps::steps);
        overlaps.ok()
    }

    /// The shapes of one `part` of `overlaps`, and their contacts with more important ones. `None` if
    /// a contact is too close to the horizon to tell its side.
    pub(super) fn contacts(
        &self,
        overlaps: &Overlaps,
        part: usize,
    ) -> Option<(&'a [u32], Vec<Touch>)> {
        let (members, mut pairs) = overlaps.part(part);
        // Until a shape vanishes, its place among the alive is its index.
        if self.alive.last() != Some(&(self.alive.len() as u32 - 1)) {
            for Pair { earlier, later } in &mut pairs {
                (*earlier, *later) = (self.alive[*earlier as usize], self.alive[*later as usize]);
            }
        }
        let contacts = self.plane.contacts(&pairs, self.horizon)?;
        Some((&self.alive[members], contacts))
    }

    /// Sets the fates of the shapes that vanish before the horizon, and returns the others. All must
    /// be survivors so far, and so they are again after `None`, which is as for
    /// [`contacts`](Self::contacts).
    pub(super) fn settle(&self, overlaps: &Overlaps, fates: &Fates) -> Option<Vec<u32>> {
        let prepare = |&part: &usize| self.contacts(overlaps, part);
        let (mut survivors, mut len) = (vec![0; self.alive.len()], 0);
        let parts = Vec::from_iter(0..overlaps.part_count());
        let settled = threads::stream(&parts, prepare, |part| {
            let (members, contacts) = part.ok_or(())?;
            self.plane.settle(&contacts, fates);
            len += fates.copy_survivors(members, &mut survivors[len..]);
            Ok::<(), ()>(())
        });
        if settled.is_err() {
            revive(self.alive, fates);
            return None;
        }
        survivors.truncate(len);
        Some(survivors)
    }
}

/// Makes survivors of all these `shapes`.
fn revive(shapes: &[u32], fates: &Fates) {
    threads::map(shapes.chunks(1 << 15), |shapes| {
        for &shape in shapes {
            fates.set(shape as usize, Fate::SURVIVES);
        }
    });
}
