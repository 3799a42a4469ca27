//! Touch times in big integers, straight from their definition.
//!
//! Every valid number is a whole multiple of 2^-385, so lengths and speeds are integers in that
//! unit, and a time is a ratio of two.

use std::cmp::Ordering;

use num_bigint::BigInt;
use outgrow_geometry::Bounds;

/// A time from 0 to infinity, which is 1/0.
#[derive(Clone, Debug)]
pub(crate) struct Time(BigInt, BigInt);

impl Time {
    pub(crate) fn of(value: f64) -> Self {
        match value {
            f64::INFINITY => Self(1.into(), 0.into()),
            _ => Self(scaled(value, 800), scaled(1.0, 800)),
        }
    }

    pub(crate) fn times(&self, other: &Self) -> Self {
        Self(&self.0 * &other.0, &self.1 * &other.1)
    }

    pub(crate) fn squared(&self) -> Self {
        self.times(self)
    }

    /// The times at a relative distance of `error` below and above this one.
    pub(crate) fn give_or_take(&self, error: f64) -> [Self; 2] {
        let Self(part, whole) = Self::of(error);
        [&whole - &part, &whole + &part].map(|factor| self.times(&Self(factor, whole.clone())))
    }

    fn never() -> Self {
        Self::of(f64::INFINITY)
    }
}

impl Ord for Time {
    fn cmp(&self, other: &Self) -> Ordering {
        (&self.0 * &other.1).cmp(&(&other.0 * &self.1))
    }
}

impl PartialOrd for Time {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Time {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Time {}

/// `value · 2^bits`, which must be whole.
fn scaled(value: f64, bits: i64) -> BigInt {
    if value == 0.0 {
        return BigInt::ZERO;
    }
    let mantissa = value.to_bits() % (1 << 52) + (1 << 52);
    let shift = (value.abs().to_bits() >> 52) as i64 - 1075 + bits;
    assert!(value.is_normal() && shift >= 0, "{value:e} is out of range");
    BigInt::from(mantissa as i64 * value.signum() as i64) << shift
}

fn units(value: f64) -> BigInt {
    scaled(value, 385)
}

/// The square of the time at which two balls touch. Each is a centre and a rate.
pub(crate) fn squared_time_of_balls(a: (&[f64], f64), b: (&[f64], f64)) -> Time {
    let gaps = a.0.iter().zip(b.0).map(|(&x, &y)| units(x) - units(y));
    let speed = units(a.1) + units(b.1);
    Time(gaps.map(|gap| gap.pow(2)).sum(), speed.pow(2))
}

/// A growing box, as one growing interval for each axis.
#[derive(Clone)]
pub(crate) struct GrowingBox(Vec<Interval>);

#[derive(Clone)]
struct Interval {
    anchor: BigInt,
    sides: [BigInt; 2],
}

impl Interval {
    /// Both ends, times the denominator of `time`.
    fn ends_at(&self, time: &Time) -> [BigInt; 2] {
        let anchor = &self.anchor * &time.1;
        self.sides.each_ref().map(|side| &anchor + side * &time.0)
    }
}

impl GrowingBox {
    pub(crate) fn new<const D: usize>(anchor: [f64; D], min: [f64; D], max: [f64; D]) -> Self {
        let interval = |axis: usize| Interval {
            anchor: units(anchor[axis]),
            sides: [min[axis], max[axis]].map(units),
        };
        Self((0..D).map(interval).collect())
    }

    pub(crate) fn of_bounds<const D: usize>(bounds: &Bounds<D>) -> Self {
        Self::new(
            bounds.anchor().into(),
            bounds.min().into(),
            bounds.max().into(),
        )
    }

    pub(crate) fn overlaps_at(&self, other: &Self, time: &Time) -> bool {
        self.0.iter().zip(&other.0).all(|(a, b)| {
            let ([a_low, a_high], [b_low, b_high]) = (a.ends_at(time), b.ends_at(time));
            a_low <= b_high && b_low <= a_high
        })
    }

    /// Overlap can begin only when two opposite sides pass each other, so this tries every such
    /// time, and one before them all.
    pub(crate) fn touch_time(&self, other: &Self) -> Time {
        let mut passings = Vec::new();
        for (a, b) in self.0.iter().zip(&other.0) {
            for side in 0..2 {
                let (gap, speed) = (&b.anchor - &a.anchor, &a.sides[side] - &b.sides[1 - side]);
                if gap != BigInt::ZERO && gap.sign() == speed.sign() {
                    let [gap, speed] = [gap, speed].map(|number| number.into_parts().1.into());
                    passings.push(Time(gap, speed));
                }
            }
        }
        passings.sort();
        let early = (passings.first()).map_or(Time::of(1.0), |t| Time(t.0.clone(), &t.1 * 2));
        if self.overlaps_at(other, &early) {
            return Time::of(0.0);
        }
        let first = passings.into_iter().find(|t| self.overlaps_at(other, t));
        first.unwrap_or_else(Time::never)
    }

    /// The first touch with any of these copies of `other`, each so many periods along axis 0.
    pub(crate) fn touch_time_with_copies(
        &self,
        other: &Self,
        period: f64,
        turns: impl Iterator<Item = impl Into<BigInt>>,
    ) -> Time {
        let times = turns.map(|turn| {
            let mut copy = other.clone();
            copy.0[0].anchor += turn.into() * units(period);
            self.touch_time(&copy)
        });
        times.min().unwrap_or_else(Time::never)
    }

    /// The first touch on a cylinder, within 2^48 turns.
    ///
    /// When the boxes first overlap on the other axes, the copies that overlap on axis 0 as well
    /// form a run. Whether or not it is empty, only its ends and their neighbours matter.
    pub(crate) fn touch_time_on_cylinder(&self, other: &Self, period: f64) -> Time {
        let level = Self(self.0[1..].to_vec()).touch_time(&Self(other.0[1..].to_vec()));
        if level == Time::never() {
            return level;
        }
        let ([a_low, a_high], [b_low, b_high]) =
            (self.0[0].ends_at(&level), other.0[0].ends_at(&level));
        let ends = [a_low - b_high, BigInt::ZERO, a_high - b_low]
            .map(|shift| shift / (units(period) * &level.1));
        let mut turns: Vec<_> = (ends.iter())
            .flat_map(|end| (-1..=1).map(move |step| end + step))
            .filter(|turn: &BigInt| *turn.magnitude() <= (1u64 << 48).into())
            .collect();
        turns.sort();
        turns.dedup();
        self.touch_time_with_copies(other, period, turns.into_iter())
    }
}
