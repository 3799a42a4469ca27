//! The [vector operations](crate::vector) as plain loops, for any processor.

use std::ops::{Add, Div, Mul, Neg, Sub};

use crate::column::{Column, LANES};
use crate::vector::{Lanes, Simd, Vector};

#[derive(Clone, Copy)]
pub(crate) struct Scalar;

#[derive(Clone, Copy)]
pub(crate) struct Numbers([f64; LANES]);

impl Numbers {
    #[inline]
    fn zip(mut self, other: Self, operation: impl Fn(f64, f64) -> f64) -> Self {
        for lane in 0..LANES {
            self.0[lane] = operation(self.0[lane], other.0[lane]);
        }
        self
    }
}

#[inline]
fn lanes_where(test: impl Fn(usize) -> bool) -> u8 {
    (0..LANES).fold(0, |lanes, lane| lanes | u8::from(test(lane)) << lane)
}

/// Unlike `f64::min`, this is one instruction.
#[inline]
fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[inline]
fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// Defines methods that the compiler may inline into other crates.
macro_rules! inline {
    ($($method:item)*) => { $(#[inline] $method)* };
}

macro_rules! operators {
    ($($operator:ident $method:ident),*) => {$(
        impl $operator for Numbers {
            type Output = Self;

            inline! { fn $method(self, other: Self) -> Self { self.zip(other, f64::$method) } }
        }
    )*};
}

operators!(Add add, Sub sub, Mul mul, Div div);

impl Neg for Numbers {
    type Output = Self;

    inline! { fn neg(self) -> Self { Self(self.0.map(f64::neg)) } }
}

impl Simd for Scalar {
    type Vector = Numbers;

    inline! {
        fn vectorize<R>(self, kernel: impl FnOnce() -> R) -> R { kernel() }
        fn splat(self, value: f64) -> Numbers { Numbers([value; LANES]) }
        fn load(self, column: &Column) -> Numbers { Numbers(column.0) }
        fn mask(self, lanes: u8) -> u8 { lanes }
        fn lanes_below(self, values: &[u32; LANES], limit: u32) -> u8 {
            lanes_where(|lane| values[lane] < limit)
        }
        fn lanes_other_than(self, values: &[u32; LANES], value: u32) -> u8 {
            lanes_where(|lane| values[lane] != value)
        }
    }
}

impl Vector for Numbers {
    type Simd = Scalar;
    type Mask = u8;

    inline! {
        fn simd(self) -> Scalar { Scalar }
        fn min(self, other: Self) -> Self { self.zip(other, lesser) }
        fn max(self, other: Self) -> Self { self.zip(other, greater) }
        fn abs(self) -> Self { Self(self.0.map(f64::abs)) }
        fn sqrt(self) -> Self { Self(self.0.map(f64::sqrt)) }
        fn mul_add(self, factor: Self, addend: Self) -> Self { self * factor + addend }
        fn at_most(self, other: Self) -> u8 { lanes_where(|lane| self.0[lane] <= other.0[lane]) }
        fn above(self, other: Self) -> u8 { lanes_where(|lane| self.0[lane] > other.0[lane]) }
        fn or_outside(self, mask: u8, other: Self) -> Self {
            Self(std::array::from_fn(|lane| if mask >> lane & 1 == 1 { self.0[lane] } else { other.0[lane] }))
        }
        fn least(self) -> f64 { self.0.into_iter().fold(f64::INFINITY, lesser) }
        fn greatest(self) -> f64 { self.0.into_iter().fold(f64::NEG_INFINITY, greater) }
    }
}

impl Lanes for u8 {
    inline! { fn bits(self) -> u8 { self } }
}
