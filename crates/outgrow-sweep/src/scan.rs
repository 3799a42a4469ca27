//! Finds the pairs within a sorted strip.
//!
//! Of two overlapping entries, the second starts before the first ends. So each entry is tested
//! against those that follow it, until they start beyond its right side. Most need only one test, and
//! whether that finds anything is a toss of a coin: so a first pass makes one test for every entry
//! and notes the outcomes without a branch, and later passes read only the notes.

use crate::budget::{Budget, PAIR_STEPS, TooMuchWork};
use crate::lanes::{LANES, Lanes};
use crate::overlaps::Pair;
use crate::strip::Strip;
use crate::strips::CONTINUED;

/// The steps that a thread takes before it looks at the shared budget.
const CREDIT: u64 = 1 << 12;

/// The entries whose first tests are noted at a time.
const BATCH: usize = 256;

/// Adds the overlapping pairs of `strip` to `pairs`.
#[inline(always)]
pub(crate) fn scan(
    lanes: impl Lanes,
    strip: &Strip,
    pairs: &mut Vec<Pair>,
    budget: &Budget,
) -> Result<(), TooMuchWork> {
    let len = strip.lefts.len() - LANES;
    let (mut hits, mut wide) = ([(0, 0); BATCH], [0; BATCH]);
    let mut steps = 0;
    for start in (0..len).step_by(BATCH) {
        let (mut hit_count, mut wide_count) = (0, 0);
        for at in start..len.min(start + BATCH) {
            let (bits, more) = test(lanes, strip, at, at + 1);
            hits[hit_count % BATCH] = (at as u32, bits);
            hit_count += usize::from(bits != 0);
            wide[wide_count % BATCH] = at as u32;
            wide_count += usize::from(more);
        }
        for &(at, bits) in &hits[..hit_count] {
            steps += list(strip, at as usize, at as usize + 1, bits, pairs);
        }
        for &at in &wide[..wide_count] {
            let (at, mut more) = (at as usize, true);
            let mut from = at + 1;
            while more {
                let bits;
                from += LANES;
                (bits, more) = test(lanes, strip, at, from);
                steps += 1 + list(strip, at, from, bits, pairs);
            }
            if steps > CREDIT {
                budget.spend(std::mem::take(&mut steps))?;
            }
        }
    }
    budget.spend(steps)
}

/// Which of the entries from `from` on overlap the one `at`, and whether later ones may.
#[inline(always)]
fn test(lanes: impl Lanes, strip: &Strip, at: usize, from: usize) -> (u8, bool) {
    let (window, right) = (strip.window(from), strip.rights[at]);
    let bits = lanes.overlapping(strip.lefts[at], right, strip.rooms[at], window);
    (bits, window.lefts[LANES - 1] <= right | strip.unsorted)
}

/// Adds the pairs that a [`test`] found, and returns the steps that they count for.
#[inline(always)]
fn list(strip: &Strip, at: usize, from: usize, mut bits: u8, pairs: &mut Vec<Pair>) -> u64 {
    let mut steps = 0;
    while bits != 0 {
        let first = strip.names[at];
        let second = strip.names[from + bits.trailing_zeros() as usize];
        let (a, b) = (first & !CONTINUED, second & !CONTINUED);
        // A box may overlap its own copy from across the seam.
        if first & second & CONTINUED == 0 && a != b {
            pairs.push(Pair {
                earlier: a.min(b),
                later: a.max(b),
            });
        }
        bits &= bits - 1;
        steps += PAIR_STEPS;
    }
    steps
}
