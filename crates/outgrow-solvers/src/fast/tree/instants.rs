//! Finds the eliminators of shapes that touch very many others at time 0.
//!
//! Of several eliminators at one time the most important counts, so a search has to see them all.
//! In the plane, shapes that last for a while touch in few pairs, as they do not overlap. At time 0
//! any number can touch: large boxes on an anchor that holds many small disjoint ones. Such a shape
//! eliminates nobody, so its search is cut short, and its eliminator is found here by halving the
//! priorities. Each half only has to show one rival. That takes O(log n) searches a shape.

use std::ops::Range;

use outgrow_bvh::{Bvh, Kind, LANES, Packet, Search};
use outgrow_geometry::{Bounds, Shape};
use outgrow_threads as threads;

use super::run::Run;
use crate::ledger::Fate;
use crate::meter::Halt;

impl<S: Shape<Bounds = Bounds<D>>, const D: usize> Run<'_, S> {
    /// Gives each of `victims`, which go at time 0, its most important eliminator. All the shapes of
    /// `order` must have their final times.
    pub(super) fn break_instant_ties<K: Kind>(
        &self,
        victims: Vec<u32>,
        order: &[u32],
    ) -> Result<(), Halt> {
        if victims.is_empty() {
            return Ok(());
        }
        let lasts = |&shape: &u32| self.fates.time(shape as usize) > 0.0;
        let rivals = order.iter().copied().filter(lasts).collect();
        self.narrow::<K>(victims, rivals, 0..self.shapes.len() as u32)
    }

    /// The eliminator of each victim is one of `rivals`, which are the lasting shapes in `range`.
    fn narrow<K: Kind>(
        &self,
        victims: Vec<u32>,
        rivals: Vec<u32>,
        range: Range<u32>,
    ) -> Result<(), Halt> {
        if victims.is_empty() || range.len() == 1 {
            let (time, eliminator) = (0.0, range.start);
            for victim in victims {
                self.fates.set(victim as usize, Fate { time, eliminator });
            }
            return Ok(());
        }
        self.progress.advance(0)?;
        let middle = range.start.midpoint(range.end);
        let (upper, lower): (Vec<_>, _) = rivals.into_iter().partition(|&rival| rival < middle);
        let tree = self.tree::<K>(upper.chunks(LANES).map(|some| self.packet(some)).collect());
        let met = threads::tabulate(victims.len(), |at| {
            self.meets_at_once(victims[at] as usize, &tree, &upper)
        });
        drop(tree);
        self.meter.charge(upper.len() + lower.len())?;
        let mut met = met.into_iter();
        let (above, below) = victims.into_iter().partition(|_| met.next() == Some(true));
        self.narrow::<K>(above, upper, range.start..middle)?;
        self.narrow::<K>(below, lower, middle..range.end)
    }

    /// Whether `shape` touches one of the `rivals` in `tree` at time 0. Past the budget, the answer
    /// means nothing.
    fn meets_at_once<K: Kind>(&self, shape: usize, tree: &Bvh<K, D>, rivals: &[u32]) -> bool {
        if self.meter.check().is_err() {
            return false;
        }
        let (mut query, mut met, mut tests) = (Packet::new(), false, 0);
        query.set(0, &self.shapes[shape].bounds(), 0.0);
        tree.search_counting(
            &mut query,
            &Search::nearest_first(),
            &mut tests,
            |hits, query| {
                let mut rivals = hits.iter().map(|hit| rivals[hit.slot()] as usize);
                if rivals.any(|rival| self.touch_time(shape, rival, 0.0) == 0.0) {
                    met = true;
                    query.retire(0);
                }
            },
        );
        self.meter.count(1 + tests as u64);
        met
    }
}
