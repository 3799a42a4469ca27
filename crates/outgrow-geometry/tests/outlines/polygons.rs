//! Touch times and validation of polygons.

use std::f64::consts::TAU;

use fastrand::Rng;
use outgrow_geometry::{Polygon, Rect, Shape, ShapeError};

use crate::overlap::polygons_overlap;

type Ring = Vec<[f64; 2]>;

fn rectangle([x0, y0]: [f64; 2], [x1, y1]: [f64; 2]) -> Ring {
    vec![[x0, y0], [x1, y0], [x1, y1], [x0, y1]]
}

fn square(half: f64) -> Ring {
    rectangle([-half; 2], [half; 2])
}

/// Stretches along x, then rotates.
fn transform([x, y]: [f64; 2], stretch: f64, angle: f64) -> [f64; 2] {
    let (sin, cos) = angle.sin_cos();
    [stretch * x * cos - y * sin, stretch * x * sin + y * cos]
}

/// A star-shaped ring, seldom convex, that is often beside the origin and winds either way.
fn star(rng: &mut Rng, size: f64) -> Ring {
    let (n, shift) = ([4, 6, 9, 20][rng.usize(..4)], [0.0, 1.5][rng.usize(..2)]);
    let (stretch, angle) = ([1.0, -3.0, 1000.0][rng.usize(..3)], TAU * rng.f64());
    let vertex = |i: i32| {
        let [x, y] = transform(
            [0.2 + rng.f64(), 0.0],
            1.0,
            TAU * (f64::from(i) + 0.9 * rng.f64()) / f64::from(n),
        );
        transform([size * x, size * (y + shift)], stretch, angle)
    };
    (0..n).map(vertex).collect()
}

#[test]
fn polygons_are_apart_before_their_touch_time_and_overlap_just_after() {
    let mut rng = Rng::with_seed(1);
    let mut never = 0;
    for round in 0..600 {
        let mut scale = || {
            if round % 8 == 0 {
                10f64.powi(rng.i32(-90..90))
            } else {
                1.0
            }
        };
        let (size, distance) = (scale(), scale());
        let [a, b] = [(); 2].map(|()| {
            let parts: Vec<_> = (0..rng.usize(1..3))
                .map(|_| [star(&mut rng, size)])
                .collect();
            Polygon::from_parts([distance * rng.f64(), distance * rng.f64()], parts).unwrap()
        });
        crate::laws::check(&a, &b);
        let t = a.touch_time(&b);
        if t.is_finite() {
            assert!(
                polygons_overlap(&a, &b, t * (1.0 + 1e-10)),
                "{t} is early for {a:?} {b:?}"
            );
        } else {
            never += 1;
        }
        for fraction in [1.0 - 1e-10, 0.7, 0.2, 1e-3, 1e-4] {
            let before = fraction
                * if t.is_finite() {
                    t
                } else {
                    1e3 * distance / size
                };
            assert!(
                !polygons_overlap(&a, &b, before),
                "{t} is late for {a:?} {b:?}"
            );
        }
    }
    assert!((5..300).contains(&never), "{never}");
}

/// Boxes on a lattice of `step`, where shared anchors and grazing contacts abound.
fn lattice_box(rng: &mut Rng, step: f64) -> (Rect<2>, [f64; 2], Ring) {
    let (anchor, min) = (
        [(); 2].map(|()| rng.i8(0..4)),
        [(); 2].map(|()| rng.i8(-3..3)),
    );
    let max = min.map(|x| x + rng.i8(1..4));
    let [anchor, min, max] = [anchor, min, max].map(|point| point.map(|x| f64::from(x) * step));
    (
        Rect::new(anchor, min, max).unwrap(),
        anchor,
        rectangle(min, max),
    )
}

fn assert_close(found: f64, expected: f64, a: &Polygon, b: &Polygon) {
    assert!(
        found == expected || (found / expected - 1.0).abs() < 1e-10,
        "{found} for {expected}: {a:?} {b:?}"
    );
}

#[test]
fn rectangles_agree_with_boxes_even_when_they_only_graze() {
    let mut rng = Rng::with_seed(2);
    for round in 0..30_000 {
        let step = [1.0, 2f64.powi(-330), 2f64.powi(329)][round % 3];
        let [(r, p, ring), (s, q, other)] = [(); 2].map(|()| lattice_box(&mut rng, step));
        // An integer map keeps the contacts exact while it tilts and stretches the edges.
        let map = |[x, y]: [f64; 2]| {
            if step == 1.0 {
                [3000.0 * x - 4.0 * y, 4000.0 * x + 3.0 * y]
            } else {
                [x, y]
            }
        };
        let [a, b] = [(p, ring), (q, other)]
            .map(|(p, ring)| Polygon::new(map(p), ring.into_iter().map(map)).unwrap());
        assert_eq!(a.touch_time(&b), r.touch_time(&s), "{r:?} {s:?}");
        crate::laws::check(&a, &b);
    }
}

#[test]
fn rectangles_agree_with_boxes_when_rounding_decides_a_graze() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..30_000 {
        let [(r, p, ring), (s, q, other)] = [(); 2].map(|()| lattice_box(&mut rng, 0.1));
        let (a, b) = (
            Polygon::new(p, ring).unwrap(),
            Polygon::new(q, other).unwrap(),
        );
        assert_close(a.touch_time(&b), r.touch_time(&s), &a, &b);
        crate::laws::check(&a, &b);
    }
}

#[test]
fn stretched_and_rotated_boxes_keep_their_touch_time() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..5000 {
        let (stretch, angle) = (1000f64.powf(rng.f64()), TAU * rng.f64());
        let map = |point| transform(point, stretch, angle);
        let [(r, a), (s, b)] = [0.0, 1.0].map(|distance| {
            let anchor = [(); 2].map(|()| distance * (rng.f64() - 0.5));
            let [min, max] = [-1.0, 1.0].map(|sign| [(); 2].map(|()| sign * (0.1 + rng.f64())));
            let ring = rectangle(min, max).into_iter().map(map);
            (
                Rect::new(anchor, min, max).unwrap(),
                Polygon::new(map(anchor), ring).unwrap(),
            )
        });
        assert_close(a.touch_time(&b), r.touch_time(&s), &a, &b);
    }
}

#[test]
fn a_hole_shelters_a_shape_on_the_same_anchor_only() {
    let frame = Polygon::from_parts([0.0, 0.0], [[square(4.0), square(2.0)]]).unwrap();
    let time = |anchor, ring| {
        let other = Polygon::new(anchor, ring).unwrap();
        crate::laws::check(&frame, &other);
        frame.touch_time(&other)
    };
    assert_eq!(time([0.0, 0.0], square(1.0)), f64::INFINITY);
    assert_eq!(time([0.0, 0.0], square(2.0)), 0.0);
    assert_eq!(time([0.0, 0.0], square(9.0)), 0.0);
    assert_eq!(time([0.0, 0.0], rectangle([2.5, 0.0], [3.5, 1.0])), 0.0);
    assert_eq!(time([5.0, 0.0], square(1.0)), 1.0);
}

#[test]
fn closing_and_repeated_vertices_and_winding_do_not_matter() {
    let plain = Polygon::new([0.0, 0.0], [[0.0, 0.0], [2.0, 0.0], [0.0, 2.0]]).unwrap();
    let untidy = [[0.0, 2.0], [0.0, 2.0], [2.0, 0.0], [0.0, 0.0], [0.0, 2.0]];
    assert_eq!(Polygon::new([0.0, 0.0], untidy).unwrap(), plain);
}

#[test]
fn bad_outlines_are_refused_by_name() {
    let refusal =
        |rings: Vec<Ring>| Polygon::from_parts([0.0, 0.0], [vec![square(1.0)], rings]).unwrap_err();
    let ring = |points: &[[i8; 2]]| -> Ring { points.iter().map(|p| p.map(f64::from)).collect() };

    assert!(matches!(
        Polygon::new([0.0, 0.0], Ring::new()),
        Err(ShapeError::EmptyOutline { part: 0, .. })
    ));
    assert!(matches!(
        Polygon::from_parts([0.0, 0.0], Vec::<Vec<Ring>>::new()),
        Err(ShapeError::EmptyOutline { part: 0, .. })
    ));
    assert!(matches!(
        refusal(vec![]),
        ShapeError::EmptyOutline { part: 1, .. }
    ));
    for flat in [
        ring(&[[1, 1]]),
        ring(&[[0, 0], [1, 1], [0, 0]]),
        ring(&[[0, 0], [1, 1], [2, 2], [3, 3]]),
    ] {
        assert!(matches!(
            refusal(vec![flat]),
            ShapeError::FlatRing {
                part: 1,
                ring: 0,
                ..
            }
        ));
    }
    let bow_tie = ring(&[[0, 0], [2, 2], [2, 0], [0, 2]]);
    let spike = ring(&[[0, 0], [4, 0], [2, 0], [2, 2]]);
    let pinch = ring(&[[0, 0], [4, 0], [4, 4], [2, 0], [0, 4]]);
    for crossing in [bow_tie, spike, pinch] {
        assert!(matches!(
            refusal(vec![crossing]),
            ShapeError::SelfCrossing {
                part: 1,
                ring: 0,
                ..
            }
        ));
    }
    let (outside, across) = (
        rectangle([5.0, 5.0], [6.0, 6.0]),
        rectangle([3.0, 0.0], [5.0, 1.0]),
    );
    for hole in [outside, across, square(1.0), square(2.0)] {
        assert!(matches!(
            refusal(vec![square(4.0), square(2.0), hole]),
            ShapeError::MisplacedHole {
                part: 1,
                ring: 2,
                ..
            }
        ));
    }
    assert!(
        refusal(vec![square(f64::NAN)])
            .to_string()
            .contains("vertex")
    );
}

#[test]
fn the_vertex_limit_is_usable_and_enforced() {
    let circle = |n: usize, x: f64| {
        Polygon::new(
            [x, 0.0],
            (0..n).map(|i| transform([1.0, 0.0], 1.0, TAU * i as f64 / n as f64)),
        )
    };
    let [a, b] = [0.0, 6.0].map(|x| circle(Polygon::MAX_VERTICES, x).unwrap());
    assert_close(a.touch_time(&b), 3.0, &a, &b);
    assert_eq!(
        circle(Polygon::MAX_VERTICES + 1, 0.0),
        Err(ShapeError::TooManyVertices)
    );
}

#[cfg(feature = "serde")]
#[test]
fn stored_polygons_come_back_equal_and_are_validated() {
    let parts = [vec![square(4.0), square(2.0)], vec![square(1.0)]];
    let polygon = Polygon::from_parts([0.1, 2.0], parts).unwrap();
    let json = serde_json::to_string(&polygon).unwrap();
    assert_eq!(serde_json::from_str::<Polygon>(&json).unwrap(), polygon);
    assert!(serde_json::from_str::<Polygon>(r#"{"anchor":[0,0],"parts":[]}"#).is_err());
}
