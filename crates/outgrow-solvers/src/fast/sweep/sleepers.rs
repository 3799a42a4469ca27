//! Keeps shapes out of the rounds in which they cannot touch anything.
//!
//! If some clusters are far denser than others, the sweep needs many rounds, and most shapes have no
//! part in most of them. No shape touches another before the two have closed their gap in x. So one
//! sort by x gives each shape an *alarm*: the gap to its nearest neighbour in that order, over twice the
//! greatest speed of all. It sleeps until the horizon passes that time.

use outgrow_threads as threads;

use super::plane::Plane;
use crate::referee::ALLOWANCE;

/// What putting a shape to sleep and waking it count for.
pub(super) const STEPS: u64 = 4;

/// If a tenth of the shapes wake this many times earlier than another tenth, sleeping saves more
/// rounds than its sort costs. Among uniform shapes the factor is about 20.
const SPREAD: f64 = 2048.0;

/// The shapes that one thread takes at a time.
const CHUNK: usize = 1 << 14;

/// The bits of an `f64` below its exponent.
const MANTISSA: u32 = f64::MANTISSA_DIGITS - 1;

#[derive(Default)]
pub(super) struct Sleepers {
    /// The shapes, ascending, by the exponent of their alarm. The latest come first.
    by_exponent: Vec<(u16, Vec<u32>)>,
    len: usize,
}

impl Sleepers {
    /// Puts all `shapes` to sleep. They must be ascending.
    pub(super) fn new(plane: &dyn Plane, shapes: &[u32]) -> Self {
        let mut lists = vec![Vec::new(); 1 << (u64::BITS - MANTISSA)];
        for (&shape, exponent) in shapes.iter().zip(alarm_exponents(plane, shapes)) {
            lists[usize::from(exponent)].push(shape);
        }
        let lists = (0..).zip(lists).filter(|(_, list)| !list.is_empty());
        let mut by_exponent = Vec::from_iter(lists);
        by_exponent.reverse();
        Self {
            by_exponent,
            len: shapes.len(),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    /// A little after the earliest alarm that is not 0, and unlike a round number.
    pub(super) fn first_alarm(&self) -> f64 {
        let mut exponents = self.by_exponent.iter().rev().map(|&(exponent, _)| exponent);
        1.01 * power(exponents.find(|&exponent| exponent > 0).unwrap_or(0))
    }

    /// Adds to `awake`, which is ascending and stays so, all that may touch a shape by `horizon`.
    pub(super) fn wake(&mut self, horizon: f64, awake: &mut Vec<u32>) {
        let due = |(exponent, _): &mut (u16, _)| power(*exponent) <= horizon * ALLOWANCE;
        let before = awake.len();
        while let Some((_, shapes)) = self.by_exponent.pop_if(due) {
            awake.extend(shapes);
        }
        if awake.len() > before {
            self.len -= awake.len() - before;
            // This sort finds the ascending runs, and only merges them.
            awake.sort();
        }
    }
}

/// Whether the alarms within a `sample` of the shapes are far apart.
pub(super) fn pay_off(plane: &dyn Plane, sample: &[u32]) -> bool {
    let some = Vec::from_iter(sample.iter().copied().step_by(4));
    let mut exponents = alarm_exponents(plane, &some);
    exponents.sort_unstable();
    let [early, late] = [1, 9].map(|tenths| power(exponents[some.len() * tenths / 10]));
    early > 0.0 && late >= SPREAD * early
}

/// The least `f64` with this exponent.
fn power(exponent: u16) -> f64 {
    f64::from_bits(u64::from(exponent) << MANTISSA)
}

/// For each of `shapes`, the exponent of a time before which it touches none of the others.
fn alarm_exponents(plane: &dyn Plane, shapes: &[u32]) -> Vec<u16> {
    // A key is the leading bits of an x, above the place of its shape.
    let place_bits = shapes.len().next_power_of_two() as u64 - 1;
    let mut keys = vec![0; shapes.len()];
    let speeds = threads::map(keys.chunks_mut(CHUNK).enumerate(), |(chunk, keys)| {
        let mut fastest = 0f64;
        for (place, key) in (chunk * CHUNK..).zip(keys) {
            let motion = plane.motion(shapes[place]);
            *key = to_key(motion.anchor[0]) & !place_bits | place as u64;
            fastest = fastest.max(motion.speed[0]);
        }
        fastest
    });
    let closing = 2.0 * ALLOWANCE * speeds.into_iter().fold(f64::MIN_POSITIVE, f64::max);
    threads::radix_sort(&mut keys);

    // The two outermost never sleep, since they may be neighbours across the seam of a cylinder.
    let gap = |low: u64, high: u64| from_key(high & !place_bits) - from_key(low | place_bits);
    let mut exponents = vec![0; shapes.len()];
    for run in keys.windows(3) {
        let gap = gap(run[0], run[1]).min(gap(run[1], run[2]));
        let alarm = if gap > 0.0 { gap / closing } else { 0.0 };
        exponents[(run[1] & place_bits) as usize] = (alarm.to_bits() >> MANTISSA) as u16;
    }
    exponents
}

/// An integer that orders as `x` does.
fn to_key(x: f64) -> u64 {
    x.to_bits() ^ ((x.to_bits() as i64 >> 63) as u64 | 1 << 63)
}

fn from_key(key: u64) -> f64 {
    f64::from_bits(key ^ ((!key as i64 >> 63) as u64 | 1 << 63))
}
