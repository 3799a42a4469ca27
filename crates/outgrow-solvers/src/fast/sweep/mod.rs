//! The sweep over time, for shapes in the plane.
//!
//! A [`round`] settles every shape that vanishes by some time, the *horizon*. Those that are left have
//! not touched each other, and those that are gone can touch nobody any more. So the shapes still alive
//! are a smaller instance of the same problem: for the next round with a later horizon, or for another
//! strategy.
//!
//! If shapes are spread about evenly, each round lists about one pair for each shape and removes a
//! fixed share of them, and all rounds together take O(n) time. On other inputs the sweep stops early,
//! and it never takes more than a fixed number of steps for each shape.

mod horizon;
mod plane;
mod round;
mod sleepers;
#[cfg(test)]
mod tests;

use outgrow_geometry::{Bounds, Shape};
use outgrow_sweep::Sweep;

use self::horizon::Horizon;
use self::plane::Plane;
use self::round::Round;
use self::sleepers::Sleepers;
use super::fates::Fates;
use super::instance::Instance;
use super::progress::{Progress, STEPS};
use super::roster::Roster;
use super::work::{Budgets, Strategy, Work};
use crate::SolveError;

/// The steps that all rounds may take, for each shape of the input. Uniform shapes take about 20.
const BUDGET: u64 = 128;

/// The steps that one round may take, for each shape in it. This bounds its memory.
const ROUND_BUDGET: u64 = 40;

/// Up to this many shapes, a tree is quicker than the fixed cost of the rounds.
const SMALL: usize = 640;

/// So few shapes are quicker to test in pairs.
const FEW: usize = 32;

/// A sweep that stalls begins again if it has removed one shape in so many.
const FAIR_SHARE: usize = 8;

/// Sets the fates of the shapes that vanish first, and returns the others. Outside the plane, that is
/// all of them.
pub(super) fn thin_out<S: Shape<Bounds = Bounds<D>>, const D: usize>(
    instance: &Instance<'_, S>,
    budgets: &Budgets,
    work: &mut Work,
) -> Result<Roster, SolveError> {
    let count = instance.shapes.len();
    let usual = if count > SMALL { BUDGET } else { 0 };
    let budget = budgets.per_shape(Strategy::Sweep).unwrap_or(usual);
    if const { D != 2 } || count <= FEW || budget == 0 {
        return Ok(Roster::first(count));
    }
    let sweep = Sweep::new().with_vectors(instance.instruction_set.has_vectors());
    let mut rounds = Rounds {
        plane: &instance.shapes,
        sweep: (instance.survey.period).map_or(sweep, |period| sweep.with_period(period)),
        fates: &instance.fates,
        progress: &instance.progress,
        budget: budget.saturating_mul(count as u64),
        steps: &mut work[Strategy::Sweep],
    };
    let mut alive = outgrow_threads::unzip(count, 1 << 14, |shape| (shape as u32, ())).0;
    rounds.run(&mut alive)?;
    Ok(Roster::new(alive))
}

/// From here on, the type of the shapes is forgotten, so that the code is compiled only once.
struct Rounds<'a> {
    plane: &'a dyn Plane,
    sweep: Sweep,
    fates: &'a Fates,
    progress: &'a Progress<'a>,
    budget: u64,
    steps: &'a mut u64,
}

impl Rounds<'_> {
    /// Removes from `alive` the shapes whose fates it sets.
    fn run(&mut self, alive: &mut Vec<u32>) -> Result<(), SolveError> {
        loop {
            let before = alive.len();
            self.until_stalled(alive)?;
            // What is left may meet on quite another scale of time, which a new sample finds.
            if self.is_over(alive.len()) || before - alive.len() < before / FAIR_SHARE {
                return Ok(());
            }
        }
    }

    fn is_over(&self, alive: usize) -> bool {
        alive <= FEW || *self.steps >= self.budget
    }

    /// The rounds that follow from one sample of the `alive`.
    fn until_stalled(&mut self, alive: &mut Vec<u32>) -> Result<(), SolveError> {
        let sample = horizon::sample(alive);
        let mut sleepers = Sleepers::default();
        let mut next = if sleepers::pay_off(self.plane, &sample) {
            *self.steps += sleepers::STEPS * alive.len() as u64;
            sleepers = Sleepers::new(self.plane, alive);
            Horizon::at(sleepers.first_alarm())
        } else {
            Horizon::first(self.plane, self.sweep, &sample, alive.len(), self.steps)
        };
        // Either all shapes are asleep, or none.
        alive.truncate(alive.len() - sleepers.len());
        while let Some(horizon) = next {
            if self.is_over(alive.len() + sleepers.len()) {
                break;
            }
            sleepers.wake(horizon.time(), alive);
            let visited = alive.len();
            next = match self.round(alive, horizon.time()) {
                Some(survivors) => {
                    *alive = survivors;
                    horizon.later(visited, sleepers.len(), visited - alive.len())
                }
                None => horizon.earlier(),
            };
            self.progress.advance(STEPS * (visited - alive.len()))?;
        }
        sleepers.wake(f64::INFINITY, alive);
        Ok(())
    }

    /// Those of `alive` that outlive `horizon`, unless the round had to be given up.
    fn round(&mut self, alive: &[u32], horizon: f64) -> Option<Vec<u32>> {
        let round = Round {
            plane: self.plane,
            alive,
            horizon,
        };
        let limit = (ROUND_BUDGET * alive.len().max(256) as u64).min(self.budget - *self.steps);
        let overlaps = round.overlaps(self.sweep, limit, self.steps)?;
        round.settle(&overlaps, self.fates)
    }
}
