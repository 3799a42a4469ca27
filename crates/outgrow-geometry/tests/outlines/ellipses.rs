//! Touch times of ellipses.

use fastrand::Rng;
use outgrow_geometry::{Disk, Ellipse, Shape};

use crate::overlap::ellipses_overlap;

fn log_uniform(rng: &mut Rng, decades: f64) -> f64 {
    10f64.powf(decades * (2.0 * rng.f64() - 1.0))
}

/// Checks the time against the overlap test, and the laws of `Shape`.
fn check(a: &Ellipse, b: &Ellipse) {
    let t = a.touch_time(b);
    assert!(
        !ellipses_overlap(a, b, t * (1.0 - 1e-10)),
        "{t} is late for {a:?} {b:?}"
    );
    assert!(
        ellipses_overlap(a, b, t * (1.0 + 1e-10)),
        "{t} is early for {a:?} {b:?}"
    );
    crate::laws::check(a, b);
}

#[test]
fn ellipses_are_apart_just_before_their_touch_time_and_overlap_just_after() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..1000 {
        let [a, b] = [(); 2].map(|()| {
            let (size, aspect) = (
                log_uniform(&mut rng, 2.0),
                [1.0, 1.5, 30.0, 1000.0][rng.usize(..4)],
            );
            Ellipse::new(
                [rng.f64(), rng.f64()],
                size * aspect,
                size,
                720.0 * rng.f64() - 360.0,
            )
            .unwrap()
        });
        check(&a, &b);
    }
}

#[test]
fn nearly_parallel_needles_end_to_end_are_accurate() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..500 {
        let heading = 360.0 * rng.f64();
        let [first, second, course] =
            [(); 3].map(|()| heading + (rng.f64() - 0.5) * 1e-3 * log_uniform(&mut rng, 4.0));
        let (y, x) = course.to_radians().sin_cos();
        let size = log_uniform(&mut rng, 1.0);
        check(
            &Ellipse::new([0.0, 0.0], 1000.0, 1.0, first).unwrap(),
            &Ellipse::new([x, y], 1000.0 * size, size, second).unwrap(),
        );
    }
}

#[test]
fn times_are_accurate_when_every_length_has_its_own_magnitude() {
    let mut rng = Rng::with_seed(3);
    for round in 0..400 {
        let [a, b] = [(); 2].map(|()| {
            let [x, y, rx, ry] = [(); 4].map(|()| log_uniform(&mut rng, [10.0, 100.0][round % 2]));
            Ellipse::new(
                [x, y],
                rx,
                ry,
                [0.0, 90.0, 360.0 * rng.f64()][rng.usize(..3)],
            )
            .unwrap()
        });
        check(&a, &b);
    }
}

#[test]
fn laws_hold_for_needles_too_thin_for_their_angle_to_resolve() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..50_000 {
        let heading = [0.0, 1e-14, 30.0, 45.0, 90.0][rng.usize(..5)];
        let [a, b] = [0.0, log_uniform(&mut rng, 50.0)].map(|distance| {
            let mut angle = || heading * (1.0 + f64::from(rng.i8(-2..3)) * f64::EPSILON);
            let ((y, x), angle) = (angle().to_radians().sin_cos(), angle());
            let [rx, ry] = [(); 2].map(|()| [1e-100, 1e-19, 1e-9, 1.0, 3.0, 1e100][rng.usize(..6)]);
            Ellipse::new([distance * x, distance * y], rx, ry, angle).unwrap()
        });
        assert!(a.touch_time(&b).is_normal(), "{a:?} {b:?}");
        crate::laws::check(&a, &b);
    }
}

#[test]
fn stretched_and_rotated_disks_keep_their_touch_time() {
    let mut rng = Rng::with_seed(5);
    for _ in 0..5000 {
        let (stretch, angle) = (log_uniform(&mut rng, 3.0), 360.0 * rng.f64());
        let (sin, cos) = angle.to_radians().sin_cos();
        let [(disk, ellipse), (other_disk, other)] = [0.0, 1.0].map(|distance| {
            let ([x, y], r) = (
                [(); 2].map(|()| distance * (rng.f64() - 0.5)),
                log_uniform(&mut rng, 2.0),
            );
            let center = [stretch * x * cos - y * sin, stretch * x * sin + y * cos];
            (
                Disk::new([x, y], r).unwrap(),
                Ellipse::new(center, stretch * r, r, angle).unwrap(),
            )
        });
        let ratio = ellipse.touch_time(&other) / disk.touch_time(&other_disk);
        assert!((ratio - 1.0).abs() < 1e-10, "{ellipse:?} {other:?}");
    }
}

#[test]
fn a_lattice_of_equal_ellipses_keeps_its_ties_however_the_angle_is_written() {
    let ellipse = |x, y, rx, ry, angle| Ellipse::new([x, y], rx, ry, angle).unwrap();
    let origin = ellipse(0.0, 0.0, 3.0, 1.0, 0.0);
    assert_eq!(origin.touch_time(&ellipse(6.0, 0.0, 3.0, 1.0, -180.0)), 1.0);
    assert_eq!(origin.touch_time(&ellipse(0.0, 2.0, 1.0, 3.0, 450.0)), 1.0);
    assert_eq!(origin.touch_time(&ellipse(0.0, 0.0, 5.0, 2.0, 17.0)), 0.0);
}

#[test]
fn invalid_ellipses_are_refused() {
    for bad in [f64::NAN, f64::INFINITY, 1e101, 1e-101, 0.0, -1.0] {
        assert!(
            Ellipse::new([0.0, 0.0], bad, 1.0, 0.0)
                .unwrap_err()
                .to_string()
                .contains("rx")
        );
        assert!(
            Ellipse::new([0.0, 0.0], 1.0, bad, 0.0)
                .unwrap_err()
                .to_string()
                .contains("ry")
        );
    }
    assert!(
        Ellipse::new([0.0, 0.0], 1.0, 1.0, f64::NAN)
            .unwrap_err()
            .to_string()
            .contains("angle")
    );
    assert!(Ellipse::new([f64::NAN, 0.0], 1.0, 1.0, 0.0).is_err());
}

#[cfg(feature = "serde")]
#[test]
fn stored_ellipses_come_back_equal_and_are_validated() {
    let ellipse = Ellipse::new([0.1, 2.0], 3.0, 1.0, 100.0).unwrap();
    let json = serde_json::to_string(&ellipse).unwrap();
    assert_eq!(serde_json::from_str::<Ellipse>(&json).unwrap(), ellipse);
    assert!(serde_json::from_str::<Ellipse>(&json.replace("3.0", "-3.0")).is_err());
}
