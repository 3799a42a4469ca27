//! The counted work of `fast` on the inputs that are quadratic for one of its strategies.

use std::ops::ControlFlow;
use std::sync::Mutex;

use outgrow_benches::{SLOW_FAMILIES, SlowFamily, Variation, uniform_disks};
use outgrow_geometry::Rect;
use outgrow_solvers::Strategy::{Forest, Quadtree, Sweep, Tree};
use outgrow_solvers::{Fast, Monitor, SolveError, Solver, Work};

use crate::hand_overs::plans;
use crate::outcome::assert_same;

#[test]
fn fast_matches_quadratic_on_every_slow_family_and_variation() {
    for family in SLOW_FAMILIES {
        for variation in Variation::ALL {
            let input = family.generate(700, variation);
            let (result, _) = input.count_work(&Fast::new());
            let context = format!("{} {variation:?}", family.name);
            assert_same(&result, &input.by_definition(), &context);
        }
    }
}

#[test]
fn every_hand_over_matches_quadratic_on_slow_families() {
    for (turn, family) in SLOW_FAMILIES.iter().enumerate() {
        let input = family.generate(400, Variation::Plain);
        let expected = input.by_definition();
        for fast in plans().into_iter().skip(turn % 3).step_by(3) {
            let context = format!("{fast:?} on {}", family.name);
            assert_same(&input.count_work(&fast).0, &expected, &context);
        }
    }
}

/// A quadratic method would take thousands of steps a shape at this size.
const COUNT: usize = 8000;

/// The most steps a shape that the near-linear families may take.
const LIMIT: u64 = 700;

fn work_on(name: &str, count: usize, variation: Variation, fast: &Fast) -> Work {
    let family = SLOW_FAMILIES.iter().find(|family| family.name == name);
    let input = family.unwrap().generate(count, variation);
    input.count_work(fast).1
}

fn steps_a_shape(name: &str, count: usize, variation: Variation, fast: &Fast) -> u64 {
    work_on(name, count, variation, fast).total() / count as u64
}

#[test]
fn counted_work_is_near_linear_on_every_slow_family_and_a_variation_of_it() {
    let names = SLOW_FAMILIES.iter().map(|family| family.name);
    let variations = Variation::ALL[1..].iter().cycle();
    for (name, &other) in names.filter(|&name| name != "flyers").zip(variations) {
        for variation in [Variation::Plain, other] {
            let steps = steps_a_shape(name, COUNT, variation, &Fast::new());
            assert!(steps <= LIMIT, "{name} {variation:?}: {steps}");
        }
    }
}

#[test]
fn without_its_budget_the_tree_would_pass_that_limit() {
    let tree = Fast::new().with_budget(Sweep, 0).with_budget(Tree, 1 << 30);
    let steps = steps_a_shape("jitter", COUNT, Variation::Plain, &tree);
    assert!(steps > LIMIT, "{steps}");
}

#[test]
fn the_forest_alone_settles_what_the_sweep_leaves_of_any_combs() {
    for family in SLOW_FAMILIES.iter().filter(|it| it.name.contains("combs")) {
        for variation in [Variation::Plain, Variation::Slanted] {
            let work = work_on(family.name, COUNT, variation, &Fast::new());
            let context = format!("{} {variation:?}: {work:?}", family.name);
            assert_eq!(work.total(), work[Sweep] + work[Forest], "{context}");
            assert!(work[Forest] < 100 * COUNT as u64, "{context}");
        }
    }
}

#[test]
fn a_needle_that_ends_a_whole_row_at_once_or_many_twins_costs_the_forest_little() {
    let upright = Rect::new([0.0, 0.0], [-1e-12, -1e9], [1e-12, 1e9]);
    let lying = |y: usize| Rect::new([1.0, y as f64], [-1.0, -1e-12], [1.0, 1e-12]);
    for anchors in [COUNT, 4] {
        let row = (1..COUNT).map(|index| lying(index % anchors));
        let needles: Result<Vec<_>, _> = [upright.clone()].into_iter().chain(row).collect();
        let fast = Fast::new()
            .with_budget(Sweep, 0)
            .with_budget(Forest, 1 << 30);
        let (result, work) = fast.count_work(&needles.unwrap()).unwrap();
        let by_upright = (0..COUNT).filter(|&shape| result.eliminator(shape) == Some(0));
        assert_eq!(by_upright.count(), anchors.min(COUNT - 1));
        assert!(work.total() < 100 * COUNT as u64, "{anchors}: {work:?}");
    }
}

#[test]
fn the_tree_finishes_a_shield_whose_fast_shape_is_a_junior() {
    let work = work_on("late-shield", 10 * COUNT, Variation::Plain, &Fast::new());
    assert_eq!(work.total(), work[Sweep] + work[Tree], "{work:?}");
}

#[test]
fn the_quadtree_takes_over_where_the_tree_would_be_quadratic() {
    let count = 3 * COUNT;
    let work = work_on("many-shields", count, Variation::Plain, &Fast::new());
    assert!(work[Quadtree] > 0, "{work:?}");
    assert!(work.total() <= LIMIT * count as u64, "{work:?}");
}

#[test]
fn clusters_of_jitter_cost_the_same_on_a_slanted_line() {
    let steps = |variation| steps_a_shape("split-jitter", COUNT, variation, &Fast::new());
    let (level, slanted) = (steps(Variation::Plain), steps(Variation::Rotated));
    assert!(2 * slanted <= 3 * level, "{slanted} against {level}");
}

#[test]
fn the_sweep_goes_on_from_a_cluster_to_the_far_slower_arc_around_it() {
    let family = SLOW_FAMILIES.iter().find(|it| it.name == "arc-and-cluster");
    let input = family.unwrap().generate(COUNT, Variation::Plain);
    let (result, work) = input.count_work(&Fast::new());
    assert_same(&result, &input.by_definition(), "arc-and-cluster");
    assert!(work.total() - work[Sweep] < COUNT as u64, "{work:?}");
}

#[test]
fn flyers_take_a_multiple_of_the_root_of_n_steps_each() {
    let steps = steps_a_shape("flyers", 2 * COUNT, Variation::Plain, &Fast::new());
    assert!(steps <= 20 * (2 * COUNT).isqrt() as u64, "{steps}");
}

#[test]
fn progress_rises_to_one_across_every_hand_over_and_can_cancel() {
    let disks = uniform_disks(1500);
    for fast in plans() {
        let reports = Mutex::new(Vec::new());
        let recorder = Monitor::new().on_progress(|fraction| {
            reports.lock().unwrap().push(fraction);
            ControlFlow::Continue(())
        });
        fast.solve_with(&disks, &recorder).unwrap();
        let reports = reports.lock().unwrap();
        assert!(
            reports.is_sorted() && reports.ends_with(&[0.75, 1.0]),
            "{fast:?}: {reports:?}"
        );

        let canceller = Monitor::new().on_progress(|fraction| match fraction {
            0.5..1.0 => ControlFlow::Break(()),
            _ => ControlFlow::Continue(()),
        });
        assert_eq!(
            fast.solve_with(&disks, &canceller).err(),
            Some(SolveError::Cancelled)
        );
    }
}

#[test]
fn the_tree_finishes_disks_of_every_magnitude() {
    let input = SlowFamily::named("magnitudes").unwrap();
    let (_, work) = (input.generate(3 * COUNT, Variation::Plain)).count_work(&Fast::new());
    assert_eq!(work.total(), work[Sweep] + work[Tree], "{work:?}");
    assert!(work.total() < 200 * 3 * COUNT as u64, "{work:?}");
}
