//! A time that compares exactly: a length over a speed, with the numbers that it was made from.
//!
//! Every time in this crate has that form: a side closing a gap, two disks closing a distance, or a
//! birth or death over the divisor. The rounded value decides unless two are within rounding.

use std::cmp::Ordering;
use std::sync::Arc;

use outgrow_geometry::ROUNDING_ALLOWANCE;
use outgrow_geometry::exact::{self, Number, Predicate};

use crate::contact::slant::Slant;
use crate::contact::way::Way;

/// Rounded times that differ by this factor are in their true order, whatever computed them.
pub(crate) const MARGIN: f64 = 1.0 + 2.0 * ROUNDING_ALLOWANCE;

#[derive(Clone, Debug)]
pub(crate) struct Moment {
    value: f64,
    terms: Terms,
}

#[derive(Clone, Debug, PartialEq)]
enum Terms {
    /// A length and a speed that are each a sum of two numbers.
    Short([f64; 2], [f64; 2]),
    /// Out of line, since each figure keeps a moment and few are of this kind.
    Long(Arc<Long>),
}

#[derive(Debug, PartialEq)]
enum Long {
    /// A gap to another copy, and a speed.
    Around(Way, [f64; 2]),
    /// The way east and north between two disks, and their radii.
    Round([Way; 2], [f64; 2]),
    Slanted(Slant),
}

impl Moment {
    /// The time `dividend / divisor`, which may be infinite.
    #[inline]
    pub(crate) fn quotient(dividend: f64, divisor: f64) -> Self {
        Self {
            value: dividend.abs() / divisor,
            terms: Terms::Short([dividend, 0.0], [divisor, 0.0]),
        }
    }

    /// When a positive `gap` is closed at the positive speed `speeds[0] + speeds[1]`.
    #[inline]
    pub(crate) fn closing(gap: Way, speeds: [f64; 2]) -> Self {
        let speed = exact::two_sum(speeds[0], speeds[1]);
        let value = gap.value() / speed[0];
        match gap.direct() {
            Some(length) => Self {
                value,
                terms: Terms::Short(length, speed),
            },
            None => Self::long(value, Long::Around(gap, speed)),
        }
    }

    /// When disks of the two `radii` touch, whose centres stay `[east, north]` apart.
    pub(crate) fn touching(east: Way, north: Way, radii: [f64; 2]) -> Self {
        let (x, y) = (east.value(), north.value());
        let value = (x * x + y * y).sqrt() / (radii[0] + radii[1]);
        Self::long(value, Long::Round([east, north], radii))
    }

    /// When a `slant` with a positive length and speed is closed.
    pub(crate) fn slanted(slant: Slant) -> Self {
        Self::long(slant.time(), Long::Slanted(slant))
    }

    fn long(value: f64, terms: Long) -> Self {
        let terms = Terms::Long(Arc::new(terms));
        Self { value, terms }
    }

    /// The time, rounded.
    #[inline]
    pub(crate) fn value(&self) -> f64 {
        self.value
    }

    /// The reciprocal of the time, rounded.
    #[inline]
    pub(crate) fn scale(&self) -> f64 {
        1.0 / self.value
    }

    fn is_round(&self) -> bool {
        matches!(&self.terms, Terms::Long(terms) if matches!(**terms, Long::Round(..)))
    }

    /// The length and the speed, or their squares, which is all that a round time has.
    fn exact<N: Number>(&self, squared: bool) -> [N; 2] {
        let sum = |[a, b]: [f64; 2]| N::from(a) + N::from(b);
        let square = |value: N| value.clone() * value;
        let terms = match &self.terms {
            Terms::Short(length, speed) => [sum(*length), sum(*speed)],
            Terms::Long(terms) => match &**terms {
                Long::Around(gap, speed) => [gap.exact(), sum(*speed)],
                Long::Slanted(slant) => [slant.length(), slant.speed()],
                Long::Round([east, north], radii) => {
                    let distance = square(east.exact()) + square(north.exact());
                    return [distance, square(sum(*radii))];
                }
            },
        };
        if squared { terms.map(square) } else { terms }
    }

    #[inline]
    fn cmp_close(&self, other: &Self) -> Ordering {
        if self.value == 0.0 || self.value == f64::INFINITY || self.terms == other.terms {
            Ordering::Equal
        } else {
            self.cmp_exactly(other)
        }
    }

    #[inline(never)]
    fn cmp_exactly(&self, other: &Self) -> Ordering {
        exact::sign(&Difference(self, other))
    }
}

impl Ord for Moment {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        const CLEAR: f64 = 1.0 + 4.0 * Slant::TIME_ERROR;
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
        let squared = self.0.is_round() || self.1.is_round();
        let [length, speed] = self.0.exact::<N>(squared);
        let [other_length, other_speed] = self.1.exact::<N>(squared);
        length * other_speed - other_length * speed
    }
}
