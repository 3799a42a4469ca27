//! A gap divided by the speed at which it closes: the form of every touch time between boxes.
//!
//! The inputs are kept as given, so two ratios compare exactly, by cross-multiplication.

use std::cmp::Ordering;

use crate::exact::rounding::{cmp_sums, two_sum};
use crate::exact::{Number, Predicate, difference, sign_near_zero, sum};

/// The relative error of [`Ratio::value`]: four roundings of half an epsilon, with room to spare.
pub(crate) const RATIO_ERROR: f64 = 2.5 * f64::EPSILON;

/// A whole number of turns around a cylinder.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Shift {
    pub(crate) turns: f64,
    pub(crate) period: f64,
}

impl Shift {
    pub(crate) const NONE: Self = Self {
        turns: 0.0,
        period: 0.0,
    };
}

/// A gap over the speed at which it closes, with neither rounded.
///
/// Its inputs must be 0 or in the [range of valid numbers](crate::MAX_MAGNITUDE).
///
/// ```
/// use outgrow_geometry::exact::Ratio;
///
/// let [near, far] = [1.0, 0.0].map(|from| Ratio::with_detour(from, 1e30, 0.0, [2.0, 3.0]));
/// assert!(near.value() == far.value() && near.compare(&far).is_lt());
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ratio {
    // Both sums are in the form of `two_sum`. The gap is at most one period, if there is a shift.
    gap: [f64; 2],
    shift: Shift,
    speed: [f64; 2],
}

impl Ratio {
    /// The relative error of [`value`](Self::value).
    pub const ERROR: f64 = RATIO_ERROR;

    pub(crate) const ZERO: Self = Self {
        gap: [0.0; 2],
        shift: Shift::NONE,
        speed: [1.0, 0.0],
    };

    /// `(to - from + shift) / (speed[0] + speed[1])`.
    #[inline]
    pub(crate) fn new(from: f64, to: f64, shift: Shift, speed: [f64; 2]) -> Self {
        Self {
            gap: two_sum(to, -from),
            shift,
            speed: two_sum(speed[0], speed[1]),
        }
    }

    /// `(to - from + detour) / (speed[0] + speed[1])`. A `detour` other than 0 must have at least the
    /// magnitude of `to - from`.
    #[inline]
    pub fn with_detour(from: f64, to: f64, detour: f64, speed: [f64; 2]) -> Self {
        let (turns, period) = (1.0, detour);
        Self::new(from, to, Shift { turns, period }, speed)
    }

    /// The numerator, rounded, with its true sign.
    #[inline]
    pub fn gap(&self) -> f64 {
        // Only one turn can cancel the gap, and then the inner sum is exact.
        (self.gap[0] + self.shift.turns * self.shift.period) + self.gap[1]
    }

    /// The denominator, rounded, with its true sign.
    #[inline]
    pub(crate) fn speed(&self) -> f64 {
        self.speed[0]
    }

    /// The same ratio with both signs changed.
    #[inline]
    pub(crate) fn flipped(self) -> Self {
        Self {
            gap: self.gap.map(|term| -term),
            shift: Shift {
                turns: -self.shift.turns,
                ..self.shift
            },
            speed: self.speed.map(|term| -term),
        }
    }

    /// The quotient, rounded.
    #[inline]
    pub fn value(&self) -> f64 {
        self.gap() / self.speed()
    }

    /// Compares two ratios with gaps of at least 0 and positive speeds.
    #[inline]
    pub fn compare(&self, other: &Self) -> Ordering {
        const MARGIN: f64 = 1.0 + 4.0 * RATIO_ERROR;
        let (left, right) = (self.gap() * other.speed(), other.gap() * self.speed());
        if left * MARGIN < right {
            Ordering::Less
        } else if right * MARGIN < left {
            Ordering::Greater
        } else if self == other || left == 0.0 {
            Ordering::Equal
        } else if self.speed == other.speed && self.shift == other.shift {
            cmp_sums(self.gap, other.gap)
        } else {
            sign_near_zero(&Difference(self, other))
        }
    }

    /// Compares two times, where `None` is never.
    #[inline]
    pub(crate) fn compare_times(first: Option<Self>, second: Option<Self>) -> Ordering {
        match (first, second) {
            (Some(first), Some(second)) => first.compare(&second),
            _ => first.is_none().cmp(&second.is_none()),
        }
    }
}

/// The first ratio minus the second, times both speeds.
///
/// That is `a·d − c·b`, written as `(a − c)·d − c·(b − d)`. So the leading digits that two close
/// ratios share cancel without rounding, however many they are.
struct Difference<'a>(&'a Ratio, &'a Ratio);

impl Predicate for Difference<'_> {
    fn evaluate<N: Number>(&self) -> N {
        let Self(first, second) = self;
        let (mut farther, mut gap) = (difference::<N>(first.gap, second.gap), sum::<N>(second.gap));
        if [first.shift.period, second.shift.period] != [0.0; 2] {
            let length = |shift: Shift| N::from(shift.turns) * N::from(shift.period);
            farther = farther + (length(first.shift) - length(second.shift));
            gap = gap + length(second.shift);
        }
        farther * sum(second.speed) - gap * difference(first.speed, second.speed)
    }
}
