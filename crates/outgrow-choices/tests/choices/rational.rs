//! Exact numbers for the oracle. They share no code with the solver's.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use num_bigint::{BigInt, Sign};

/// An integer times a power of two.
#[derive(Clone, Debug)]
pub(crate) struct Exact(BigInt, i32);

impl Exact {
    pub(crate) fn new(value: f64) -> Self {
        assert!(value.is_finite());
        if value == 0.0 {
            return Self(BigInt::ZERO, 0);
        }
        let bits = value.to_bits();
        let digits = (bits & ((1 << 52) - 1) | 1 << 52) as i64;
        let zeros = digits.trailing_zeros() as i32;
        let exponent = (bits >> 52 & 0x7ff) as i32 - 1075 + zeros;
        Self(((digits >> zeros) * value.signum() as i64).into(), exponent)
    }

    pub(crate) fn sign(&self) -> Ordering {
        self.0.sign().cmp(&Sign::NoSign)
    }

    pub(crate) fn max(self, other: Self) -> Self {
        if (&self - &other).sign().is_lt() {
            other
        } else {
            self
        }
    }
}

impl Add for &Exact {
    type Output = Exact;

    fn add(self, other: Self) -> Exact {
        let (fine, coarse) = if self.1 < other.1 {
            (self, other)
        } else {
            (other, self)
        };
        Exact(&fine.0 + (&coarse.0 << (coarse.1 - fine.1)), fine.1)
    }
}

impl Neg for &Exact {
    type Output = Exact;

    fn neg(self) -> Exact {
        Exact(-&self.0, self.1)
    }
}

impl Sub for &Exact {
    type Output = Exact;

    fn sub(self, other: Self) -> Exact {
        self + &-other
    }
}

impl Mul for &Exact {
    type Output = Exact;

    fn mul(self, other: Self) -> Exact {
        Exact(&self.0 * &other.0, self.1 + other.1)
    }
}

/// The square of a time as a fraction, whose denominator is 0 for an infinite one.
#[derive(Clone, Debug)]
pub(crate) struct Time(pub(crate) Exact, pub(crate) Exact);

impl Time {
    pub(crate) fn ratio(length: &Exact, speed: &Exact) -> Self {
        Self(length * length, speed * speed)
    }

    pub(crate) fn given(time: f64, divisor: f64) -> Self {
        let [length, speed] = if time.is_finite() {
            [time, divisor]
        } else {
            [1.0, 0.0]
        };
        Self::ratio(&Exact::new(length), &Exact::new(speed))
    }
}

impl Ord for Time {
    fn cmp(&self, other: &Self) -> Ordering {
        (&(&self.0 * &other.1) - &(&other.0 * &self.1)).sign()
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
