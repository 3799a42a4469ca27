//! The operations on eight numbers that the kernels are written in, and their vector instructions.
//!
//! `fearless_simd` has a scalar fallback too, but it unrolls every operation where it is used, which
//! makes megabytes of code and takes minutes to compile. [`scalar`](crate::scalar) has loops instead.

use std::ops::{Add, BitAnd, Div, Mul, Neg, Sub};

use fearless_simd::prelude::{Select, SimdBase, SimdFloat, SimdMask};
use fearless_simd::{f64x8, mask64x8, u32x8};

use crate::column::{Column, LANES};

/// A proof that the processor has some instructions. Sets of lanes are bytes, lane 0 lowest.
pub(crate) trait Simd: Copy {
    type Vector: Vector<Simd = Self>;

    /// Compiles `kernel`, and all that is inlined into it, for these instructions.
    fn vectorize<R>(self, kernel: impl FnOnce() -> R) -> R;
    fn splat(self, value: f64) -> Self::Vector;
    fn load(self, column: &Column) -> Self::Vector;
    fn mask(self, lanes: u8) -> Mask<Self>;
    fn lanes_below(self, values: &[u32; LANES], limit: u32) -> u8;
    fn lanes_other_than(self, values: &[u32; LANES], value: u32) -> u8;
}

pub(crate) type Mask<S> = <<S as Simd>::Vector as Vector>::Mask;

/// Eight numbers. A minimum or maximum with a NaN is unspecified.
pub(crate) trait Vector:
    Copy
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
{
    type Simd: Simd<Vector = Self>;
    type Mask: Lanes;

    fn simd(self) -> Self::Simd;
    fn min(self, other: Self) -> Self;
    fn max(self, other: Self) -> Self;
    fn abs(self) -> Self;
    fn sqrt(self) -> Self;
    /// `self · factor + addend`, rounded once or twice.
    fn mul_add(self, factor: Self, addend: Self) -> Self;
    fn at_most(self, other: Self) -> Self::Mask;
    fn above(self, other: Self) -> Self::Mask;
    /// `self` in the lanes of `mask`, and `other` in the rest.
    fn or_outside(self, mask: Self::Mask, other: Self) -> Self;
    fn least(self) -> f64;
    fn greatest(self) -> f64;

    /// `value` in every lane.
    #[inline(always)]
    fn filled(self, value: f64) -> Self {
        self.simd().splat(value)
    }
}

/// The outcome of eight comparisons.
pub(crate) trait Lanes: Copy + BitAnd<Output = Self> {
    fn bits(self) -> u8;
}

/// Defines methods that are sure to be inlined, and so compiled for the caller's instructions.
macro_rules! inlined {
    ($($method:item)*) => { $(#[inline(always)] $method)* };
}

impl<S: fearless_simd::Simd> Simd for S {
    type Vector = f64x8<S>;

    inlined! {
        fn vectorize<R>(self, kernel: impl FnOnce() -> R) -> R { fearless_simd::Simd::vectorize(self, kernel) }
        fn splat(self, value: f64) -> f64x8<S> { f64x8::splat(self, value) }
        fn load(self, column: &Column) -> f64x8<S> { f64x8::load_array_ref(self, &column.0) }
        fn mask(self, lanes: u8) -> mask64x8<S> { mask64x8::from_bitmask(self, lanes.into()) }
        fn lanes_below(self, values: &[u32; LANES], limit: u32) -> u8 {
            u32x8::load_array_ref(self, values).simd_lt(limit).to_bitmask() as u8
        }
        fn lanes_other_than(self, values: &[u32; LANES], value: u32) -> u8 {
            u32x8::load_array_ref(self, values).simd_ne(value).to_bitmask() as u8
        }
    }
}

impl<S: fearless_simd::Simd> Vector for f64x8<S> {
    type Simd = S;
    type Mask = mask64x8<S>;

    inlined! {
        fn simd(self) -> S { self.simd }
        fn min(self, other: Self) -> Self { self.simd.min_f64x8(self, other) }
        fn max(self, other: Self) -> Self { self.simd.max_f64x8(self, other) }
        fn abs(self) -> Self { self.simd.abs_f64x8(self) }
        fn sqrt(self) -> Self { SimdFloat::sqrt(self) }
        fn mul_add(self, factor: Self, addend: Self) -> Self { SimdFloat::mul_add(self, factor, addend) }
        fn at_most(self, other: Self) -> mask64x8<S> { self.simd_le(other) }
        fn above(self, other: Self) -> mask64x8<S> { self.simd_gt(other) }
        fn or_outside(self, mask: mask64x8<S>, other: Self) -> Self { mask.select(self, other) }
        fn least(self) -> f64 { self.reduce_min() }
        fn greatest(self) -> f64 { self.reduce_max() }
    }
}

impl<S: fearless_simd::Simd> Lanes for mask64x8<S> {
    #[inline(always)]
    fn bits(self) -> u8 {
        self.to_bitmask() as u8
    }
}
