//! Seniors that eliminate a large share of all juniors.
//!
//! One that comes from far away may lie behind a wall of nearer seniors, and then every search for it
//! would see the whole wall first. So a sample of the juniors looks for such *suspects*, and all
//! juniors try those before they search. Suspects are only hints: no result depends on them.

use outgrow_bvh::{Kind, Search};
use outgrow_geometry::{Bounds, Shape};

use super::juniors::Juniors;
use super::run::{Run, Seniors};

/// The most juniors in the sample, and the fewest that each of them stands for.
const SAMPLE: usize = 32;
const MIN_STRIDE: usize = 64;

/// Only a rival that is this much sooner than the best so far counts, so most of a wall is passed over.
const SOONER: f64 = 0.999;

impl<S: Shape<Bounds = Bounds<D>>, const D: usize> Run<'_, S> {
    /// The slots of the seniors that would eliminate more than one junior of the sample.
    pub(super) fn suspects<K: Kind>(
        &self,
        seniors: &Seniors<K, D>,
        juniors: &Juniors,
    ) -> Vec<usize> {
        let stride = juniors.len().div_ceil(SAMPLE).max(MIN_STRIDE);
        let (mut seen, mut suspects) = (Vec::new(), Vec::new());
        for &shape in juniors.shapes.iter().skip(stride / 2).step_by(stride) {
            let found = self.likely_eliminator(seniors, shape);
            suspects.extend(found.filter(|slot| seen.contains(slot) && !suspects.contains(slot)));
            seen.extend(found);
        }
        suspects
    }

    fn likely_eliminator<K: Kind>(&self, seniors: &Seniors<K, D>, shape: u32) -> Option<usize> {
        let (mut query, search) = (self.packet(&[shape]), Search::nearest_first());
        let (mut deadline, mut found, mut tests, mut touches) = (f64::INFINITY, None, 0, 0);
        (seniors.tree).search_counting(&mut query, &search, &mut tests, |hits, query| {
            touches += hits.len();
            for slot in hits.iter().map(|hit| hit.slot()) {
                let until = deadline.min(seniors.fates.time(slot));
                let time = self.touch_time(shape as usize, seniors.shapes[slot] as usize, until);
                if time < until {
                    (deadline, found) = (SOONER * time, Some(slot));
                    Self::end_at(query, 0, deadline);
                }
            }
        });
        self.meter.count((tests + touches) as u64);
        found
    }
}
