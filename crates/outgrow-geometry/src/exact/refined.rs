//! Floating point of about twice the precision, with an error bound.
//!
//! Invariant: the true value is `high` plus the true value of `low`. Whatever an operation on the
//! high parts rounds away is known exactly, and joins the low part, which keeps its own bound.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg};

use super::estimate::Estimate;
use super::rounding::{two_product, two_sum};

#[derive(Clone, Copy)]
pub(super) struct Refined {
    high: f64,
    low: Estimate,
}

super::number!(Refined);

impl Refined {
    #[inline]
    fn whole(self) -> Estimate {
        Estimate::from(self.high) + self.low
    }
}

impl super::Signed for Refined {
    #[inline]
    fn sign(&self) -> Option<Ordering> {
        self.whole().sign()
    }
}

impl From<f64> for Refined {
    #[inline]
    fn from(high: f64) -> Self {
        let low = Estimate::from(0.0);
        Self { high, low }
    }
}

impl Add for Refined {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let [high, error] = two_sum(self.high, other.high);
        let low = self.low + other.low + error.into();
        Self { high, low }
    }
}

impl Mul for Refined {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let [high, error] = two_product(self.high, other.high);
        let low = other.low * self.high.into() + self.low * other.whole() + error.into();
        Self { high, low }
    }
}

impl Neg for Refined {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        let (high, low) = (-self.high, -self.low);
        Self { high, low }
    }
}
