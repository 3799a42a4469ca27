//! Chooses the horizons of the sweep, and when to give it up. No choice changes the result.
//!
//! A horizon that is too early wastes a pass over all shapes. One that is too late lists many pairs of
//! shapes that are gone before they meet. The first is read from a sample: among m of n shapes, a
//! share of (m/n)² of all pairs touch by any given time, so O(√n) shapes are enough.

use fastrand::Rng;
use outgrow_sweep::Sweep;

use super::plane::Plane;
use super::round::Round;

/// The pairs that should touch before the first horizon, for each shape.
const FIRST_PAIRS: f64 = 0.9;

/// If ties leave no first horizon with fewer pairs than this for each shape, the sweep is not begun.
const MAX_FIRST_PAIRS: f64 = 6.0;

/// Nor if more pairs than this share an anchor, for each shape: the tree never lists those.
const MAX_INSTANT_PAIRS: f64 = 2.0;

/// The size of the sample, in multiples of √n.
const SAMPLE: usize = 10;

/// How often the sample is swept at most, and in how many steps for each of its shapes.
const TRIALS: usize = 6;
const TRIAL_BUDGET: u64 = 24;

/// How much later each horizon is than the one before.
const GROWTH: f64 = 2.0;

/// A round that removes a smaller share of its shapes was too early.
const SLOW: f64 = 0.1;

/// If a round removes this share, many shapes meet at once, and a horizon in a hurry would overshoot.
const BRISK: f64 = 0.4;

/// After so many rounds that fail or remove next to nothing, another strategy will do better.
const SETBACKS: f64 = 4.0;

#[derive(Clone, Copy)]
pub(super) struct Horizon {
    time: f64,
    /// The horizon of the last round that was settled.
    reached: f64,
    /// A round that visits only some of the shapes counts as that share of a setback.
    setbacks: f64,
}

impl Horizon {
    /// The first horizon for `count` shapes, unless a sample shows that they do not suit the sweep.
    pub(super) fn first(
        plane: &dyn Plane,
        sweep: Sweep,
        sample: &[u32],
        count: usize,
        steps: &mut u64,
    ) -> Option<Self> {
        // A pair in the sample stands for this many pairs for each shape of the input.
        let weight = count as f64 / (sample.len() as f64).powi(2);
        let wanted = (FIRST_PAIRS / weight) as usize;
        let mut round = Round {
            plane,
            alive: sample,
            horizon: Self::at(even_spacing(plane, sample, count))?.time,
        };
        for _ in 0..TRIALS {
            let Some(mut times) = touch_times(&round, sweep, steps) else {
                round.horizon /= 7.0;
                continue;
            };
            times.sort_unstable();
            let instant = times.partition_point(|&time| time == 0);
            if weight * instant as f64 > MAX_INSTANT_PAIRS {
                return None;
            }
            let Some(&time) = times.get(instant + wanted) else {
                round.horizon *= 3.0;
                continue;
            };
            // Many pairs may touch at exactly this time, and the horizon must be clear of them.
            let time = 1.01 * f64::from_bits(time);
            let pairs = weight * times.partition_point(|&other| other < time.to_bits()) as f64;
            return Self::at(time).filter(|_| pairs < MAX_FIRST_PAIRS);
        }
        None
    }

    /// A first horizon at this `time`.
    pub(super) fn at(time: f64) -> Option<Self> {
        let first = Self {
            time,
            reached: 0.0,
            setbacks: 0.0,
        };
        first.checked()
    }

    pub(super) fn time(self) -> f64 {
        self.time
    }

    /// The horizon after a round that `visited` some shapes, while others were `asleep`, and in which
    /// some have `vanished`.
    pub(super) fn later(self, visited: usize, asleep: usize, vanished: usize) -> Option<Self> {
        let share = vanished as f64 / visited as f64;
        // Sleepers wake long before they meet, so until the last has, most visits find nothing.
        let hurry = share < if asleep > 0 { BRISK } else { SLOW };
        let growth = if hurry { 2.0 * GROWTH } else { GROWTH };
        let wasted = if share < SLOW * SLOW { visited } else { 0 };
        let next = Self {
            time: self.time * growth,
            reached: self.time,
            setbacks: self.setbacks + wasted as f64 / (visited + asleep) as f64,
        };
        next.checked()
    }

    /// The horizon after a round that was given up.
    pub(super) fn earlier(self) -> Option<Self> {
        let next = Self {
            time: self.reached + 0.3 * (self.time - self.reached),
            setbacks: self.setbacks + 1.0,
            ..self
        };
        next.checked()
    }

    /// Outside this range, the error of a time is no longer relative to it.
    fn checked(self) -> Option<Self> {
        (self.setbacks < SETBACKS && (1e-280..1e280).contains(&self.time)).then_some(self)
    }
}

/// Some of the `shapes`, in their order: a random one from each of some equal runs.
pub(super) fn sample(shapes: &[u32]) -> Vec<u32> {
    let stride = (shapes.len().isqrt() / SAMPLE).max(2);
    let mut rng = Rng::with_seed(0);
    let runs = shapes.chunks_exact(stride);
    Vec::from_iter(runs.map(|run| run[rng.u32(..stride as u32) as usize]))
}

/// About when `count` shapes like those of the `sample` would meet if they were spread evenly.
fn even_spacing(plane: &dyn Plane, sample: &[u32], count: usize) -> f64 {
    let members = sample.iter().step_by(sample.len() / 32 + 1);
    let motions = Vec::from_iter(members.map(|&shape| plane.motion(shape)));
    let crossing_time = |axis: usize| {
        let places = motions.iter().map(|motion| motion.anchor[axis]);
        let span = places.clone().fold(f64::MIN, f64::max) - places.fold(f64::MAX, f64::min);
        let speeds = motions.iter().map(|motion| 2.0 * motion.speed[axis]);
        span * motions.len() as f64 / speeds.sum::<f64>()
    };
    let times = [0, 1].map(crossing_time).into_iter();
    times.filter(|time| time.is_finite()).fold(0.0, f64::max) / (count as f64).sqrt()
}

/// The touch times before the horizon, as bits, which order as the times do.
fn touch_times(round: &Round<'_>, sweep: Sweep, steps: &mut u64) -> Option<Vec<u64>> {
    let overlaps = round.overlaps(sweep, TRIAL_BUDGET * round.alive.len() as u64, steps)?;
    let mut times = Vec::new();
    for part in 0..overlaps.part_count() {
        let (_, contacts) = round.contacts(&overlaps, part)?;
        times.extend(contacts.iter().map(|contact| contact.time.abs().to_bits()));
    }
    Some(times)
}
