//! Removes shapes that go at time 0.
//!
//! Any number of shapes on one anchor can all touch then, and each search of a chain would see them all.
//! This only saves time: the chain settles whatever is left.

use crate::fast::fates::Fates;
use crate::growing_box::GrowingBox;
use crate::ledger::Fate;
use crate::referee::Referee;

/// The most rivals that are tried on one anchor, which keeps the time linear.
const MAX_RIVALS: usize = 8;

/// Sets the fates of those `alive` that one of the first shapes on their anchor eliminates at once, and
/// lets the others survive so far.
pub(super) fn eliminate<const D: usize>(referee: &dyn Referee<D>, alive: &[u32], fates: &Fates) {
    // Each entry is the hash of an anchor above a shape. It does no harm if two anchors share a hash.
    let mut entries = outgrow_threads::tabulate(alive.len(), |at| {
        fates.set(alive[at] as usize, Fate::SURVIVES);
        let anchor = GrowingBox::of(&referee.bounds(alive[at])).anchor;
        let hash = anchor.into_iter().fold(0u64, |hash, x| {
            // The sum turns -0 into 0.
            (hash.rotate_left(32) ^ (x + 0.0).to_bits()).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        });
        hash >> 32 << 32 | u64::from(alive[at])
    });
    outgrow_threads::radix_sort(&mut entries);
    let mut lasting = Vec::new();
    for twins in entries.chunk_by(|a, b| a >> 32 == b >> 32) {
        lasting.clear();
        for shape in twins.iter().map(|&entry| entry as u32) {
            let touches = |&rival: &u32| referee.touch_time(shape, rival, 0.0) == 0.0;
            if let Some(eliminator) = lasting.iter().copied().find(touches) {
                let time = 0.0;
                fates.set(shape as usize, Fate { time, eliminator });
            } else if lasting.len() < MAX_RIVALS {
                lasting.push(shape);
            }
        }
    }
}
