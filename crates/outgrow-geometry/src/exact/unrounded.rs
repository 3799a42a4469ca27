//! Floating point that notices rounding. Invariant: the value is exact, or else NaN.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg};

use super::rounding::{two_product, two_sum};

#[derive(Clone, Copy)]
pub(super) struct Unrounded(f64);

super::number!(Unrounded);

impl Unrounded {
    #[inline]
    fn new([value, error]: [f64; 2]) -> Self {
        Self(if error == 0.0 { value } else { f64::NAN })
    }
}

impl super::Signed for Unrounded {
    #[inline]
    fn sign(&self) -> Option<Ordering> {
        self.0.partial_cmp(&0.0)
    }
}

impl From<f64> for Unrounded {
    #[inline]
    fn from(value: f64) -> Self {
        Self(value)
    }
}

impl Add for Unrounded {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self::new(two_sum(self.0, other.0))
    }
}

impl Mul for Unrounded {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        Self::new(two_product(self.0, other.0))
    }
}

impl Neg for Unrounded {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self(-self.0)
    }
}
