//! Meets the members of one leaf, with all lanes of a figure at once.
//!
//! A contact is discarded or accepted here only by a margin. The rest, and all contacts of disks,
//! are left to [`Standing::challenge`], which is exact.

use fearless_simd::prelude::*;
use fearless_simd::u64x4;

use crate::moment::{MARGIN, Moment};
use crate::node::row;
use crate::overlap::{Bearing, Children, bits, newer, quad};
use crate::search::{Search, View};
use crate::sides;
use crate::standing::{Rival, Standing};

impl Search<'_> {
    /// Offers `standing` the parts of each member of `leaf` that is near.
    #[inline(always)]
    pub(crate) fn scan<S: Simd>(
        &self,
        simd: S,
        standing: &mut Standing,
        index: usize,
        view: &View,
    ) {
        let leaf = &self.tree.leaves[index];
        let members = newer(simd, &leaf.ranks, view.since);
        if members == 0 {
            return;
        }
        for child in bits(members & leaf.near(simd, standing, &view.origin)) {
            let bearing = Bearing::new(&view.origin, &sides::of_point(row(&leaf.anchors, child)));
            let (parts, scales) = (leaf.parts[child], row(&leaf.scales, child));
            let chosen = parts.chosen.map_or(0..0, |part| part..part + 1);
            for (reach, parts) in leaf.reach.iter().zip([0..parts.fixed, chosen]) {
                if parts.is_empty() {
                    continue;
                }
                let rival = Rival::new(leaf.ranks[child], leaf.figures[child], parts.start);
                let is_final = view.is_final && parts.len() == 1;
                let mut doubtful = 0;
                for first in (0..standing.lanes).step_by(4) {
                    let windows = bearing.windows(simd, standing, first, (reach, child), scales);
                    let mut open = windows.possible;
                    if is_final {
                        let held = quad(simd, &standing.scales, first);
                        let scales = windows.certain.select(windows.highest, held);
                        scales.store_slice(&mut standing.scales[first..first + 4]);
                        for (lanes, word) in standing.rivals.iter_mut().zip(rival.words()) {
                            let lanes = &mut lanes[first..first + 4];
                            let (new, old) =
                                (u64x4::splat(simd, word), u64x4::from_slice(simd, lanes));
                            windows.certain.select(new, old).store_slice(lanes);
                        }
                        open ^= windows.certain;
                    }
                    doubtful |= (open.to_bitmask() as u32) << first;
                }
                if doubtful != 0 {
                    self.decide(standing, doubtful, rival, parts.end, scales[0]);
                }
            }
        }
        standing.tighten();
    }

    /// Settles exactly what the parts from that of `rival` up to `end` do to `lanes`.
    #[inline(never)]
    fn decide(&self, standing: &mut Standing, lanes: u32, rival: Rival, end: u8, lowest: f64) {
        let figure = rival.figure as usize;
        let lasts_beyond = |time: &Moment| {
            time.value() * lowest * MARGIN < 1.0
                || *time < self.stage.end(figure, &(self.fate_of)(figure))
        };
        for part in rival.part..end {
            for lane in (0..standing.lanes).filter(|lane| lanes >> lane & 1 == 1) {
                standing.challenge(self.stage, lane, Rival { part, ..rival }, &lasts_beyond);
            }
        }
    }
}
