//! The lemmas behind the quadtree solvers, checked against the answers of the quadratic solver.

use std::fmt::Debug;
use std::iter::successors;
use std::ops::ControlFlow;

use fastrand::Rng;
use outgrow_geometry::{Disk, MAX_MAGNITUDE, MIN_MAGNITUDE, Rect};
use outgrow_quadtree::{CandidatePairs, Node};

use super::schedule::{MAX_PAUSED, Schedule};
use super::*;
use crate::Quadratic;
use crate::ledger::Fate;
use crate::meter::Meter;

/// Centres and rates that tie, sit on cell borders and span the whole range.
fn input<const D: usize>(seed: u64) -> Vec<([f64; D], f64)> {
    let rng = &mut Rng::with_seed(seed);
    let coordinate = |rng: &mut Rng| match seed % 7 {
        0 => f64::from(rng.i32(-4..=4)),
        1 => f64::from(rng.i32(-9..=9)) * 0.1,
        2 => rng.f64() - 0.3,
        3 => f64::from_bits((-1f64).to_bits().wrapping_add_signed(rng.i64(-6..=6))),
        4 => f64::from(rng.i32(-3..=3)) * 2f64.powi(rng.i32(-12..0)),
        // Opposite corners of a cell, where covering it and touching nearly coincide.
        5 => f64::from(rng.i32(1..4)) - rng.choice([0.0, 2f64.powi(-51)]).unwrap(),
        _ => rng
            .choice([
                -MAX_MAGNITUDE,
                -1.0,
                -MIN_MAGNITUDE,
                0.0,
                MIN_MAGNITUDE,
                MIN_MAGNITUDE.next_up(),
                MAX_MAGNITUDE,
            ])
            .unwrap(),
    };
    let rate = |rng: &mut Rng| match seed / 7 % 5 {
        0 => 1.0,
        1 => f64::from(rng.u32(1..=2)),
        2 => 1.0 + 6.9 * rng.f64(),
        3 => 2f64.powi(rng.i32(-30..30)),
        _ => rng.choice([MIN_MAGNITUDE, 3.0, MAX_MAGNITUDE]).unwrap(),
    };
    let count = if seed % 7 == 6 { 8 } else { 60 };
    (0..count)
        .map(|_| (std::array::from_fn(|_| coordinate(rng)), rate(rng)))
        .collect()
}

macro_rules! for_inputs {
    ($check:ident) => {
        for_inputs!($check, 1, 2, 3, 4)
    };
    ($check:ident, $($dimension:literal),*) => {
        for seed in 0..70 {$(
            let rows = input::<$dimension>(seed);
            $check(&Vec::from_iter(rows.iter().map(|&(at, rate)| Ball::new(at, rate).unwrap())));
            $check(&Vec::from_iter(rows.iter().map(|&(at, rate)| Cube::new(at, rate).unwrap())));
        )*}
    };
}

/// Runs `check` on all the `shapes`, with their plain and their compressed tree.
fn on_site<S: Shape<Bounds = Bounds<D>>, const D: usize, R>(
    shapes: &[S],
    check: impl FnOnce(&Site<'_, D>, [Tree<D>; 2]) -> R,
) -> R {
    let members = Vec::from_iter(0..shapes.len() as u32);
    let site = Site::new(&shapes, &members);
    check(
        &site,
        [
            Quadtree::new().tree(&site).unwrap(),
            site.compressed().unwrap(),
        ],
    )
}

/// The fates that one schedule gives, and the occupants of each node in ascending order.
fn outcome<const D: usize>(
    schedule: Schedule,
    site: &Site<'_, D>,
    tree: &Tree<D>,
) -> (Vec<Fate>, Vec<Vec<usize>>) {
    let register = site
        .grow(tree, schedule, &Meter::unlimited(), &mut |_| Ok(()))
        .unwrap();
    let occupants = |node| {
        let mut all = Vec::from_iter(register.occupants(node).map(|shape| shape.rank as usize));
        all.sort_unstable();
        all
    };
    let fates = register.residents().iter().map(|shape| shape.fate);
    (fates.collect(), tree.nodes().map(occupants).collect())
}

/// The paper's ν(i, t): the largest cell around the centre that the shape covers, or else its leaf.
fn largest_covered<'t, const D: usize>(
    plain: &'t Tree<D>,
    site: &Site<'_, D>,
    shape: usize,
    time: f64,
) -> Node<'t, D> {
    let (hull, norm) = (site.hull(shape as u32), site.frame.norm);
    let covered = |node: &Node<'t, D>| {
        node.cell().covering_radius(hull.sides.anchor, norm) <= hull.radius * time
    };
    successors(plain.leaf(shape), |node| node.parent().filter(covered))
        .last()
        .unwrap()
}

#[test]
fn eliminating_pair_is_a_candidate_pair_that_the_two_shapes_occupy() {
    fn check<S: Shape<Bounds = Bounds<D>> + Debug, const D: usize>(shapes: &[S]) {
        let answer = Quadratic::new().solve(shapes).unwrap();
        on_site(shapes, |site, both| {
            let radii = (0..shapes.len() as u32).map(|shape| site.hull(shape).radius);
            let ratio = radii.clone().fold(0.0, f64::max) / radii.fold(f64::MAX, f64::min);
            for tree in &both {
                let pairs = CandidatePairs::new(tree, site.frame.norm, ratio).unwrap();
                let (_, occupants) = outcome(Schedule::Priority, site, tree);

                for victim in (0..shapes.len()).filter(|&shape| answer.time(shape) > 0.0) {
                    let Some(eliminator) = answer.eliminator(victim) else {
                        continue;
                    };
                    // Just early enough for the allowance not to decide which cells are covered.
                    let time = answer.time(victim) * (1.0 - 2.2e-9);
                    let [ours, theirs] = [victim, eliminator].map(|shape| {
                        let cell = largest_covered(&both[0], site, shape, time).cell();
                        tree.project(&cell).unwrap()
                    });
                    let is_pair = pairs.of(ours).any(|partner| partner == theirs);
                    assert!(is_pair, "{victim} of {shapes:?}");
                    assert!(occupants[ours.index()].contains(&victim));
                    assert!(occupants[theirs.index()].contains(&eliminator));
                }
            }
        });
    }
    for_inputs!(check);
}

#[test]
fn fat_boxes_keep_within_the_proven_numbers_of_occupants() {
    let rng = &mut Rng::with_seed(4);
    for fatness in [1u32, 2, 4, 16] {
        // Most are squares, so that no axis is stretched.
        let boxes = Vec::from_iter((0..3000).map(|_| {
            let (size, mut half) = (2f64.powi(rng.i32(0..8)), [1.0; 2]);
            half[rng.usize(..2)] /= if rng.u8(..5) < 3 {
                f64::from(fatness)
            } else {
                1.0
            };
            Rect::centered([rng.f64(), rng.f64()], half.map(|half| half * size)).unwrap()
        }));
        let (_, occupants) = on_site(&boxes, |site, [_, tree]| {
            outcome(Schedule::Tree, site, &tree)
        });
        let counts = occupants.iter().map(|all| all.len() as u32);
        let most = counts.clone().max().unwrap();
        assert!(most <= (2 * fatness + 1).pow(2), "{most} at {fatness}");
        assert_eq!(most == 1, fatness == 1, "{most} at {fatness}");
        assert!(counts.sum::<u32>() <= occupants.len() as u32 + 3000 * (fatness.ilog2() + 2));
    }
}

#[test]
fn anchor_outside_the_range_of_the_tree_is_refused_by_index() {
    struct Dot(f64);
    impl Shape for Dot {
        type Bounds = Bounds<1>;

        fn bounds(&self) -> Bounds<1> {
            Bounds::ball([self.0], 1.0)
        }

        fn touch_time(&self, other: &Self) -> f64 {
            (self.0 - other.0).abs() / 2.0
        }
    }
    let dots = [0.0, 1.0, 1e-200].map(Dot);
    let error = CompressedQuadtree::new().solve(&dots).unwrap_err();
    assert!(matches!(error, SolveError::InvalidBounds { index: 2, .. }));
}

#[test]
fn both_solvers_agree_with_the_quadratic_one() {
    fn check<S: Shape + Debug>(shapes: &[S])
    where
        Quadtree: Solver<S>,
        CompressedQuadtree: Solver<S>,
    {
        let expected = Quadratic::new().solve(shapes);
        assert_eq!(Quadtree::new().solve(shapes), expected, "{shapes:?}");
        assert_eq!(
            CompressedQuadtree::new().solve(shapes),
            expected,
            "{shapes:?}"
        );
    }
    for_inputs!(check, 0, 1, 2, 3, 4, 7);
}

#[test]
fn tree_order_gives_the_fates_and_occupants_of_priority_order() {
    fn check<S: Shape<Bounds = Bounds<D>> + Debug, const D: usize>(shapes: &[S]) {
        on_site(shapes, |site, both| {
            for tree in &both {
                let expected = outcome(Schedule::Priority, site, tree);
                assert_eq!(outcome(Schedule::Tree, site, tree), expected, "{shapes:?}");
            }
        });
    }
    for_inputs!(check, 1, 2, 3);
}

#[test]
fn a_row_in_which_each_disk_waits_for_the_next_is_solved_past_the_limit_on_pauses() {
    let row = (0..3 * MAX_PAUSED).rev();
    let disks = Vec::from_iter(row.map(|x| Disk::new([x as f64, 0.0], 1.0).unwrap()));
    let tree = on_site(&disks, |_, [_, tree]| tree);
    assert_eq!(Schedule::suited_to(&tree), Schedule::Tree);
    assert_eq!(
        CompressedQuadtree::new().solve(&disks),
        Quadratic::new().solve(&disks)
    );
}

#[test]
fn a_tree_as_deep_as_it_has_points_is_solved_in_priority_order() {
    let powers = (-300..=300).map(|k| [2f64.powi(k), 0.0]);
    let disks = Vec::from_iter(powers.map(|at| Disk::new(at, 1.0).unwrap()));
    let tree = on_site(&disks, |_, [_, tree]| tree);
    assert_eq!(Schedule::suited_to(&tree), Schedule::Priority);
    assert_eq!(
        CompressedQuadtree::new().solve(&disks),
        Quadratic::new().solve(&disks)
    );
}

#[test]
fn slow_disk_is_still_met_in_a_cell_that_a_fast_one_dies_just_short_of_covering() {
    // Rounded, disk 1 touches disk 0 at the very time at which it covers their cell, [0, 1).
    let rows = [(0.0, 1e-30), (1f64.next_down(), 1.0), (3.0, 1e-30)];
    let balls = rows.map(|(x, rate)| Ball::new([x], rate).unwrap());
    let result = Quadtree::new().solve(&balls).unwrap();
    assert_eq!([1, 2].map(|ball| result.eliminator(ball)), [Some(0); 2]);
}

#[test]
fn plain_solver_refuses_a_spread_that_the_compressed_one_takes() {
    let row = (0..100_000).map(|x| [f64::from(x) * 1e95, 0.0]);
    let disks = Vec::from_iter(
        row.chain([[1e-100, 0.0]])
            .map(|at| Disk::new(at, 1.0).unwrap()),
    );
    let error = Quadtree::new().solve(&disks).unwrap_err();
    assert!(matches!(error, SolveError::MemoryLimit { needed, limit, .. } if needed > limit));
    assert!(
        error
            .to_string()
            .ends_with("use the compressed-quadtree solver")
    );
    assert_eq!(
        CompressedQuadtree::new()
            .solve(&disks)
            .unwrap()
            .eliminator(100_000),
        Some(0)
    );
}

#[test]
fn plain_solver_runs_with_exactly_the_memory_that_it_asks_for() {
    let disks = Vec::from_iter(
        input(2)
            .into_iter()
            .map(|(at, rate)| Disk::new(at, rate).unwrap()),
    );
    let with_limit = |bytes| Quadtree::new().with_memory_limit(bytes).solve(&disks);
    let Err(SolveError::MemoryLimit {
        needed, limit: 0, ..
    }) = with_limit(0)
    else {
        panic!("no memory was enough");
    };
    assert!(with_limit(needed - 1).is_err());
    assert_eq!(with_limit(needed), Quadratic::new().solve(&disks));
    assert_eq!(with_limit(u64::MAX), with_limit(needed));
}

#[test]
fn a_solve_can_be_cancelled_part_way() {
    let disks = Vec::from_iter((0..1000).map(|x| Disk::new([f64::from(x), 0.0], 1.0).unwrap()));
    let monitor = Monitor::new().on_progress(|done| match done {
        0.4..0.9 => ControlFlow::Break(()),
        _ => ControlFlow::Continue(()),
    });
    assert_eq!(
        Quadtree::new().solve_with(&disks, &monitor),
        Err(SolveError::Cancelled)
    );
    assert_eq!(
        CompressedQuadtree::new().solve_with(&disks, &monitor),
        Err(SolveError::Cancelled)
    );
}
