//! The envelope of partial functions.

use fastrand::Rng;
use outgrow_envelope::{FunctionEnvelope, Interval, PartialFunction};

use crate::cones::{self, Cone, shoot};

const PLANE: [Interval; 2] = [Interval {
    low: f64::NEG_INFINITY,
    high: f64::INFINITY,
}; 2];

fn scan(cones: &[Cone], point: [f64; 2]) -> Option<(usize, f64)> {
    let defined = (0..cones.len()).filter_map(|i| Some((i, cones[i].at(point)?)));
    defined.min_by(|a, b| a.1.total_cmp(&b.1))
}

#[test]
fn shots_agree_with_a_scan_while_the_subdivision_grows() {
    let coordinates: [fn(&mut Rng) -> f64; 5] = [
        |rng| rng.f64(),
        |rng| f64::from(rng.i8(-4..=4)),
        |rng| [-0.0, 0.0, 1.0][rng.usize(..3)],
        |rng| f64::from_bits(1f64.to_bits() + rng.u64(..6)),
        |rng| 2f64.powi(rng.i32(-300..300)),
    ];
    let mut rng = Rng::with_seed(1);
    for coordinate in coordinates {
        for count in [0, 1, 7, 200] {
            let cone = |_| Cone {
                apex: [coordinate(&mut rng), coordinate(&mut rng)],
                base: -f64::from(rng.u8(..2)),
                slope: f64::from(rng.u8(1..3)),
                top: [0.0, 1.0, 3.0, f64::INFINITY][rng.usize(..4)],
            };
            let mut envelope = FunctionEnvelope::new((0..count).map(cone), &PLANE);
            for _ in 0..3000 {
                let point = [coordinate(&mut rng), coordinate(&mut rng)];
                let expected = scan(envelope.functions(), point);
                assert_eq!(shoot(&mut envelope, point), expected, "at {point:?}");
            }
            assert!(count < 200 || envelope.work().cells > 4);
        }
    }
}

#[test]
fn a_search_visits_every_function_up_to_its_ceiling_once() {
    let mut rng = Rng::with_seed(2);
    let mut envelope = cones::uniform(300, &mut rng);
    for _ in 0..3000 {
        let (point, ceiling) = ([rng.f64(), rng.f64()], 0.3 * rng.f64());
        let mut visits = [0; 300];
        let visit = |index: usize, _: &Cone| {
            visits[index] += 1;
            ceiling
        };
        envelope.search(&point, ceiling, visit).unwrap();
        for (cone, visits) in envelope.functions().iter().zip(visits) {
            let needed = cone.at(point).is_some_and(|height| height <= ceiling);
            assert!(visits == 1 || (visits == 0 && !needed));
        }
    }
}

#[test]
fn work_for_a_query_grows_like_the_logarithm() {
    let mut rng = Rng::with_seed(3);
    for log in [4, 8, 12] {
        let mut envelope = cones::uniform(1 << log, &mut rng);
        for _ in 0..32 << log {
            shoot(&mut envelope, [rng.f64(), rng.f64()]);
        }
        let work = envelope.work();
        assert!(work.per_query() < 3.0 * f64::from(log), "{work:?}");
    }
}

/// A function whose floor tells nothing.
struct Opaque(f64);

impl PartialFunction for Opaque {
    fn floor(&self, _: &[Interval]) -> f64 {
        f64::NAN
    }
}

#[test]
fn useless_floors_keep_the_answers_and_the_proven_bounds() {
    const COUNT: u64 = 64;
    let mut rng = Rng::with_seed(4);
    for sorted in [false, true] {
        let functions = (0..COUNT).map(|i| Opaque(i as f64));
        let mut envelope = FunctionEnvelope::new(functions, &PLANE[..1]);
        for query in 0..40_000 {
            let x = 63.0
                * if sorted {
                    f64::from(query) / 4e4
                } else {
                    rng.f64()
                };
            let before = envelope.work().descents;
            let hit = envelope.shoot(&[x], |f| Some((f.0 - x).abs())).unwrap();
            assert_eq!(hit.unwrap().1, (x.round() - x).abs());
            assert!(envelope.work().descents - before <= 24 + 2 * 6);
        }
        let work = envelope.work();
        assert!(work.floors <= COUNT + work.evaluations, "{work:?}");
        assert!(work.cells * COUNT <= 129 * COUNT + (1 << 16), "{work:?}");
    }
}

#[test]
fn points_outside_the_domain_are_refused() {
    let mut envelope = cones::uniform(3, &mut Rng::with_seed(5));
    for point in [&[0.5][..], &[0.5; 3], &[0.5, 1.5], &[f64::NAN, 0.5]] {
        assert!(envelope.shoot(point, |_| Some(0.0)).is_err(), "{point:?}");
    }
    assert!(envelope.shoot(&[0.0, 1.0], |_| None).is_ok());
}
