//! A sum or a product together with its rounding error (Knuth; Dekker).

use std::cmp::Ordering;

/// Returns `[sum, error]`, which add up to `a + b` exactly unless the sum overflows.
#[inline]
pub fn two_sum(a: f64, b: f64) -> [f64; 2] {
    let sum = a + b;
    let b_share = sum - a;
    [sum, (a - (sum - b_share)) + (b - b_share)]
}

/// Compares the true values of two results of [`two_sum`]. Rounding keeps order, so the errors
/// matter only between equal sums.
#[inline]
pub(crate) fn cmp_sums(a: [f64; 2], b: [f64; 2]) -> Ordering {
    a.partial_cmp(&b).unwrap_or(Ordering::Equal)
}

/// Returns `|a - b|` in the form of [`two_sum`].
#[inline]
pub(crate) fn two_distance(a: f64, b: f64) -> [f64; 2] {
    let (high, low) = if a < b { (b, a) } else { (a, b) };
    two_sum(high, -low)
}

/// The power of two that brings the magnitude of `value`, if it is a normal number, near 1.
#[inline]
pub(crate) fn normalizer(value: f64) -> f64 {
    f64::from_bits((2046 - (value.abs().to_bits() >> 52).min(2045)) << 52)
}

/// Returns `[product, error]`, which add up to `a · b` exactly. The error is not finite if
/// overflow or underflow may have spoiled that.
#[inline]
pub(super) fn two_product(a: f64, b: f64) -> [f64; 2] {
    // The error has bits down to 2^-106 of the product, and they must be representable.
    const SMALLEST: f64 = 1e-270;
    let product = a * b;
    if product.abs() < SMALLEST && a != 0.0 && b != 0.0 {
        return [product, f64::NAN];
    }
    let ([a_high, a_low], [b_high, b_low]) = (split(a), split(b));
    let error = (a_high * b_high - product) + a_high * b_low + a_low * b_high + a_low * b_low;
    [product, error]
}

/// Splits a number in two of at most 26 significant bits each.
#[inline]
fn split(value: f64) -> [f64; 2] {
    let scaled = value * f64::from((1 << 27) + 1);
    let high = scaled - (scaled - value);
    [high, value - high]
}
