use outgrow_quadtree::{Norm, rate_ratio};

use crate::inputs::{for_point_sets, trees};

fn check<const D: usize>(points: &[[f64; D]]) {
    for norm in [Norm::Euclidean, Norm::Maximum] {
        let distance = |a: &[f64; D], b: &[f64; D]| {
            let gaps = a.iter().zip(b).map(|(a, b)| (a - b).abs());
            match norm {
                Norm::Euclidean => gaps.map(|gap| gap * gap).sum::<f64>().sqrt(),
                _ => gaps.fold(0.0, f64::max),
            }
        };
        let all = points
            .iter()
            .flat_map(|a| points.iter().map(move |b| distance(a, b)));
        let closest = all
            .clone()
            .filter(|&distance| distance > 0.0)
            .reduce(f64::min);
        let expected = closest.map_or(1.0, |closest| all.fold(0.0, f64::max) / closest);
        for tree in trees(points) {
            assert_eq!(tree.spread(norm), expected, "{points:?}");
        }
    }
}

#[test]
fn spread_is_that_of_trying_all_pairs() {
    for_point_sets!(200, check);
    let mut rng = fastrand::Rng::with_seed(3);
    let angles = (0..500).map(|_| rng.f64() * std::f64::consts::TAU);
    check(&Vec::from_iter(
        angles.map(|angle| [angle.cos(), angle.sin()]),
    ));
}

#[test]
fn rate_ratio_is_the_fastest_rate_over_the_slowest() {
    assert_eq!(rate_ratio([2.0, 0.5, 3.0]), Ok(6.0));
    assert_eq!(rate_ratio([1e100, 1e-100]), Ok(1e100 / 1e-100));
    assert_eq!(rate_ratio([7.0]), Ok(1.0));
    assert_eq!(rate_ratio([]), Ok(1.0));
}
