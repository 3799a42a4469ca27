//! The cross product of two differences, with an exact sign and twelve correct digits.
//!
//! Polygons need nothing else: every side test is its sign, and every touch time is a quotient of
//! two. Plain arithmetic serves unless the two products cancel. Then the product is expanded into
//! sixteen `f64` terms, which are summed without error. Valid coordinates are multiples of 2^-385
//! below 2^333, so no term underflows or overflows.

use crate::exact::expansion::Expansion;
use crate::exact::rounding::two_sum;

pub(super) type Xy = [f64; 2];

/// With no more cancellation than this, four roundings leave a relative error below 1e-12.
const BENIGN_CANCELLATION: f64 = 1.0 / 2048.0;

/// `(u[1] − u[0]) × (v[1] − v[0])`: positive if `v` points to the left of `u`.
#[inline]
pub(super) fn cross(u: [Xy; 2], v: [Xy; 2]) -> f64 {
    let left = (u[1][0] - u[0][0]) * (v[1][1] - v[0][1]);
    let right = (u[1][1] - u[0][1]) * (v[1][0] - v[0][0]);
    if (left - right).abs() >= BENIGN_CANCELLATION * (left.abs() + right.abs()) {
        left - right
    } else {
        expanded_cross(u, v)
    }
}

#[cold]
fn expanded_cross(u: [Xy; 2], v: [Xy; 2]) -> f64 {
    let difference = |from: f64, to: f64| two_sum(to, -from);
    let products = [
        (difference(u[0][0], u[1][0]), difference(v[0][1], v[1][1])),
        (difference(u[1][1], u[0][1]), difference(v[0][0], v[1][0])),
    ];
    let mut sum = Expansion::from(0.0);
    for (xs, ys) in products {
        for (x, y) in xs.into_iter().flat_map(|x| ys.map(|y| (x, y))) {
            let product = x * y;
            if product != 0.0 {
                sum.grow(libm::fma(x, y, -product));
                sum.grow(product);
            }
        }
    }
    sum.rounded()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nearly_parallel_vectors_agree_with_integer_arithmetic() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            // Ends of unlike magnitude make the differences themselves inexact.
            let mut point = |bits: u32| [(); 2].map(|()| rng.i64(-(1 << bits)..1 << bits) as f64);
            let far = point(60);
            let (u, v) = ([point(3), far], [point(3), far]);
            let along = |w: [Xy; 2], axis: usize| w[1][axis] as i128 - w[0][axis] as i128;
            let exact = (along(u, 0) * along(v, 1) - along(u, 1) * along(v, 0)) as f64;
            assert!(
                (cross(u, v) - exact).abs() <= 1e-12 * exact.abs(),
                "{u:?} {v:?}"
            );
        }
    }
}
