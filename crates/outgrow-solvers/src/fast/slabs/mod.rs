//! The strategy for boxes that fly far from their anchors: time is cut into slabs.
//!
//! Over its whole life such a box passes many others, and a tree cannot tell that it passes them at
//! different times. In a short slab it passes few. So each slab lists the [`pairs`] that may touch in
//! it, settles them in priority order, and drops the shapes that vanish. A slab is as long as a random
//! sample says it can be with a few pairs a shape.
//!
//! Invariant: no two shapes that are left touch before the next slab begins. A slab takes about
//! linear time. Their number is about the distance that a box flies, counted in gaps between boxes.
//!
//! A [`view`] brings only one cluster to rest. So clusters that lie far apart have slabs of their own,
//! until they may meet.

mod pairs;
mod spacing;
mod view;

use fastrand::Rng;

use self::pairs::{Body, Finder};
use self::spacing::Spacing;
use self::view::View;
use super::instance::Erased;
use super::progress::STEPS;
use crate::growing_box::GrowingBox;
use crate::ledger::Fate;
use crate::meter::{Halt, Meter};

/// The pairs a shape that a slab aims at. Fewer would make more slabs, each with a tree to build.
const DENSITY: usize = 8;

/// More pairs a shape than this are never listed, which keeps the space linear.
const MAX_DENSITY: usize = 64;

/// The factor by which the length of a slab is adjusted.
const ADJUSTMENT: f64 = 1.5;

/// The shortest slab, in doublings of time. If that has too many pairs, its length is not to blame.
const MIN_LENGTH: f64 = 1e-5;

/// What it costs to sort one anchor on every axis.
const STEPS_TO_SORT: usize = 2;

/// The next slab.
struct Slab {
    from: f64,
    /// Where the last slab ends.
    end: f64,
    /// In doublings of time.
    length: f64,
    /// The pairs a shape that it may have.
    density: usize,
}

impl Slab {
    fn times(&self) -> [f64; 2] {
        [self.from, (self.from * self.length.exp2()).min(self.end)]
    }

    fn is_last(&self) -> bool {
        self.times()[1] == self.end
    }

    /// Makes it shorter, or if that is no use, lets it have more pairs.
    fn relieve(&mut self) -> Result<(), Halt> {
        self.length /= ADJUSTMENT;
        if self.length < MIN_LENGTH {
            (self.length, self.density) = (1.0, 8 * self.density);
        }
        (self.density <= MAX_DENSITY)
            .then_some(())
            .ok_or(Halt::OverBudget)
    }
}

/// Sets the fates of the `alive`, and removes those that vanish. If it halts, the others have no
/// fate yet. They are again ascending and include their own eliminators.
pub(super) fn settle<const D: usize>(
    instance: &Erased<'_, D>,
    alive: &mut Vec<u32>,
    meter: &Meter,
) -> Result<(), Halt> {
    let mut bodies = Vec::from_iter(alive.iter().map(|&shape| {
        instance.fates.set(shape as usize, Fate::SURVIVES);
        let sides = GrowingBox::of(&instance.referee.bounds(shape));
        Body { sides, shape }
    }));
    let outcome = settle_until(instance, &mut bodies, f64::MAX, meter);
    alive.retain(|&shape| instance.fates.time(shape as usize) == f64::INFINITY);
    outcome?;
    Ok(instance.progress.advance(STEPS * alive.len())?)
}

/// Removes the `bodies` that vanish by `end`. No other box may meet them by then.
fn settle_until<const D: usize>(
    instance: &Erased<'_, D>,
    bodies: &mut Vec<Body<D>>,
    end: f64,
    meter: &Meter,
) -> Result<(), Halt> {
    if bodies.len() < 2 {
        return Ok(());
    }
    meter.charge(STEPS_TO_SORT * bodies.len())?;
    let spacing = Spacing::of(bodies);
    let mut from = spacing.quiet_until().ok_or(Halt::OverBudget)?;
    let clusters = spacing.clusters(bodies);
    drop(spacing);
    if let Some(clusters) = clusters {
        *bodies = Vec::new();
        for mut members in clusters.members {
            settle_until(instance, &mut members, clusters.apart_until.min(end), meter)?;
            bodies.append(&mut members);
        }
        if clusters.apart_until >= end {
            return Ok(());
        }
        from = from.max(clusters.apart_until);
    }
    cut_into_slabs(instance, bodies, [from.min(end), end], meter)
}

/// The same, given a time before which only `bodies` on one anchor can touch.
fn cut_into_slabs<const D: usize>(
    instance: &Erased<'_, D>,
    bodies: &mut Vec<Body<D>>,
    [from, end]: [f64; 2],
    meter: &Meter,
) -> Result<(), Halt> {
    let finder = Finder {
        view: View::of(bodies.iter().map(|body| &body.sides)),
        instruction_set: instance.instruction_set,
        meter,
    };
    let mut slab = Slab {
        from,
        end,
        length: 1.0,
        density: DENSITY,
    };
    let mut rng = Rng::with_seed(0);
    loop {
        fit(&mut slab, &finder, bodies, &mut rng)?;
        let pairs = loop {
            // A sample can miss a crowd.
            let max_hits = 2 * slab.density * bodies.len();
            match finder.pairs(bodies, slab.times(), max_hits)? {
                Some(pairs) => break pairs,
                None => slab.relieve()?,
            }
        };
        let [_, until] = slab.times();
        let before = bodies.len();
        decide(instance, pairs, until);
        bodies.retain(|body| instance.fates.time(body.shape as usize) == f64::INFINITY);
        instance.progress.advance(STEPS * (before - bodies.len()))?;
        if slab.is_last() {
            return Ok(());
        }
        slab.from = until;
    }
}

/// Gives a fate to the shapes that vanish by `until`. `pairs` must hold every contact up to then.
fn decide<const D: usize>(instance: &Erased<'_, D>, mut pairs: Vec<u64>, until: f64) {
    outgrow_threads::radix_sort(&mut pairs);
    let (fates, mut late) = (instance.fates, Vec::new());
    for rivals in pairs.chunk_by(|a, b| a >> 32 == b >> 32) {
        let (shape, mut fate) = ((rivals[0] >> 32) as u32, Fate::SURVIVES);
        for rival in rivals.iter().map(|&pair| pair as u32) {
            (instance.referee).challenge(shape, &mut fate, rival, fates.get(rival as usize));
        }
        fates.set(shape as usize, fate);
        if until < fate.time && fate.time < f64::INFINITY {
            late.push(shape as usize);
        }
    }
    // A later fate is only a guess, unless its eliminator goes in this slab and so proves it
    // earlier than its rounded time says.
    for shape in late {
        if fates.time(fates.eliminator(shape) as usize) == f64::INFINITY {
            fates.set(shape, Fate::SURVIVES);
        }
    }
}

/// Makes `slab` about as long as its density allows, judging by a sample of 10√n `bodies`.
fn fit<const D: usize>(
    slab: &mut Slab,
    finder: &Finder<'_, D>,
    bodies: &[Body<D>],
    rng: &mut Rng,
) -> Result<(), Halt> {
    let share = (10.0 / (bodies.len() as f64).sqrt()).min(1.0);
    let mut sample = Vec::from_iter(bodies.iter().copied().filter(|_| rng.f64() < share));
    let mut fits = |slab: &Slab| {
        let max_hits = (slab.density * bodies.len()) as f64 * share * share;
        let pairs = finder.pairs(&mut sample, slab.times(), max_hits as usize);
        pairs.map(|pairs| pairs.is_some())
    };
    while fits(slab)? {
        if slab.is_last() {
            return Ok(());
        }
        slab.length *= ADJUSTMENT;
    }
    loop {
        slab.relieve()?;
        if fits(slab)? {
            return Ok(());
        }
    }
}
