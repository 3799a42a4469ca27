//! Lists each box in every strip that it meets.
//!
//! A box *starts* in the strip of its lower side, and is *continued* in those above. Two overlapping
//! boxes share the strip in which the higher one starts, and that is the only one they share in which
//! not both are continued. So each pair is found once. The cost is linear in the entries.

use std::ops::Range;

use crate::bins::{Bins, counts_to_starts, take_place};
use crate::budget::{Budget, ENTRY_STEPS, TooMuchWork};
use crate::extent::{Extent, Source};
use crate::grid::{Cells, Grid, STRIP_BITS};
use crate::queue::{BATCH, Queue};

/// Marks the name of an entry whose box starts in a lower strip.
pub(crate) const CONTINUED: u32 = 1 << 31;

/// The greatest y within a strip.
const TOP: u32 = (1 << STRIP_BITS) - 1;

/// The boxes that are asked for at a time.
const BLOCK: usize = 128;

/// The part of a box that lies in one strip.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Entry {
    pub(crate) left: u32,
    pub(crate) right: u32,
    /// The room below the box in the low half, and the room above it in the high half.
    pub(crate) room: u32,
    /// The index of the box, perhaps with [`CONTINUED`].
    pub(crate) name: u32,
}

/// The boxes of one sweep, and where they go.
pub(crate) struct Input<'a> {
    pub(crate) source: Source<'a>,
    pub(crate) grid: Grid,
    pub(crate) period: Option<f64>,
}

impl Input<'_> {
    /// The entries of the boxes with these `indices`, by strip.
    #[inline(always)]
    pub(crate) fn list(
        &self,
        indices: Range<usize>,
        budget: &Budget,
    ) -> Result<Bins<Entry>, TooMuchWork> {
        budget.spend(0)?;
        let (boxes, names) = self.round(indices);
        let strips = |cells: &Cells| {
            let [first, last] = [cells[1], cells[3]].map(|y| (y >> STRIP_BITS) as usize);
            (first, last.max(first))
        };

        // A strip has the boxes of the one below, with those that start, without those that ended.
        let mut places = vec![0usize; self.grid.strips + 1];
        for (first, last) in boxes.iter().map(strips) {
            places[first] = places[first].wrapping_add(1);
            places[last + 1] = places[last + 1].wrapping_sub(1);
        }
        for strip in 1..places.len() {
            places[strip] = places[strip].wrapping_add(places[strip - 1]);
        }
        let total = counts_to_starts(&mut places);
        budget.spend(ENTRY_STEPS * total as u64)?;

        let mut items = vec![Entry::default(); total];
        let mut tall = Queue::new();
        let mut put = |cells: &Cells, strip: usize, below: u32, name: u32| {
            let &[left, _, right, top] = cells;
            let above = ((strip as u32) << STRIP_BITS | TOP).saturating_sub(top) & TOP;
            items[take_place(&mut places[strip])] = Entry {
                left,
                right,
                room: above << 16 | below,
                name,
            };
        };
        for (boxes, names) in boxes.chunks(BATCH).zip(names.chunks(BATCH)) {
            // Which boxes reach the next strip is random, and most of these reach no further.
            let mut writer = tall.refill();
            for (at, (cells, &name)) in boxes.iter().zip(names).enumerate() {
                let (first, last) = strips(cells);
                put(cells, first, cells[1] & TOP, name);
                writer.push_if(at, last > first);
            }
            drop(writer);
            for &at in tall.items() {
                let (first, last) = strips(&boxes[at]);
                for strip in first + 1..last + 1 {
                    put(&boxes[at], strip, 0, names[at] | CONTINUED);
                }
            }
        }
        Ok(Bins {
            items,
            ends: places,
        })
    }

    /// The boxes on the grid, followed by copies of those that cross the seam, and their indices.
    #[inline(always)]
    fn round(&self, indices: Range<usize>) -> (Vec<Cells>, Vec<u32>) {
        let mut boxes = vec![Cells::default(); indices.len()];
        let mut names = Vec::from_iter(indices.start as u32..indices.end as u32);
        let mut copies = Vec::new();
        let mut block = [Extent::default(); BLOCK];
        for (first, boxes) in indices.step_by(BLOCK).zip(boxes.chunks_mut(BLOCK)) {
            let block = &mut block[..boxes.len()];
            (self.source)(first, block);
            for (cells, extent) in boxes.iter_mut().zip(&*block) {
                *cells = self.grid.cells(extent);
            }
            if let Some(period) = self.period {
                for (name, extent) in (first as u32..).zip(&*block) {
                    across_seam(extent, period, |copy| {
                        copies.push(self.grid.cells(&copy));
                        names.push(name);
                    });
                }
            }
        }
        boxes.append(&mut copies);
        (boxes, names)
    }
}

/// Calls `copy` with the box as seen from the other side of each end of the period that it reaches.
#[inline(always)]
fn across_seam(extent: &Extent, period: f64, mut copy: impl FnMut(Extent)) {
    // The two ends round differently, so a side's rounding could hide an overlap across the seam.
    let slack = 1e-12 * period;
    let shifted = |shift: f64| Extent {
        min: [extent.min[0] + shift - slack, extent.min[1]],
        max: [extent.max[0] + shift + slack, extent.max[1]],
    };
    if extent.min[0] <= slack - period / 2.0 {
        copy(shifted(period));
    }
    if extent.max[0] >= period / 2.0 - slack {
        copy(shifted(-period));
    }
}
