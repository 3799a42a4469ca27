//! Finds the pairs within a sorted strip.
//!
//! Of two overlapping entries, the second starts before the first ends. So each entry is tested
//! against those that follow it, eight at a time, until they start beyond its right side. Whether a
//! test finds anything, and whether it is the last, are tosses of a coin. So no branch depends on
//! them: a batch of entries is tested once, each outcome is written to a queue, and the queue grows
//! only if the outcome matters.

use crate::budget::{Budget, PAIR_STEPS, TooMuchWork};
use crate::lanes::{LANES, Lanes};
use crate::overlaps::Pair;
use crate::queue::{BATCH, Queue, Writer};
use crate::strip::Strip;
use crate::strips::CONTINUED;

/// The steps that a thread takes before it looks at the shared budget.
const CREDIT: u64 = 1 << 12;

/// The outcome of a test that found something.
#[derive(Clone, Copy, Default)]
struct Hit {
    /// The place in the strip of the entry that was tested.
    at: u32,
    /// Which of the eight overlap it.
    bits: u32,
}

/// Adds the overlapping pairs of `strip` to `pairs`.
#[inline(always)]
pub(crate) fn scan(
    lanes: impl Lanes,
    strip: &Strip,
    pairs: &mut Vec<Pair>,
    budget: &Budget,
) -> Result<(), TooMuchWork> {
    let columns = strip.columns();
    let (mut hits, mut open, mut found) = (Queue::new(), Queue::new(), Queue::new());
    let mut steps = 0;
    for start in (0..strip.len()).step_by(BATCH) {
        // Notes the hit of the entry `at` among those `gap` further on. Returns whether to go on.
        let test = {
            #[inline(always)]
            |at: u32, gap: usize, hits: &mut Writer<'_, Hit>| {
                let (bits, more) = columns.test(lanes, at as usize, gap);
                let bits = bits.into();
                hits.push_if(Hit { at, bits }, bits != 0);
                more
            }
        };
        let mut gap = 1;
        {
            let (mut hits, mut open) = (hits.refill(), open.refill());
            for at in start as u32..strip.len().min(start + BATCH) as u32 {
                open.push_if(at, test(at, gap, &mut hits));
            }
        }
        loop {
            steps += PAIR_STEPS * list(&mut hits, gap, &strip.names, &mut found, pairs);
            if steps > CREDIT {
                budget.spend(std::mem::take(&mut steps))?;
            }
            if open.is_empty() {
                break;
            }
            gap += LANES;
            steps += open.len() as u64;
            let mut hits = hits.refill();
            open.retain(
                #[inline(always)]
                |at| test(*at, gap, &mut hits),
            );
        }
    }
    budget.spend(steps)
}

/// Adds the pairs of all `hits`, whose first lanes lie `gap` further on. Returns how many it saw.
#[inline(always)]
fn list(
    hits: &mut Queue<Hit>,
    gap: usize,
    names: &[u32],
    found: &mut Queue<Pair>,
    pairs: &mut Vec<Pair>,
) -> u64 {
    let mut seen = 0;
    while !hits.is_empty() {
        seen += hits.len() as u64;
        let mut writer = found.refill();
        hits.retain(|hit| {
            let first = names[hit.at as usize];
            let second = names[hit.at as usize + gap + hit.bits.trailing_zeros() as usize];
            let (a, b) = (first & !CONTINUED, second & !CONTINUED);
            let (earlier, later) = (a.min(b), a.max(b));
            // A box may overlap its own copy from across the seam.
            let new = (first & second & CONTINUED == 0) & (a != b);
            writer.push_if(Pair { earlier, later }, new);
            hit.bits &= hit.bits - 1;
            hit.bits != 0
        });
        drop(writer);
        pairs.extend_from_slice(found.items());
    }
    seen
}
