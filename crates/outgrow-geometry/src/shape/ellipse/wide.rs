//! Floating point with an exponent that does not run out.
//!
//! The contact function of two ellipses multiplies a dozen lengths, and valid lengths span 200
//! decimal orders. It is therefore written once over [`Real`], and runs on `f64` when the lengths
//! are alike and on [`Wide`] when they are not. Both have 53 bits of precision.

use std::ops::{Add, Div, Mul, Sub};

const FRACTION_SCALE: f64 = (1u64 << 52) as f64;
const EXPONENT_BIAS: f64 = 1023.0;

/// The arithmetic that the contact function needs.
pub(super) trait Real:
    Copy + From<f64> + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
    /// The nearest `f64`.
    fn narrow(self) -> f64;

    /// The square root, as an `f64`.
    fn root(self) -> f64;

    /// `log2 |self|`, interpolated linearly between powers of two: at most 0.09 too small.
    fn rough_log2(self) -> f64;

    /// The inverse of [`Real::rough_log2`], never too small.
    fn rough_exp2(log: f64) -> Self;
}

impl Real for f64 {
    fn narrow(self) -> f64 {
        self
    }

    fn root(self) -> f64 {
        self.sqrt()
    }

    fn rough_log2(self) -> f64 {
        self.abs().to_bits() as i64 as f64 / FRACTION_SCALE - EXPONENT_BIAS
    }

    fn rough_exp2(log: f64) -> Self {
        f64::from_bits(((log + EXPONENT_BIAS) * FRACTION_SCALE) as i64 as u64)
    }
}

/// The number `fraction · 2^exponent`, where `fraction` is zero or has a magnitude in `[0.5, 1)`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Wide {
    fraction: f64,
    exponent: i32,
}

impl Wide {
    /// Lower than any other exponent, so that a sum never aligns to a zero.
    const ZERO_EXPONENT: i32 = -(1 << 24);

    fn new(value: f64, exponent: i32) -> Self {
        let (fraction, shift) = libm::frexp(value);
        let exponent = if value == 0.0 {
            Self::ZERO_EXPONENT
        } else {
            exponent + shift
        };
        Self { fraction, exponent }
    }

    fn in_units_of(self, exponent: i32) -> f64 {
        libm::scalbn(self.fraction, self.exponent - exponent)
    }
}

impl From<f64> for Wide {
    fn from(value: f64) -> Self {
        Self::new(value, 0)
    }
}

impl Add for Wide {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let exponent = self.exponent.max(other.exponent);
        Self::new(
            self.in_units_of(exponent) + other.in_units_of(exponent),
            exponent,
        )
    }
}

impl Sub for Wide {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        let exponent = self.exponent.max(other.exponent);
        Self::new(
            self.in_units_of(exponent) - other.in_units_of(exponent),
            exponent,
        )
    }
}

impl Mul for Wide {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self::new(
            self.fraction * other.fraction,
            self.exponent + other.exponent,
        )
    }
}

impl Div for Wide {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        Self::new(
            self.fraction / other.fraction,
            self.exponent - other.exponent,
        )
    }
}

impl Real for Wide {
    fn narrow(self) -> f64 {
        self.in_units_of(0)
    }

    fn root(self) -> f64 {
        let half = self.exponent / 2;
        libm::scalbn(self.in_units_of(2 * half).sqrt(), half)
    }

    fn rough_log2(self) -> f64 {
        self.fraction.rough_log2() + f64::from(self.exponent)
    }

    fn rough_exp2(log: f64) -> Self {
        Self::new(f64::rough_exp2(log - log.floor()), log.floor() as i32)
    }
}
