//! Inputs here are large enough for envelopes to be refined, and buckets take every kind of size.

use std::fmt::Debug;
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use fastrand::Rng;
use outgrow_envelope::{EnvelopeWork, Interval, PartialFunction};
use outgrow_geometry::{Bounds, Cap, Cube, Disk, Ellipse, Polygon, Rect, Shape, WrappedRect};

use super::parameters::{Layout, Rival};
use crate::{Bucketed, Monitor, Quadratic, SolveError, Solver};

type Draw = fn(&mut Rng) -> f64;

/// Ways to draw a coordinate, which stays within ±8, and a size.
const PALETTES: [(Draw, Draw); 6] = [
    (|rng| 16.0 * rng.f64() - 8.0, |rng| 1.0 + 7.0 * rng.f64()),
    (
        |rng| f64::from(rng.i8(-8..=8)),
        |rng| f64::from(rng.u8(1..3)),
    ),
    (
        |rng| f64::from(rng.i8(-1..=1)),
        |rng| 0.1 * f64::from(rng.u8(1..5)),
    ),
    (
        |rng| 0.1 * f64::from(rng.i8(-9..9)),
        |rng| 2f64.powi(rng.i32(-320..320)),
    ),
    (
        |rng| 2f64.powi(rng.i32(-320..3)),
        |rng| 0.1 * f64::from(rng.u8(1..4)),
    ),
    (
        |rng| (8.0 - 1e-15 * f64::from(rng.u8(..9))).copysign(rng.f64() - 0.5),
        |_| 1.0,
    ),
];

fn with_size(size: usize) -> Bucketed {
    Bucketed::new().with_bucket_size(NonZeroUsize::new(size).unwrap())
}

/// The floor over the tightest cell, where rounding has the least room, must hold for every pair.
fn check_floors<S: Shape<Bounds = Bounds<D>> + Debug, const D: usize>(shapes: &[S]) {
    for query in shapes {
        let mut point = Vec::new();
        Layout::push(&query.bounds(), &mut point);
        let cell: Vec<_> = point.iter().map(|&x| Interval::new(x, x)).collect();
        for rival in shapes {
            let floor = Rival::new(0, rival.bounds(), f64::INFINITY).floor(&cell);
            assert!(floor <= query.touch_time(rival), "{query:?} {rival:?}");
        }
    }
}

fn check<S: Shape<Bounds = Bounds<D>> + Debug, const D: usize>(
    shape: fn([f64; 3], [f64; 4], &mut Rng) -> S,
) {
    let mut rng = Rng::with_seed(1);
    for (palette, (coordinate, size)) in PALETTES.into_iter().enumerate() {
        let draw = |_| {
            let point = [(); 3].map(|()| coordinate(&mut rng));
            shape(point, [(); 4].map(|()| size(&mut rng)), &mut rng)
        };
        let shapes: Vec<S> = (0..300).map(draw).collect();
        check_floors(&shapes[..100]);
        let expected = Quadratic::new().solve(&shapes);
        for solver in [1, 7, 40, 299, usize::MAX].map(with_size) {
            assert!(
                solver.solve(&shapes) == expected,
                "{solver:?} on palette {palette}"
            );
        }
    }
}

/// A box around its anchor, beside it, ending on it, or flat.
fn rect([x, y, _]: [f64; 3], [a, b, c, d]: [f64; 4], rng: &mut Rng) -> Rect<2> {
    let [[left, right], [bottom, top]] = [[a, b], [c, d]].map(|[a, b]| {
        let (near, far) = (a.min(b), a.max(b));
        [
            [-a, a],
            [-a, b],
            [near, far],
            [-far, -near],
            [0.0, a],
            [0.0; 2],
        ][rng.usize(..6)]
    });
    Rect::new([x, y], [left, bottom], [right, top]).unwrap()
}

#[test]
fn any_bucket_size_solves_disks_cubes_and_caps() {
    check(|[x, y, _], [rate, ..], _| Disk::new([x, y], rate).unwrap());
    check(|center, [rate, ..], _| Cube::new(center, rate).unwrap());
    check(|[x, y, _], [rate, ..], _| Cap::new(22.5 * x, 11.25 * y, rate).unwrap());
}

#[test]
fn any_bucket_size_solves_boxes_that_drift_and_wrap() {
    check(rect);
    check(|point, sizes, rng| WrappedRect::new(rect(point, sizes, rng), 16.0).unwrap());
}

#[test]
fn any_bucket_size_solves_ellipses_and_polygons() {
    check(|[x, y, _], [rx, ry, ..], rng| {
        Ellipse::new([x, y], rx, ry, 15.0 * f64::from(rng.u8(..12))).unwrap()
    });
    check(|[x, y, _], [a, b, c, d], rng| {
        let dart = [[a, 0.0], [0.0, b], [-c, 0.0], [0.0, b / 2.0]];
        let caption = [[-d, -d], [d, -d], [0.0, -2.0 * d]];
        let parts = [[&dart[..]], [&caption[..]]];
        let parts = &parts[[0..1, 1..2, 0..2][rng.usize(..3)].clone()];
        Polygon::from_parts([x, y], parts.iter().map(|part| part.map(<[_]>::to_vec))).unwrap()
    });
}

#[test]
fn default_sizes_are_the_roots_that_the_paper_gives() {
    let solver = Bucketed::new();
    let disks = [0, 7, 8, 63_999, 64_000].map(|n| solver.bucket_size_for::<Disk>(n).get());
    assert_eq!(disks, [1, 1, 2, 39, 40]);
    assert_eq!(solver.bucket_size_for::<Rect<2>>(1_000_000).get(), 10);
    assert_eq!(solver.bucket_size_for::<Ellipse>(100_000_000).get(), 10);
}

fn uniform_disks(count: usize) -> Vec<Disk> {
    let mut rng = Rng::with_seed(2);
    let disk = |_| Disk::new([rng.f64(), rng.f64()], 1.0 + 7.0 * rng.f64()).unwrap();
    (0..count).map(disk).collect()
}

#[test]
fn a_query_costs_far_less_than_a_scan_even_if_priority_follows_position() {
    let mut disks = uniform_disks(16_000);
    for _ in 0..2 {
        for log in [5, 7, 9] {
            let works = with_size(1 << log).count_work(&disks).unwrap();
            let all: EnvelopeWork = works.iter().copied().sum();
            assert!(all.per_query() < 3.0 * f64::from(log), "{all:?}");
            assert!(
                works[0].per_query() < f64::from(log * log),
                "{:?}",
                works[0]
            );
        }
        disks.sort_by(|a, b| a.center().x.total_cmp(&b.center().x));
    }
}

/// A ring of slow disks, then disks at `inside(index)` that are a billion times as fast.
fn ring_then(count: usize, inside: impl FnMut(usize) -> [f64; 2]) -> Vec<Disk> {
    let angles = (0..count / 2).map(|at| 12.56 * at as f64 / count as f64);
    let ring = angles.map(|angle| Disk::new([angle.cos(), angle.sin()], 1e-9));
    let inside = (0..count / 2).map(inside).map(|at| Disk::new(at, 1.0));
    ring.chain(inside).map(Result::unwrap).collect()
}

#[test]
fn a_cluster_in_a_ring_takes_subquadratic_work_in_any_order() {
    struct Counted<'a>(Disk, &'a AtomicU64);
    impl Shape for Counted<'_> {
        type Bounds = Bounds<2>;
        const PARAMETERS: usize = Disk::PARAMETERS;

        fn bounds(&self) -> Bounds<2> {
            self.0.bounds()
        }

        fn touch_time(&self, other: &Self) -> f64 {
            self.1.fetch_add(1, Relaxed);
            self.0.touch_time(&other.0)
        }
    }
    for (radius, is_shuffled) in [(1e-12, false), (1e-4, false), (1e-12, true)] {
        let [small, large] = [1000, 8000].map(|count| {
            let (rng, touch_times) = (&mut Rng::with_seed(3), AtomicU64::new(0));
            let mut disks = ring_then(count, |_| [radius * rng.f64(), radius * rng.f64()]);
            rng.shuffle(&mut disks[..if is_shuffled { count } else { 0 }]);
            let disks = Vec::from_iter(disks.into_iter().map(|disk| Counted(disk, &touch_times)));
            let works = Bucketed::new().count_work(&disks).unwrap();
            let work: EnvelopeWork = works.into_iter().sum();
            (touch_times.load(Relaxed) + work.queries + work.descents + work.floors) as f64
        });
        let exponent = (large / small).log(8.0);
        assert!(exponent < 1.75, "{exponent} at {radius}, {is_shuffled}");
    }
}

#[test]
fn a_disk_that_loses_its_bet_still_finds_its_eliminator_in_the_ring() {
    // The first disk inside is a little nearer to one part of the ring, and the others are far away.
    for angle in [1.0f64, 3.0, 6.0] {
        let disks = ring_then(1200, |at| match at {
            0 => [1e-9 * angle.cos(), 1e-9 * angle.sin()],
            _ => [1e3 * at as f64, 0.0],
        });
        assert!(Bucketed::new().solve(&disks) == Quadratic::new().solve(&disks));
    }
}

#[test]
fn progress_rises_to_one_and_can_cancel_inside_a_bucket() {
    let (disks, fractions) = (uniform_disks(2000), Mutex::new(Vec::new()));
    let recorder = Monitor::new().on_progress(|fraction| {
        fractions.lock().unwrap().push(fraction);
        ControlFlow::Continue(())
    });
    Bucketed::new().solve_with(&disks, &recorder).unwrap();
    let fractions = fractions.lock().unwrap();
    assert!(fractions.len() > 5 && fractions.is_sorted() && fractions.ends_with(&[1.0]));

    let canceller = Monitor::new().on_progress(|fraction| match fraction {
        0.1..0.9 => ControlFlow::Break(()),
        _ => ControlFlow::Continue(()),
    });
    assert_eq!(
        with_size(2000).solve_with(&disks, &canceller),
        Err(SolveError::Cancelled)
    );
}

#[test]
fn bad_bounds_are_refused_by_index() {
    struct Blob(Bounds<2>);
    impl Shape for Blob {
        type Bounds = Bounds<2>;

        fn bounds(&self) -> Bounds<2> {
            self.0
        }

        fn touch_time(&self, _: &Self) -> f64 {
            1.0
        }
    }
    let good = Bounds::ball([0.0, 0.0], 1.0);
    let after_good = |bad| Bucketed::new().solve(&[Blob(good), Blob(bad)]);
    let not_finite = after_good(Bounds::ball([f64::NAN, 0.0], 1.0));
    assert!(matches!(
        not_finite,
        Err(SolveError::InvalidBounds { index: 1, .. })
    ));
    assert_eq!(
        after_good(good.wrapped(4.0)),
        Err(SolveError::MixedPeriods { index: 1 })
    );
}
