//! A number as a sum of `f64`s, on the stack (Shewchuk, *Adaptive Precision Floating-Point
//! Arithmetic and Fast Robust Geometric Predicates*, 1997).
//!
//! Invariant: the terms are nonzero, grow in magnitude and share no bit position, so the last one
//! gives the sign. An expansion that runs out of room or of exponent range is marked as lost.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg};

use super::rounding::{two_product, two_sum};

const CAPACITY: usize = 32;

#[derive(Clone)]
pub(crate) struct Expansion {
    terms: [f64; CAPACITY],
    len: usize,
    lost: bool,
}

super::number!(Expansion);

impl Expansion {
    fn terms(&self) -> &[f64] {
        &self.terms[..self.len]
    }

    /// The sum of the terms, smallest first.
    pub(crate) fn rounded(&self) -> f64 {
        debug_assert!(!self.lost);
        self.terms().iter().sum()
    }

    /// Adds one `f64`, in time linear in the number of terms.
    pub(crate) fn grow(&mut self, mut carry: f64) {
        if carry == 0.0 {
            return;
        }
        let mut len = 0;
        for index in 0..self.len {
            [carry, self.terms[len]] = two_sum(carry, self.terms[index]);
            self.lost |= !self.terms[len].is_finite();
            len += usize::from(self.terms[len] != 0.0);
        }
        self.lost |= !carry.is_finite() || len == CAPACITY;
        if carry != 0.0 && len < CAPACITY {
            self.terms[len] = carry;
            len += 1;
        }
        self.len = len;
    }
}

impl super::Signed for Expansion {
    fn sign(&self) -> Option<Ordering> {
        let largest = self.terms().last().unwrap_or(&0.0);
        (!self.lost).then(|| largest.total_cmp(&0.0))
    }
}

impl From<f64> for Expansion {
    #[inline]
    fn from(value: f64) -> Self {
        let mut terms = [0.0; CAPACITY];
        terms[0] = value;
        Self {
            terms,
            len: usize::from(value != 0.0),
            lost: false,
        }
    }
}

impl Add for Expansion {
    type Output = Self;

    fn add(mut self, other: Self) -> Self {
        self.lost = self.lost || other.lost;
        other.terms().iter().for_each(|&term| self.grow(term));
        self
    }
}

impl Mul for Expansion {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let mut product = Self {
            lost: self.lost || other.lost,
            ..Self::from(0.0)
        };
        for &a in self.terms() {
            for &b in other.terms() {
                if product.lost {
                    return product;
                }
                let [high, low] = two_product(a, b);
                product.grow(low);
                product.grow(high);
            }
        }
        product
    }
}

impl Neg for Expansion {
    type Output = Self;

    fn neg(mut self) -> Self {
        self.terms[..self.len]
            .iter_mut()
            .for_each(|term| *term = -*term);
        self
    }
}
