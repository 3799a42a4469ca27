//! The walls, alone and as the last resort of `fast`: their answers, refusals and counted work.

use outgrow_benches::{SlowFamily, Variation, fitted_exponent};
use outgrow_geometry::{Bounds, Rect, Shape, WrappedRect};
use outgrow_solvers::Strategy::{self, Forest, Quadtree, Sweep, Tree};
use outgrow_solvers::{Fast, Quadratic, SolveError, Solver, Walls, Work};

use crate::outcome::{assert_same, solve};
use crate::strategies::{PERIOD, Palette, for_inputs};

const AMPLE: u64 = 1 << 30;

/// Each box, widened to hold `point`.
fn holding(point: [f64; 2], boxes: &[Rect<2>]) -> Vec<Rect<2>> {
    let widened = |it: &Rect<2>| {
        let (min, max) = (it.min().inf(&point.into()), it.max().sup(&point.into()));
        Rect::new(it.anchor(), min, max).unwrap()
    };
    boxes.iter().map(widened).collect()
}

/// Checks the walls alone, after another strategy has had a few steps, and stopped after a few of their own.
fn assert_walls_agree<S: Shape<Bounds = Bounds<2>>>(shapes: &[S]) {
    let expected = solve(&Quadratic::new(), shapes);
    assert_same(&solve(&Walls::new(), shapes), &expected, "alone");
    for (first, scant) in [(Sweep, 12), (Tree, 1), (Forest, 4), (Quadtree, 2)] {
        for budget in [15, AMPLE] {
            let fast = Fast::new().with_budget(Sweep, 0).with_budget(first, scant);
            let fast = fast.with_budget(Strategy::Walls, budget);
            assert_same(&solve(&fast, shapes), &expected, &format!("{fast:?}"));
        }
    }
}

#[test]
fn awkward_boxes_around_any_point_get_the_fates_of_the_recurrence() {
    for_inputs(Palette::awkward(), 0..300, 60, |boxes: &[Rect<2>]| {
        assert_walls_agree(&holding([0.0; 2], boxes));
        assert_walls_agree(&holding([0.3, -2.0], boxes));
    });
}

#[test]
fn awkward_boxes_on_a_cylinder_get_the_fates_of_the_recurrence() {
    for_inputs(Palette::awkward(), 0..200, 40, |boxes: &[WrappedRect]| {
        let unrolled = Vec::from_iter(boxes.iter().map(|it| *it.rect()));
        for point in [[0.0; 2], [0.3, -2.0]] {
            let wrap = |rect| WrappedRect::new(rect, PERIOD).unwrap();
            assert_walls_agree(&Vec::from_iter(
                holding(point, &unrolled).into_iter().map(wrap),
            ));
        }
    });
}

#[test]
fn boxes_are_refused_just_if_two_outlines_are_disjoint() {
    for_inputs(Palette::integers(), 0..8, 300, |boxes: &[Rect<2>]| {
        let below = |a: &Rect<2>, b: &Rect<2>| (0..2).any(|axis| a.max()[axis] < b.min()[axis]);
        match Walls::new().solve(boxes) {
            Err(SolveError::NoCommonPoint {
                indices: [a, b], ..
            }) => {
                assert!(below(&boxes[a], &boxes[b]) || below(&boxes[b], &boxes[a]));
            }
            result => {
                assert!(boxes.iter().all(|a| boxes.iter().all(|b| !below(a, b))));
                assert_eq!(result, Quadratic::new().solve(boxes));
            }
        }
    });
}

fn work_on(family: &SlowFamily, count: usize, fast: &Fast) -> Work {
    family.generate(count, Variation::Plain).count_work(fast).1
}

/// The families that the walls take.
fn families() -> Vec<&'static SlowFamily> {
    let is_taken = |it: &&SlowFamily| it.generate(100, Variation::Plain).by_walls().is_some();
    let families = Vec::from_iter(SlowFamily::all().filter(is_taken));
    assert!(families.len() >= 13, "{families:?}");
    families
}

#[test]
fn walls_and_fast_match_quadratic_on_every_family() {
    for family in SlowFamily::all() {
        let input = family.generate(1500, Variation::Plain);
        let expected = input.by_definition();
        for result in input
            .by_walls()
            .into_iter()
            .chain([input.count_work(&Fast::new()).0])
        {
            assert_same(&result, &expected, family.name);
        }
    }
}

#[test]
fn counted_work_keeps_within_the_proven_bound() {
    let walls = Fast::new()
        .with_budget(Sweep, 0)
        .with_budget(Strategy::Walls, AMPLE);
    for family in families() {
        let samples = [1000usize, 16_000].map(|n| {
            let work = work_on(family, n, &walls);
            assert_eq!(work.total(), work[Strategy::Walls], "{}", family.name);
            let bound = 2 * n * n.isqrt() * n.ilog2() as usize;
            assert!(
                work.total() <= bound as u64,
                "{}, {n}: {work:?}",
                family.name
            );
            (n as f64, work.total() as f64)
        });
        assert!(
            fitted_exponent(&samples) < 1.6,
            "{}: {samples:?}",
            family.name
        );
    }
}

#[test]
fn fast_hands_level_combs_to_the_walls_in_good_time() {
    let work = work_on(
        SlowFamily::named("level-combs").unwrap(),
        10_000,
        &Fast::new(),
    );
    assert!(work[Strategy::Walls] > 0 && work[Forest] > 0, "{work:?}");
    assert!(work.total() < 1000 * 10_000, "{work:?}");
}
