//! The shapes that have no fate yet, and the books of the strategies' attempts on them.

use outgrow_geometry::{Bounds, Shape};

use super::classes::often_cross;
use super::instance::{Erased, Instance};
use super::progress::STEPS;
use super::roster::Roster;
use super::work::{Strategy, Work};
use super::{forest, slabs, tree};
use crate::SolveError;
use crate::ledger::Fate;
use crate::meter::{Halt, Meter};
use crate::quadtree::Site;
use crate::walls::{self, Boxes};

/// The shapes that show how many scales there are.
const SAMPLE: usize = 63;

/// The tree's steps are dearer than the quadtree's, which takes a few for each scale.
const SCALES_A_STEP: u64 = 2;

pub(super) struct Rest<'a, S> {
    instance: &'a Instance<'a, S>,
    roster: Roster,
    work: &'a mut Work,
}

impl<'a, S: Shape<Bounds = Bounds<D>>, const D: usize> Rest<'a, S> {
    /// The `roster` must include the eliminators of its shapes.
    pub(super) fn new(instance: &'a Instance<'a, S>, roster: Roster, work: &'a mut Work) -> Self {
        Self {
            instance,
            roster,
            work,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.roster.len()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// An estimate of the steps that the quadtree would spend because shapes are not fat.
    pub(super) fn steps_for_thinness(&self) -> u64 {
        Site::new(&self.instance.shapes, &self.roster.to_vec()).steps_for_thinness()
    }

    /// The same because rates and distances span many scales: a share of nα, as far as a sample shows α.
    pub(super) fn steps_for_scales(&self) -> u64 {
        if self.len() <= tree::FEW {
            return 0;
        }
        let places = (0..self.len()).step_by(self.len() / SAMPLE + 1);
        let bounds = |place| self.instance.shapes[self.roster.get(place)].bounds();
        let sample = Vec::from_iter(places.map(bounds));
        let rates = sample.iter().map(|it| it.min().amax().max(it.max().amax()));
        let gaps = (sample.windows(2)).map(|pair| (pair[0].anchor() - pair[1].anchor()).amax());
        self.len() as u64 * scales(rates).min(scales(gaps)) / SCALES_A_STEP
    }

    /// Whether the shapes are needles that would make the tree's cost a matter of luck.
    pub(super) fn are_crossing_needles(&self) -> bool {
        let bounds = |place| self.instance.shapes[self.roster.get(place)].bounds();
        !self.instance.survey.round && self.len() > tree::FEW && often_cross(self.len(), &bounds)
    }

    pub(super) fn are_boxes_with_a_common_point(&self) -> bool {
        Boxes::of(&self.instance.shapes, self.roster.to_vec().into_iter()).is_ok()
    }

    /// Lets `strategy` settle what it can in about `budget` steps. If it finishes, no shape is left.
    pub(super) fn attempt(&mut self, strategy: Strategy, budget: u64) -> Result<(), SolveError> {
        if self.is_empty() {
            return Ok(());
        }
        let progress = &self.instance.progress;
        let (meter, start, count) = (Meter::new(budget), progress.done(), self.len());
        let outcome = match strategy {
            Strategy::Sweep => unreachable!("the sweep has come before"),
            Strategy::Tree => tree::settle(self.instance, &self.roster, &meter),
            Strategy::Forest => self.thin_out(forest::settle, &meter),
            Strategy::Slabs => self.thin_out(slabs::settle, &meter),
            Strategy::Quadtree => self.by_quadtree(&meter),
            Strategy::Walls => self.thin_out(by_walls, &meter),
        };
        self.work[strategy] += meter.spent();
        match outcome {
            Ok(()) => self.roster = Roster::first(0),
            Err(Halt::OverBudget) => {
                progress.resume_at(start + (STEPS * (count - self.len())) as u64);
            }
            Err(Halt::Failed(error)) => return Err(error),
        }
        Ok(())
    }

    /// Runs a strategy that removes shapes as they vanish. Those stay settled if it halts.
    fn thin_out(
        &mut self,
        settle: fn(&Erased<'_, D>, &mut Vec<u32>, &Meter) -> Result<(), Halt>,
        meter: &Meter,
    ) -> Result<(), Halt> {
        let mut alive = self.roster.to_vec();
        let outcome = settle(&self.instance.erased(), &mut alive, meter);
        self.roster = Roster::new(alive);
        outcome
    }

    fn by_quadtree(&self, meter: &Meter) -> Result<(), Halt> {
        let (instance, members) = (self.instance, self.roster.to_vec());
        let site = Site::new(&instance.shapes, &members);
        // It refuses only anchors that no built-in shape has.
        let tree = site.compressed().map_err(|_| Halt::OverBudget)?;
        let advance = &mut |grown| instance.progress.advance(STEPS * grown);
        site.settle(&tree, meter, advance, &mut |shape, fate| {
            instance.fates.set(shape, fate);
        })
    }
}

/// The base-2 logarithm of the greatest of the `lengths` over the least that is not 0.
fn scales(lengths: impl Iterator<Item = f64> + Clone) -> u64 {
    let exponents = lengths.filter(|&it| it > 0.0).map(|it| it.to_bits() >> 52);
    (exponents.clone().max().zip(exponents.min())).map_or(0, |(most, least)| most - least)
}

/// Sets the fates of the `alive` and removes those that vanish, unless the walls refuse them.
fn by_walls<const D: usize>(
    instance: &Erased<'_, D>,
    alive: &mut Vec<u32>,
    meter: &Meter,
) -> Result<(), Halt> {
    let (referee, fates) = (instance.referee, instance.fates);
    let boxes = Boxes::of(referee, alive.iter().copied()).map_err(|_| Halt::OverBudget)?;
    (alive.iter()).for_each(|&shape| fates.set(shape as usize, Fate::SURVIVES));
    let advance = &mut |removed| instance.progress.advance(STEPS * removed);
    let record = &mut |shape, fate| fates.set(shape, fate);
    let outcome = walls::settle(boxes, referee, meter, advance, record);
    alive.retain(|&shape| fates.time(shape as usize) == f64::INFINITY);
    outcome?;
    Ok(instance.progress.advance(STEPS * alive.len())?)
}
