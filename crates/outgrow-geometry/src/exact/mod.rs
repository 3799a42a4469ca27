//! The exact sign of a polynomial in `f64` inputs.
//!
//! A [`Predicate`] is written once, over any [`Number`]. [`sign`] evaluates it with up to five
//! kinds of number, and stops at the first that is certain:
//!
//! | Number | Certain when | Allocates |
//! |---|---|---|
//! | an `f64` with a running error bound | the result is clear of zero | no |
//! | an `f64` that notices rounding | nothing was rounded, as on a lattice | no |
//! | two `f64`s with an error bound | the result is tiny but not zero, as in a near tie | no |
//! | a sum of `f64`s | no product leaves the range of `f64`, and 32 terms suffice | no |
//! | a big integer times a power of two | always | yes |
//!
//! ```
//! use outgrow_geometry::exact::{Number, Predicate, sign};
//!
//! /// Positive if the second vector is counter-clockwise from the first.
//! struct Cross([f64; 2], [f64; 2]);
//!
//! impl Predicate for Cross {
//!     fn evaluate<N: Number>(&self) -> N {
//!         let ([a, b], [c, d]) = (self.0.map(N::from), self.1.map(N::from));
//!         a * d - b * c
//!     }
//! }
//!
//! assert!(sign(&Cross([0.1, 0.2], [0.3, 0.6])).is_eq());
//! assert!(sign(&Cross([1e-200, 0.0], [0.0, 1e-200])).is_gt());
//! ```

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

mod dyadic;
mod estimate;
pub(crate) mod expansion;
mod refined;
pub(crate) mod rounding;
mod unrounded;

pub use rounding::two_sum;

pub use crate::ratio::Ratio;

/// A number that a [`Predicate`] can compute with. Only this crate implements it.
pub trait Number:
    Clone
    + From<f64>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Neg<Output = Self>
    + sealed::Signed
{
}

mod sealed {
    pub trait Signed {
        /// How the true value compares with zero, if this number can tell.
        fn sign(&self) -> Option<std::cmp::Ordering>;
    }
}

use sealed::Signed;

/// A polynomial in finite `f64` values, of which only the sign matters.
pub trait Predicate {
    /// Evaluates the polynomial. All arithmetic must happen in `N`.
    fn evaluate<N: Number>(&self) -> N;
}

/// How the value of `predicate` compares with zero in real arithmetic.
///
/// Costs a few times a plain evaluation, unless the value is within rounding of zero. If an input
/// is not finite, the answer is unspecified.
#[inline]
pub fn sign(predicate: &impl Predicate) -> Ordering {
    let estimate = predicate.evaluate::<estimate::Estimate>();
    estimate.sign().unwrap_or_else(|| sign_near_zero(predicate))
}

/// [`sign`] for a caller who already knows that floating point cannot tell.
#[inline(never)]
pub(crate) fn sign_near_zero(predicate: &impl Predicate) -> Ordering {
    (predicate.evaluate::<unrounded::Unrounded>().sign())
        .or_else(|| predicate.evaluate::<refined::Refined>().sign())
        .or_else(|| predicate.evaluate::<expansion::Expansion>().sign())
        .unwrap_or_else(|| predicate.evaluate::<dyadic::Dyadic>().cmp_zero())
}

/// The value of a result of [`two_sum`](rounding::two_sum).
#[inline]
pub(crate) fn sum<N: Number>([high, low]: [f64; 2]) -> N {
    N::from(high) + N::from(low)
}

/// The difference of two such results. High parts that are close cancel without rounding.
#[inline]
pub(crate) fn difference<N: Number>(a: [f64; 2], b: [f64; 2]) -> N {
    sum::<N>([a[0], -b[0]]) + sum([a[1], -b[1]])
}

/// Completes a type that has addition, negation, multiplication and a sign to a [`Number`].
macro_rules! number {
    ($name:ty) => {
        impl std::ops::Sub for $name {
            type Output = Self;

            #[inline]
            fn sub(self, other: Self) -> Self {
                std::ops::Add::add(self, -other)
            }
        }

        impl super::Number for $name {}
    };
}

use number;

#[cfg(test)]
mod tests;
