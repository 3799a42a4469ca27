use std::f64::consts::PI;

use outgrow_geometry::{Cap, Shape};

use crate::agreement;
use crate::model::Time;

/// The rates add up to 1.
fn distance(a: [f64; 2], b: [f64; 2]) -> f64 {
    let [a, b] = [a, b].map(|[lon, lat]| Cap::new(lon, lat, 0.5).unwrap());
    a.touch_time(&b)
}

/// Vincenty's formula for the sphere, which is well conditioned everywhere and uses no chord.
fn distance_by_arctangent(a: [f64; 2], b: [f64; 2]) -> f64 {
    let [(sin_a, cos_a), (sin_b, cos_b), (sin, cos)] =
        [a[1], b[1], b[0] - a[0]].map(|degrees| degrees.to_radians().sin_cos());
    let across = (cos_b * sin).hypot(cos_a * sin_b - sin_a * cos_b * cos);
    across.atan2(sin_a * sin_b + cos_a * cos_b * cos)
}

#[test]
fn caps_obey_the_laws_and_order_by_their_rounded_times() {
    let census = agreement::check(
        200,
        |palette, _| {
            let [lon, lat] = palette.point().map(|x: f64| x % 1e98 * 45.0);
            Cap::new(lon, lat.clamp(-90.0, 90.0), palette.rate()).unwrap()
        },
        |a, b| Time::of(a.touch_time(b)).squared(),
    );
    assert!(census.ties > 50 && census.at_once > 50, "{census:?}");
    assert_eq!(census.never, 0);
}

#[test]
fn distances_are_accurate_nearby_far_away_and_near_the_antipode() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..20_000 {
        // Multiples of 2^-40, so that the reference subtracts longitudes exactly.
        let mut within =
            |most: f64| ((2.0 * rng.f64() - 1.0) * most * 2f64.powi(40)).round() / 2f64.powi(40);
        let a = [within(180.0), within(90.0)];
        let reach = 90.0 * (-within(40.0).abs()).exp2();
        for [lon, lat] in [a, [a[0] - 180f64.copysign(a[0]), -a[1]]] {
            let b = [
                lon + within(reach),
                (lat + within(reach)).clamp(-90.0, 90.0),
            ];
            let error = distance(a, b) - distance_by_arctangent(a, b);
            assert!(error.abs() < 2e-15, "{error:e} for {a:?} {b:?}");
        }
    }
}

#[test]
fn arcs_of_the_equator_and_of_a_meridian_are_their_angles() {
    for degrees in (0..=720).map(|quarters| f64::from(quarters) / 4.0) {
        for found in [
            distance([100.0, 0.0], [100.0 + degrees, 0.0]),
            distance([33.0, -90.0], [33.0, degrees - 90.0]),
        ] {
            assert!((found - degrees.to_radians()).abs() < 1e-15, "{degrees}");
        }
    }
    assert_eq!(distance([10.0, 20.0], [-170.0, -20.0]), PI);
}

#[test]
fn tiny_arcs_from_the_origin_keep_their_relative_accuracy() {
    for degrees in [1e-10, 1e-50, 1e-98] {
        let found = distance([0.0, 0.0], [3.0 * degrees, 4.0 * degrees]);
        assert!((found / (5.0 * degrees).to_radians() - 1.0).abs() < 1e-15);
    }
}

#[test]
fn one_place_under_two_names_is_at_distance_zero() {
    for lon in (-24..=24).map(|step| f64::from(step) * 7.5) {
        for turns in [-2.0, -1.0, 1.0, 1e9] {
            assert_eq!(distance([lon, 37.0], [lon + 360.0 * turns, 37.0]), 0.0);
        }
        assert_eq!(distance([lon, 90.0], [11.0, 90.0]), 0.0);
        assert_eq!(distance([lon, -90.0], [11.0, -90.0]), 0.0);
    }
}
