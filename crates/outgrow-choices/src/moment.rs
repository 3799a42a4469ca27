//! A time that compares exactly: a length over a speed, with the numbers that it was made from.
//!
//! Every time in this crate has that form: a side closing a gap, two disks closing a distance, or a
//! birth or death over the divisor. The rounded value decides unless two are within rounding.

use std::cmp::Ordering;

use outgrow_geometry::ROUNDING_ALLOWANCE;
use outgrow_geometry::exact::{self, Number, Predicate};

/// Rounded times that differ by this factor are in their true order, whatever computed them.
pub(crate) const MARGIN: f64 = 1.0 + 2.0 * ROUNDING_ALLOWANCE;

/// The way from one coordinate to a copy of another: `sum[0] + sum[1] + turns · period`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Way {
    sum: [f64; 2],
    turns: f64,
    period: f64,
}

impl Way {
    #[inline]
    pub(crate) fn new(from: f64, to: f64) -> Self {
        Self {
            sum: exact::two_sum(to, -from),
            turns: 0.0,
            period: 0.0,
        }
    }

    /// The way to the copy that lies `turns` periods further. The way must be at most one period.
    #[inline]
    pub(crate) fn around(self, turns: f64, period: f64) -> Self {
        Self {
            turns,
            period,
            ..self
        }
    }

    #[inline]
    pub(crate) fn reversed(self) -> Self {
        Self {
            sum: self.sum.map(|term| -term),
            turns: -self.turns,
            period: self.period,
        }
    }

    /// Rounded, with its true sign: only one turn can cancel, and then the inner sum is exact.
    #[inline]
    pub(crate) fn value(&self) -> f64 {
        (self.sum[0] + self.turns * self.period) + self.sum[1]
    }
}

/// The length of `[along, across]` over `speed`. `along` is not negative unless there is an `across`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Moment {
    value: f64,
    along: Way,
    across: [f64; 2],
    speed: [f64; 2],
}

impl Moment {
    /// The time `dividend / divisor`, which may be infinite.
    #[inline]
    pub(crate) fn quotient(dividend: f64, divisor: f64) -> Self {
        Self {
            value: dividend.abs() / divisor,
            along: Way {
                sum: [dividend, 0.0],
                turns: 0.0,
                period: 0.0,
            },
            across: [0.0; 2],
            speed: [divisor, 0.0],
        }
    }

    /// When a positive `gap` is closed at the positive speed `speeds[0] + speeds[1]`.
    #[inline]
    pub(crate) fn closing(gap: Way, speeds: [f64; 2]) -> Self {
        let speed = exact::two_sum(speeds[0], speeds[1]);
        Self {
            value: gap.value() / speed[0],
            along: gap,
            across: [0.0; 2],
            speed,
        }
    }

    /// When disks of the two `radii` touch, whose centres stay `[east, north]` apart.
    pub(crate) fn touching(east: Way, north: Way, radii: [f64; 2]) -> Self {
        let (x, y) = (east.value(), north.value());
        Self {
            value: (x * x + y * y).sqrt() / (radii[0] + radii[1]),
            along: if x < 0.0 { east.reversed() } else { east },
            across: north.sum,
            speed: exact::two_sum(radii[0], radii[1]),
        }
    }

    /// Within four epsilons of the true time.
    #[inline]
    pub(crate) fn value(&self) -> f64 {
        self.value
    }

    /// The reciprocal of the time, rounded.
    #[inline]
    pub(crate) fn scale(&self) -> f64 {
        1.0 / self.value
    }

    #[inline(never)]
    fn cmp_close(&self, other: &Self) -> Ordering {
        let same = (self.along.sum, self.across, self.speed)
            == (other.along.sum, other.across, other.speed)
            && (self.along.turns, other.along.turns) == (0.0, 0.0);
        if same || self.value == 0.0 || self.value == f64::INFINITY {
            Ordering::Equal
        } else {
            exact::sign(&Difference(self, other))
        }
    }
}

impl Ord for Moment {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        const CLEAR: f64 = 1.0 + 16.0 * f64::EPSILON;
        if self.value * CLEAR < other.value {
            Ordering::Less
        } else if other.value * CLEAR < self.value {
            Ordering::Greater
        } else {
            self.cmp_close(other)
        }
    }
}

impl PartialOrd for Moment {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Moment {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Moment {}

/// Has the sign of the first time less the second.
struct Difference<'a>(&'a Moment, &'a Moment);

impl Predicate for Difference<'_> {
    fn evaluate<N: Number>(&self) -> N {
        let sum = |[a, b]: [f64; 2]| N::from(a) + N::from(b);
        let square = |value: N| value.clone() * value;
        let are_straight = (self.0.across, self.1.across) == ([0.0; 2], [0.0; 2]);
        let cross = |a: &Moment, b: &Moment| {
            let along = sum(a.along.sum) + N::from(a.along.turns) * N::from(a.along.period);
            if are_straight {
                along * sum(b.speed)
            } else {
                (square(along) + square(sum(a.across))) * square(sum(b.speed))
            }
        };
        cross(self.0, self.1) - cross(self.1, self.0)
    }
}
