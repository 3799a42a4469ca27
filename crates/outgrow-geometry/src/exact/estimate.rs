//! Floating point with a running error bound. Invariant: `|value - true value| <= error`.
//!
//! Overflow makes the error infinite or NaN, and then no sign is claimed.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg};

/// Covers the roundings, five at most, in the formula for an error.
const ROUND_UP: f64 = 1.0 + 4.0 * f64::EPSILON;

#[derive(Clone, Copy)]
pub(super) struct Estimate {
    value: f64,
    error: f64,
}

super::number!(Estimate);

impl super::Signed for Estimate {
    #[inline]
    fn sign(&self) -> Option<Ordering> {
        (self.value.abs() > self.error).then(|| self.value.total_cmp(&0.0))
    }
}

impl From<f64> for Estimate {
    #[inline]
    fn from(value: f64) -> Self {
        Self { value, error: 0.0 }
    }
}

impl Add for Estimate {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let value = self.value + other.value;
        let error = (self.error + other.error + value.abs() * f64::EPSILON) * ROUND_UP;
        Self { value, error }
    }
}

impl Mul for Estimate {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let value = self.value * other.value;
        let inherited =
            (self.value.abs() + self.error) * other.error + other.value.abs() * self.error;
        // The last term covers whatever was lost to underflow.
        let error = (inherited + value.abs() * f64::EPSILON) * ROUND_UP + f64::MIN_POSITIVE;
        Self { value, error }
    }
}

impl Neg for Estimate {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self {
            value: -self.value,
            ..self
        }
    }
}
