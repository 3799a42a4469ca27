//! Small seeded point sets that sit on cell borders, straddle 0 and span many scales.

use fastrand::Rng;
use outgrow_quadtree::Quadtree;

/// Calls `check::<D>(points)` on `count` point sets in each of one to three dimensions.
macro_rules! for_point_sets {
    ($count:expr, $check:ident) => {
        for seed in 0..$count {
            $check(&crate::inputs::points::<1>(seed));
            $check(&crate::inputs::points::<2>(seed));
            $check(&crate::inputs::points::<3>(seed));
        }
    };
}
pub(crate) use for_point_sets;

pub(crate) fn points<const D: usize>(seed: u64) -> Vec<[f64; D]> {
    let rng = &mut Rng::with_seed(seed);
    let anchor = rng
        .choice([1.0, -1.0, 3.0, 0.1, -2f64.powi(200), 2f64.powi(-300)])
        .unwrap();
    let sign = |rng: &mut Rng| if rng.bool() { 1.0 } else { -1.0 };
    let coordinate = |rng: &mut Rng| match seed % 8 {
        0 => f64::from(rng.i32(-4..=4)),
        1 => f64::from(rng.i32(-40..=40)) * anchor,
        2 => rng.f64() * anchor,
        // Adjacent floats, whose cells can be narrower than their spacing.
        3 => f64::from_bits(anchor.to_bits().wrapping_add_signed(rng.i64(-3..=3))),
        4 => sign(rng) * 2f64.powi(rng.i32(-12..0)),
        5 => anchor * (1.0 + sign(rng) * 2f64.powi(-rng.i32(1..54))),
        6 => f64::from(rng.i32(-2..=2)) + sign(rng) * rng.f64() / 1024.0,
        _ => {
            sign(rng)
                * rng
                    .choice([0.0, 1e-100, 1e-100f64.next_up(), 1.0, 1e100])
                    .unwrap()
        }
    };
    let most = if seed % 8 == 7 { 5 } else { 14 };
    (0..rng.usize(1..=most))
        .map(|_| std::array::from_fn(|_| coordinate(rng)))
        .collect()
}

/// The plain tree and the compressed tree.
pub(crate) fn trees<const D: usize>(points: &[[f64; D]]) -> [Quadtree<D>; 2] {
    let plain = Quadtree::plain(points.iter().copied(), usize::MAX);
    [
        plain.unwrap(),
        Quadtree::compressed(points.iter().copied()).unwrap(),
    ]
}
