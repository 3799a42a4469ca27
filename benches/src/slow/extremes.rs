//! Layouts in the plane that strain the proven bounds: by their proportions, their ties or their range.

use fastrand::Rng;

use super::layouts::Row;

fn centered(anchor: [f64; 2], half: [f64; 2]) -> Row {
    let in_space = |[x, y]: [f64; 2]| [x, y, 0.0];
    Row {
        anchor: in_space(anchor),
        offset: [0.0; 3],
        half: in_space(half),
    }
}

/// A lying and an upright needle for each of `n / 2` turns, in random order. `lying` gives the anchor and the
/// half sides of the first, and the second is its mirror image.
fn mirrored(n: usize, rng: &mut Rng, lying: impl Fn(usize, &mut Rng) -> [[f64; 2]; 2]) -> Vec<Row> {
    let mut rows = Vec::new();
    for turn in 0..n.div_ceil(2) {
        let [[x, y], [width, height]] = lying(turn, rng);
        rows.extend([
            centered([x, y], [width, height]),
            centered([y, x], [height, width]),
        ]);
    }
    rng.shuffle(&mut rows);
    rows.truncate(n);
    rows
}

/// Uniform boxes whose half sides are from 1 to 8, for comparison.
pub(super) fn uniform(n: usize, _: usize, rng: &mut Rng) -> Vec<Row> {
    let row = |_| {
        centered(
            [rng.f64(), rng.f64()],
            [0; 2].map(|_| 1.0 + 7.0 * rng.f64()),
        )
    };
    (0..n).map(row).collect()
}

/// Uniform boxes with aspect ratios up to 2^±40.
pub(super) fn aspects(n: usize, _: usize, rng: &mut Rng) -> Vec<Row> {
    let row = |_| {
        let stretch = (40.0 * rng.f64() - 20.0).exp2();
        centered([rng.f64(), rng.f64()], [stretch, 1.0 / stretch])
    };
    (0..n).map(row).collect()
}

/// Two stacks of needles that start exactly level, so that quadratically many contacts tie.
pub(super) fn level_combs(n: usize, _: usize, rng: &mut Rng) -> Vec<Row> {
    mirrored(n, rng, |turn, _| {
        [[10.0 * n as f64, turn as f64], [1e12, 1.0]]
    })
}

/// Two stacks of needles whose tips all lie on their envelope.
pub(super) fn curved_combs(n: usize, _: usize, rng: &mut Rng) -> Vec<Row> {
    mirrored(n, rng, |_, rng| {
        let (u, across) = (rng.f64(), rng.f64() * n as f64 * 1e-9);
        [[500.0 + 1000.0 * u * u, across], [1.0 + 2.0 * u, 1e-12]]
    })
}

/// Coordinates and rates of every magnitude.
pub(super) fn magnitudes(n: usize, _: usize, rng: &mut Rng) -> Vec<Row> {
    let mut number = || 10f64.powf(180.0 * rng.f64() - 90.0);
    (0..n)
        .map(|_| centered([number(), number()], [number(); 2]))
        .collect()
}

/// Disjoint squares of 600 sizes beside each anchor.
pub(super) fn nested(n: usize, _: usize, rng: &mut Rng) -> Vec<Row> {
    const SIZES: usize = 600;
    let anchors = Vec::from_iter((0..n.div_ceil(SIZES)).map(|_| [rng.f64(), rng.f64()]));
    let mut rows = Vec::from_iter((0..n).map(|index| {
        let size = 2f64.powi((index % SIZES) as i32 - 300);
        Row {
            offset: [1.45 * size; 3],
            ..centered(anchors[index / SIZES], [0.45 * size; 2])
        }
    }));
    rng.shuffle(&mut rows);
    rows
}
