//! Lines, and exact positions along the horizontal axis.
//!
//! Every position on an envelope is a given number or the crossing of two given lines. Both are a
//! ratio of two differences of inputs, so one type holds them unrounded, and the degree of
//! predicates never grows.

use std::cmp::Ordering;

use outgrow_geometry::{MAX_MAGNITUDE, MIN_MAGNITUDE};

use super::predicates;

/// A number that is neither 0 nor of a magnitude from 1e-100 to 1e100, or an abscissa that is
/// negative.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[error("{name} is {value:?}, but must be 0 or {kind} from {MIN_MAGNITUDE:e} to {MAX_MAGNITUDE:e}")]
pub struct OutOfRange {
    name: &'static str,
    kind: &'static str,
    value: f64,
}

impl OutOfRange {
    /// The number that was refused.
    pub fn value(&self) -> f64 {
        self.value
    }
}

fn in_range(value: f64) -> bool {
    value == 0.0 || (MIN_MAGNITUDE..=MAX_MAGNITUDE).contains(&value)
}

/// The line `y = intercept + slope · x`. As a ray, it starts at x = 0 and runs to the right.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Line {
    intercept: f64,
    slope: f64,
}

impl Line {
    /// The line through `(0, intercept)` with the given slope.
    ///
    /// # Errors
    ///
    /// [`OutOfRange`] unless each number is 0 or has a magnitude from 1e-100 to 1e100.
    pub fn new(intercept: f64, slope: f64) -> Result<Self, OutOfRange> {
        for (name, value) in [("the intercept", intercept), ("the slope", slope)] {
            if !in_range(value.abs()) {
                return Err(OutOfRange {
                    name,
                    kind: "of a magnitude",
                    value,
                });
            }
        }
        // Adding 0 turns −0 into 0, so that `total_cmp` orders by value.
        Ok(Self {
            intercept: intercept + 0.0,
            slope: slope + 0.0,
        })
    }

    /// The height at x = 0.
    pub fn intercept(&self) -> f64 {
        self.intercept
    }

    /// The rise for each unit of x.
    pub fn slope(&self) -> f64 {
        self.slope
    }
}

/// An exact position from 0 to ∞ on the horizontal axis. Comparisons are exact and take constant
/// time.
#[derive(Clone, Copy, Debug)]
pub struct Abscissa {
    /// Minuend and subtrahend of a difference that is not negative.
    pub(super) numerator: [f64; 2],
    /// Likewise. It is 0 only in [`Self::INFINITY`].
    pub(super) denominator: [f64; 2],
}

impl Abscissa {
    /// The vertical axis, where all segments and rays start.
    pub const ZERO: Self = Self {
        numerator: [0.0, 0.0],
        denominator: [1.0, 0.0],
    };

    /// The end of an endless segment.
    pub const INFINITY: Self = Self {
        numerator: [1.0, 0.0],
        denominator: [0.0, 0.0],
    };

    /// The position `x`.
    ///
    /// # Errors
    ///
    /// [`OutOfRange`] unless `x` is 0 or from 1e-100 to 1e100.
    pub fn new(x: f64) -> Result<Self, OutOfRange> {
        if !in_range(x) {
            return Err(OutOfRange {
                name: "the abscissa",
                kind: "a number",
                value: x,
            });
        }
        Ok(Self {
            numerator: [x + 0.0, 0.0],
            denominator: [1.0, 0.0],
        })
    }

    /// The least x ≥ 0 at which two lines meet, or [`Self::INFINITY`] if there is none.
    pub fn of_crossing(a: Line, b: Line) -> Self {
        let (lower, upper) = if a.intercept < b.intercept {
            (a, b)
        } else {
            (b, a)
        };
        if lower.intercept == upper.intercept {
            Self::ZERO
        } else if lower.slope <= upper.slope {
            Self::INFINITY
        } else {
            Self {
                numerator: [upper.intercept, lower.intercept],
                denominator: [lower.slope, upper.slope],
            }
        }
    }

    /// The position as an `f64`, after at most three roundings.
    pub fn value(&self) -> f64 {
        (self.numerator[0] - self.numerator[1]) / (self.denominator[0] - self.denominator[1])
    }

    pub(super) fn is_zero(&self) -> bool {
        self.numerator[0] == self.numerator[1]
    }
}

impl Ord for Abscissa {
    fn cmp(&self, other: &Self) -> Ordering {
        predicates::cmp_abscissas(self, other)
    }
}

impl PartialOrd for Abscissa {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Abscissa {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Abscissa {}
