//! The tree strategy.
//!
//! Shapes are sorted once along a Hilbert curve, so that any subset packs into a tree in linear
//! time. The most important third, the *seniors*, are solved first, by recursion. Then the rest,
//! the *juniors*, in three steps:
//!
//! 1. [`bound`]: each junior finds the senior that would eliminate it. That is an upper bound on its
//!    time. It tries the [`suspects`] first.
//! 2. [`pairs`]: juniors that touch before both their bounds are paired up. There are usually about
//!    as many pairs as juniors, and they are settled in a few parallel rounds.
//! 3. [`insertion`]: juniors for which this would cost too much are settled in priority order, each
//!    by one search among those before it. [`instants`] finishes those with many ties at time 0.
//!
//! The trees only choose which pairs to look at. Every decision is made by
//! [`Contact::challenge`](crate::ledger::Contact::challenge), and the recurrence has one solution,
//! so threads, vector widths and the limits between the steps cannot change the result.
//!
//! It takes about O(n log n) steps on most inputs, and would take O(n²) on some. So it counts them, and
//! halts when its budget is spent.

mod bound;
mod insertion;
mod instants;
mod juniors;
mod pairs;
mod run;
mod suspects;

use outgrow_bvh::{Balls, Boxes, Kind, curve_order};
use outgrow_geometry::{Bounds, Shape};
use outgrow_threads as threads;

use self::juniors::{Juniors, Status};
use self::run::Run;
use super::instance::Instance;
use super::progress::STEPS;
use super::roster::Roster;
use crate::ledger::Fate;
use crate::meter::{Halt, Meter};

/// Up to this many shapes, a tree costs more than it saves.
pub(super) const FEW: usize = 128;

/// How many times as many shapes each round of the recursion has as the one before.
const GROWTH: usize = 3;

/// The steps that `count` shapes may take, which cost about as much as the quadtree would.
pub(super) fn budget(count: usize, dimension: usize) -> u64 {
    let per_level = (3u64.pow(dimension.min(20) as u32) / 3).max(6);
    let per_shape = per_level * u64::from(count.max(FEW).ilog2());
    (count as u64)
        .saturating_mul(per_shape)
        .saturating_add((4 * FEW * FEW) as u64)
}

/// Sets the fates of the shapes in `roster`.
pub(super) fn settle<S: Shape<Bounds = Bounds<D>>, const D: usize>(
    instance: &Instance<'_, S>,
    roster: &Roster,
    meter: &Meter,
) -> Result<(), Halt> {
    let run = Run {
        shapes: instance.shapes,
        fates: &instance.fates,
        period: instance.survey.period,
        instruction_set: instance.instruction_set,
        progress: &instance.progress,
        meter,
    };
    if roster.len() <= FEW {
        return run.solve_few(roster, roster.len());
    }
    let bounds = |place| run.shapes[roster.get(place)].bounds();
    let mut order = curve_order(roster.len(), bounds);
    for place in &mut order {
        *place = roster.get(*place as usize) as u32;
    }
    if instance.survey.round {
        run.solve_first::<Balls>(roster, &order)
    } else {
        run.solve_first::<Boxes>(roster, &order)
    }
}

impl<S: Shape<Bounds = Bounds<D>>, const D: usize> Run<'_, S> {
    /// Settles the first `order.len()` shapes of `roster`, which `order` lists along the curve.
    fn solve_first<K: Kind>(&self, roster: &Roster, order: &[u32]) -> Result<(), Halt> {
        if order.len() <= FEW {
            return self.solve_few(roster, order.len());
        }
        let count = order.len() / GROWTH;
        let (shapes, juniors) = Juniors::split(order, count, roster.get(count));
        self.solve_first::<K>(roster, &shapes)?;
        (self.meter).pace(0..self.meter.budget(), order.len(), roster.len());

        let seniors = self.seniors::<K>(shapes);
        let packets = self.bound(&seniors, &juniors)?;
        let unbounded = (0..juniors.len()).any(|slot| juniors.status(slot) == Status::UNBOUNDED);
        let seniors = unbounded.then_some(seniors);

        let tree = self.tree(packets);
        self.settle_pairs(&tree, &juniors)?;
        let tied = self.insert_rest(tree, &juniors, seniors.as_ref())?;
        threads::map(juniors.chunks(), |slots| {
            for slot in slots {
                (self.fates).set(juniors.shapes[slot] as usize, juniors.fates.get(slot));
            }
        });
        self.break_instant_ties::<K>(tied, order)
    }

    /// The base of the recursion: each of the first `count` shapes tries all before it.
    fn solve_few(&self, roster: &Roster, count: usize) -> Result<(), Halt> {
        for place in 0..count {
            let (shape, mut fate) = (roster.get(place), Fate::SURVIVES);
            for rival in (0..place).map(|place| roster.get(place)) {
                self.challenge(shape, &mut fate, rival, self.fates, rival);
            }
            self.fates.set(shape, fate);
        }
        self.meter.count((count * count / 2) as u64);
        Ok(self.progress.advance(STEPS * count)?)
    }
}
