//! Every strategy of `fast`, and every hand-over between two, forced by setting their budgets.

use std::cell::RefCell;
use std::collections::BTreeSet;

use fastrand::Rng;
use outgrow_geometry::{Ball, Bounds, Cap, Cube, Ellipse, Polygon, Rect, Shape, WrappedRect};
use outgrow_solvers::Strategy::{self, Forest, Quadtree, Slabs, Sweep, Tree};
use outgrow_solvers::{Fast, Quadratic};

use crate::outcome::{assert_same, solve};
use crate::strategies::{Drawn, Palette, for_inputs};

const AMPLE: u64 = 1 << 20;

/// A budget that lets each strategy do a part of the work.
const SCANT: [u64; 6] = [12, 8, 8, 70, 0, 20];

/// The budgets for each strategy alone, for each after each that comes before it, and for all at once.
/// With no ample budget, the usual choice finishes the work.
pub(crate) fn plans() -> Vec<Fast> {
    let mut plans = vec![
        SCANT,
        [12, 8, 8, 70, AMPLE, 0],
        [0, 0, 0, 150, 0, 0],
        [0, 0, 0, 0, 3, 20],
    ];
    for last in 0..Strategy::ALL.len() {
        for first in 0..=last {
            let mut plan = [0; 6];
            plan[first] = SCANT[first];
            plan[last] = AMPLE;
            plans.push(plan);
        }
    }
    let with = |fast: Fast, (strategy, budget)| fast.with_budget(strategy, budget);
    let fast = |plan| Strategy::ALL.into_iter().zip(plan).fold(Fast::new(), with);
    plans.into_iter().map(fast).collect()
}

/// Checks every plan, and that each two of the `expected` strategies really shared some solve alone.
fn check<S: Drawn + Shape<Bounds = Bounds<D>>, const D: usize>(cases: u32, expected: &[Strategy]) {
    let seen = RefCell::new(BTreeSet::new());
    for_inputs(Palette::awkward(), 140..450, cases, |shapes: &[S]| {
        let answer = solve(&Quadratic::new(), shapes);
        for fast in plans() {
            let (result, work) = fast.count_work(shapes).unwrap();
            assert_same(&result, &answer, &format!("{fast:?}"));
            let busy = Strategy::ALL
                .into_iter()
                .filter(|&strategy| work[strategy] > 0);
            (seen.borrow_mut()).insert(Vec::from_iter(busy.map(|strategy| strategy as usize)));
        }
    });
    let seen = seen.into_inner();
    for (place, &first) in expected.iter().enumerate() {
        for &second in &expected[place + 1..] {
            let pair = vec![first as usize, second as usize];
            assert!(seen.contains(&pair), "no {first:?} then {second:?}");
        }
    }
}

macro_rules! every_hand_over_agrees_on {
    ($($name:ident: $shape:ty, $cases:literal, $expected:expr;)*) => {
        mod every_hand_over_agrees_on {
            use super::*;
            $(#[test] fn $name() { check::<$shape, _>($cases, &$expected) })*
        }
    };
}

every_hand_over_agrees_on! {
    balls_in_1d: Ball<1>, 8, [Tree, Slabs, Quadtree];
    disks: Ball<2>, 24, [Sweep, Tree, Slabs, Quadtree];
    balls_in_3d: Ball<3>, 8, [Tree, Slabs, Quadtree];
    squares: Cube<2>, 24, [Sweep, Tree, Slabs, Quadtree];
    cubes_in_4d: Cube<4>, 6, [Tree, Slabs, Quadtree];
    boxes_in_1d: Rect<1>, 12, [Tree, Slabs, Quadtree];
    boxes_in_2d: Rect<2>, 60, [Sweep, Tree, Forest, Slabs, Quadtree];
    boxes_in_3d: Rect<3>, 16, [Tree, Forest, Slabs, Quadtree];
    wrapped_boxes: WrappedRect, 30, [Sweep, Tree, Forest, Slabs, Quadtree];
    caps: Cap, 16, [Tree, Slabs, Quadtree];
    ellipses: Ellipse, 8, [Tree, Slabs, Quadtree];
    polygons: Polygon, 6, [Tree, Slabs, Quadtree];
}

/// Clusters within clusters on a coarse grid, of boxes that fly from one to another with many ties.
fn nested_flyers(rng: &mut Rng) -> Vec<Rect<2>> {
    let scales = [-40, -20, 0].map(|exponent| 2f64.powi(exponent));
    let (widths, reach) = ([0; 3].map(|_| rng.u8(1..4)), rng.i8(1..30));
    let flyer = |_| {
        let mut place = |(scale, width): (f64, u8)| scale * f64::from(rng.u8(..width));
        let anchor = [0; 2].map(|_| scales.into_iter().zip(widths).map(&mut place).sum::<f64>());
        let min = [0; 2].map(|_| f64::from(rng.i8(-reach..=reach)));
        Rect::new(
            anchor,
            min,
            min.map(|side| side + rng.choice([0.25, 1.0]).unwrap()),
        )
        .unwrap()
    };
    (0..200).map(flyer).collect()
}

#[test]
fn slabs_agree_on_clusters_wherever_they_are_stopped() {
    let mut rng = Rng::with_seed(1);
    for case in 0..30 {
        let boxes = nested_flyers(&mut rng);
        let answer = solve(&Quadratic::new(), &boxes);
        for budget in [10, 30, 90, 270, AMPLE] {
            let fast = Fast::new().with_budget(Sweep, 0).with_budget(Slabs, budget);
            assert_same(&solve(&fast, &boxes), &answer, &format!("{case}, {budget}"));
        }
    }
}

/// Lying and upright needles on a coarse grid, some on one anchor, in two stacks that may be far apart.
/// Many contacts tie, and many more miss a tie by a few roundings.
fn crossing_needles(rng: &mut Rng) -> Vec<Rect<2>> {
    let (side, gap) = (rng.u8(2..40), rng.choice([0.0, 64.0]).unwrap());
    let blur = rng.choice([0.0, 1e-14, 1e-11]).unwrap();
    let needle = |_| {
        let (axis, mut half) = (rng.usize(..2), [2f64.powi(-30); 2]);
        let mut anchor = [0; 2].map(|_| f64::from(rng.u8(..side)) + blur * f64::from(rng.u8(..4)));
        (anchor[axis], half[axis]) = (anchor[axis] + gap, f64::from(rng.u8(1..3)));
        let offset = half.map(|half| half * rng.choice([0.0, 0.0, 0.0, 1.0, -3.0]).unwrap());
        let corner = |sign: f64| [0, 1].map(|axis| offset[axis] + sign * half[axis]);
        Rect::new(anchor, corner(-1.0), corner(1.0)).unwrap()
    };
    (0..250).map(needle).collect()
}

#[test]
fn the_forest_agrees_on_crossing_needles_wherever_it_is_stopped() {
    let mut rng = Rng::with_seed(1);
    for case in 0..60 {
        let boxes = crossing_needles(&mut rng);
        let answer = solve(&Quadratic::new(), &boxes);
        for budget in [2, 10, 40, AMPLE] {
            let fast = Fast::new()
                .with_budget(Sweep, 0)
                .with_budget(Forest, budget);
            // What the forest leaves goes to a strategy that shares nothing with it.
            let (result, work) = fast
                .with_budget(Quadtree, AMPLE)
                .count_work(&boxes)
                .unwrap();
            assert_same(&result, &answer, &format!("{case}, {budget}"));
            assert!(work[Forest] > 0, "{case}, {budget}");
        }
    }
}
