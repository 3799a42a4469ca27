//! A big integer times a power of two. Holds any polynomial in `f64`s exactly.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg};

use num_bigint::BigInt;

#[derive(Clone)]
pub(super) struct Dyadic {
    mantissa: BigInt,
    exponent: i64,
}

super::number!(Dyadic);

impl Dyadic {
    pub(super) fn cmp_zero(&self) -> Ordering {
        self.mantissa.cmp(&BigInt::ZERO)
    }
}

impl super::Signed for Dyadic {
    fn sign(&self) -> Option<Ordering> {
        Some(self.cmp_zero())
    }
}

impl From<f64> for Dyadic {
    fn from(value: f64) -> Self {
        const BITS: i32 = f64::MANTISSA_DIGITS as i32;
        let (fraction, exponent) = libm::frexp(value);
        Self {
            mantissa: BigInt::from(libm::ldexp(fraction, BITS) as i64),
            exponent: i64::from(exponent) - i64::from(BITS),
        }
    }
}

impl Add for Dyadic {
    type Output = Self;

    #[expect(
        clippy::suspicious_arithmetic_impl,
        reason = "mantissas are aligned first"
    )]
    fn add(self, other: Self) -> Self {
        let exponent = self.exponent.min(other.exponent);
        let aligned = |number: Self| number.mantissa << (number.exponent - exponent);
        Self {
            mantissa: aligned(self) + aligned(other),
            exponent,
        }
    }
}

impl Mul for Dyadic {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self {
            mantissa: self.mantissa * other.mantissa,
            exponent: self.exponent + other.exponent,
        }
    }
}

impl Neg for Dyadic {
    type Output = Self;

    fn neg(self) -> Self {
        Self {
            mantissa: -self.mantissa,
            ..self
        }
    }
}
