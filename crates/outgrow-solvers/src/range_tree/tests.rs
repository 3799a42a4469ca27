//! With the default settings, small inputs are mostly scanned. These tests lower the scan limit, so
//! that trees and envelopes decide nearly everything.

use std::array;
use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::sync::Mutex;

use fastrand::Rng;

use super::*;
use crate::Quadratic;

/// Ways to draw a coordinate or a rate, rich in ties, near ties and extreme scales.
const COORDINATES: [fn(&mut Rng) -> f64; 7] = [
    |rng| f64::from(rng.i8(-2..3)),
    |rng| f64::from(rng.i8(-9..10)),
    |rng| f64::from(rng.i8(-9..10)) * 0.1,
    |rng| 1e15 + f64::from(rng.u8(..40)) / 8.0,
    |rng| f64::from(rng.i8(-4..5)) + f64::from(rng.i8(-2..3)) * 1e-15,
    |rng| f64::from(rng.i8(-3..4)) * [1e-100, 1.0, 1e99][rng.usize(..3)],
    |rng| rng.f64() - 0.5,
];
const RATES: [fn(&mut Rng) -> f64; 5] = [
    |_| 1.0,
    |rng| f64::from(rng.u8(1..5)),
    |rng| f64::from(rng.u8(1..5)) * 0.1,
    |rng| (40.0 * rng.f64()).exp2(),
    |rng| [1e-100, 1.0, 1e100][rng.usize(..3)],
];

fn draw<const D: usize>(
    count: usize,
    coordinate: fn(&mut Rng) -> f64,
    rate: fn(&mut Rng) -> f64,
) -> Vec<Cube<D>> {
    let mut rng = Rng::with_seed(count as u64);
    let cube = |_| {
        Cube::new(
            array::from_fn::<_, D, _>(|_| coordinate(&mut rng)),
            rate(&mut rng),
        )
    };
    (0..count).map(cube).map(Result::unwrap).collect()
}

fn assert_agrees<const D: usize>(cubes: &[Cube<D>], scan_limit: usize) -> Elimination {
    let result = RangeTree::new().with_scan_limit(scan_limit).solve(cubes);
    assert_eq!(result, Quadratic::new().solve(cubes), "{cubes:?}");
    result.unwrap()
}

fn assert_agrees_on_all_draws<const D: usize>(counts: &[usize]) {
    for coordinate in COORDINATES {
        for rate in RATES {
            for &count in counts {
                assert_agrees(&draw::<D>(count, coordinate, rate), count % 3);
            }
        }
    }
}

#[test]
fn agrees_with_the_recurrence_on_a_line_and_in_the_plane() {
    assert_agrees_on_all_draws::<1>(&[0, 1, 2, 3, 17, 40, 150]);
    assert_agrees_on_all_draws::<2>(&[0, 1, 7, 18, 41, 90, 301]);
}

#[test]
fn agrees_with_the_recurrence_in_three_and_four_dimensions() {
    assert_agrees_on_all_draws::<3>(&[30, 151]);
    assert_agrees_on_all_draws::<4>(&[201]);
}

#[test]
fn agrees_with_the_recurrence_in_five_dimensions() {
    assert_agrees(&draw::<5>(300, COORDINATES[1], RATES[1]), 1);
}

#[test]
fn agrees_with_the_recurrence_when_trees_are_built_in_parallel() {
    assert_agrees(
        &draw::<2>(3000, |rng| f64::from(rng.u8(..90)), RATES[1]),
        32,
    );
}

#[test]
fn agrees_with_the_recurrence_when_envelopes_are_long() {
    // Seen from the origin, each cube hides a slower and more important one, which eliminates it
    // in the end. So all of them are on one envelope, with a jump after each.
    let cube = |distance: f64, k: i32| Cube::new([distance], 1.25f64.powi(-k)).unwrap();
    let row: Vec<_> = (0..240).rev().map(|k| cube(1.25f64.powi(k), k)).collect();
    // Cubes at the origin would eliminate each other, so they shoot one at a time.
    let mut eliminators = BTreeSet::new();
    for k in -8..232 {
        let result = assert_agrees(&[&row[..], &[cube(0.0, k)]].concat(), 1);
        eliminators.insert(result.eliminator(row.len()));
    }
    assert!(eliminators.len() > 230, "{eliminators:?}");
}

#[test]
fn many_dimensions_do_not_mean_factorially_many_empty_cones() {
    assert_agrees(&draw::<24>(60, COORDINATES[1], RATES[1]), 1);
}

#[test]
fn input_that_could_exhaust_memory_is_refused_before_any_work() {
    let cubes = draw::<3>(5000, COORDINATES[6], RATES[0]);
    let monitor = Monitor::new().on_progress(|_| panic!("work began"));
    let result = RangeTree::new()
        .with_memory_limit(1 << 20)
        .solve_with(&cubes, &monitor);
    assert!(matches!(result, Err(SolveError::MemoryLimit { needed, .. }) if needed > 1 << 20));
}

#[test]
fn default_limit_admits_a_million_squares_but_not_a_hundred_million() {
    assert!(RangeTree::new().bytes_needed::<2>(1_000_000) <= DEFAULT_MEMORY_LIMIT);
    assert!(RangeTree::new().bytes_needed::<2>(100_000_000) > DEFAULT_MEMORY_LIMIT);
}

#[test]
fn progress_rises_to_one_and_any_report_can_cancel() {
    let cubes = draw::<2>(400, COORDINATES[6], RATES[0]);
    let run = |allowed: usize| {
        let seen = Mutex::new(Vec::new());
        let monitor = Monitor::new().on_progress(|fraction| {
            let mut seen = seen.lock().unwrap();
            seen.push(fraction);
            if seen.len() > allowed {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
        let result = RangeTree::new().solve_with(&cubes, &monitor);
        drop(monitor);
        (result, seen.into_inner().unwrap())
    };
    let (_, seen) = run(usize::MAX);
    assert!(seen.is_sorted() && seen.last() == Some(&1.0));
    for allowed in 0..seen.len() {
        assert_eq!(
            run(allowed),
            (Err(SolveError::Cancelled), seen[..=allowed].to_vec())
        );
    }
}
