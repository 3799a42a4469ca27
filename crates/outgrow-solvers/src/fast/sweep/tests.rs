//! The sweep against `quadratic`: with every budget, and with horizons that it would never choose.

use fastrand::Rng;
use outgrow_geometry::{Bounds, Disk, Ellipse, Rect, Shape, Square, WrappedRect};
use outgrow_sweep::Sweep;

use super::round::Round;
use super::sleepers::Sleepers;
use crate::fast::fates::Fates;
use crate::{Fast, InstructionSet, Monitor, Quadratic, Solver, Strategy};

const CASES: u64 = 60;

/// Draws numbers of one kind for a whole input, so that some inputs are full of ties.
struct Draw {
    rng: Rng,
    kind: u64,
    /// The unit of length and that of speed.
    units: [f64; 2],
}

impl Draw {
    fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let units = [(); 2].map(|()| [1.0, 1.0, 0.1, 1e-70, 1e70][rng.usize(..5)]);
        let kind = seed % 5;
        Self { rng, kind, units }
    }

    /// A point within 16 units of the origin.
    fn point(&mut self) -> [f64; 2] {
        let scale = f64::from(-self.rng.i32(0..60)).exp2();
        [(); 2].map(|()| {
            let (whole, real) = (self.rng.i32(-16..=16).into(), 32.0 * self.rng.f64() - 16.0);
            let nudged = 0.5 * whole * (1.0 + f64::from(self.rng.i32(0..3)) * f64::EPSILON);
            self.units[0] * [whole, nudged, real * scale, real, real][self.kind as usize]
        })
    }

    fn rate(&mut self) -> f64 {
        let (whole, real) = (f64::from(self.rng.i32(1..=2)), 1.0 + self.rng.f64());
        self.units[1] * [whole, 1.0, real, real, real.powi(12)][self.kind as usize]
    }

    /// A box that may be flat, and may lie off its anchor.
    fn rect(&mut self) -> Rect<2> {
        let min = [(); 2].map(|()| self.rate() * f64::from(self.rng.i32(-2..=1)));
        let max = min.map(|low| low + self.rate() * f64::from(self.rng.i32(0..=3)));
        Rect::new(self.point(), min, max).unwrap()
    }

    fn shapes<S>(&mut self, shape: &impl Fn(&mut Self) -> S) -> Vec<S> {
        (0..self.rng.usize(33..300)).map(|_| shape(self)).collect()
    }
}

/// Checks every hand-over, and that the sweep settles shapes in most cases when it is let.
fn check<S: Shape<Bounds = Bounds<2>>>(cases: u64, shape: impl Fn(&mut Draw) -> S) {
    let mut went_on = 0;
    for seed in 0..cases {
        let shapes = Draw::new(seed).shapes(&shape);
        let expected = Quadratic::new().solve(&shapes).unwrap();
        let sets = InstructionSet::available().into_iter().cycle();
        let steps = [1, 10, 20, 30, 45, 1000]
            .into_iter()
            .zip(sets)
            .map(|(budget, set)| {
                let fast = Fast::new().with_budget(Strategy::Sweep, budget);
                let (result, work) = fast.with_instruction_set(set).count_work(&shapes).unwrap();
                assert_eq!(result, expected, "seed {seed}, budget {budget}");
                work[Strategy::Sweep]
            });
        let steps = Vec::from_iter(steps);
        went_on += u64::from(steps[5] > steps[0]);
    }
    assert!(went_on > cases / 2, "only {went_on} inputs were swept");
}

#[test]
fn disks_agree_at_every_hand_over() {
    check(CASES, |draw| Disk::new(draw.point(), draw.rate()).unwrap());
}

#[test]
fn squares_agree_at_every_hand_over() {
    check(CASES, |draw| {
        Square::new(draw.point(), draw.rate()).unwrap()
    });
}

#[test]
fn offset_boxes_agree_at_every_hand_over() {
    check(CASES, Draw::rect);
}

#[test]
fn boxes_on_a_cylinder_agree_at_every_hand_over() {
    check(CASES, |draw| {
        WrappedRect::new(draw.rect(), 32.0 * draw.units[0]).unwrap()
    });
}

#[test]
fn shapes_with_loose_bounds_agree_at_every_hand_over() {
    check(10, |draw| {
        Ellipse::new(
            draw.point(),
            draw.rate(),
            draw.rate(),
            180.0 * draw.rng.f64(),
        )
        .unwrap()
    });
}

#[test]
fn a_round_at_any_horizon_settles_exactly_the_shapes_that_vanish_before_it() {
    let (mut settled, mut unclear) = (0, 0);
    for seed in 0..CASES {
        let mut draw = Draw::new(seed);
        let period = 32.0 * draw.units[0];
        let shapes = draw.shapes(&|draw| WrappedRect::new(draw.rect(), period).unwrap());
        let expected = Quadratic::new().solve(&shapes).unwrap();
        let alive = Vec::from_iter(0..shapes.len() as u32);
        let times = expected.times().iter().filter(|time| time.is_normal());
        for (&time, factor) in times.zip([1.0, 1.0 + 1e-14, 1.0 - 1e-14, 1.3].repeat(3)) {
            let (plane, horizon) = (&shapes.as_slice(), time * factor);
            let round = Round {
                plane,
                alive: &alive,
                horizon,
            };
            let overlaps = round.overlaps(Sweep::new().with_period(period), u64::MAX, &mut 0);
            let fates = Fates::of_survivors(shapes.len());
            let Some(survivors) = round.settle(&overlaps.unwrap(), &fates) else {
                assert!((0..shapes.len()).all(|shape| fates.time(shape) == f64::INFINITY));
                unclear += 1;
                continue;
            };
            assert_ne!(factor, 1.0, "a horizon at a touch time is unclear");
            settled += 1;
            for shape in 0..shapes.len() {
                let survives = survivors.contains(&(shape as u32));
                assert_eq!(survives, expected.time(shape) > horizon, "seed {seed}");
                let eliminator = Some(fates.eliminator(shape) as usize);
                assert!(survives || eliminator == expected.eliminator(shape));
            }
        }
    }
    assert!(settled > unclear && unclear > 0);
}

#[test]
fn no_shape_sleeps_through_a_touch() {
    let mut slept = 0;
    for seed in 0..CASES {
        let mut draw = Draw::new(seed);
        let period = 32.0 * draw.units[0];
        let shapes = draw.shapes(&|draw| WrappedRect::new(draw.rect(), period).unwrap());
        let all = Vec::from_iter(0..shapes.len() as u32);
        let first_touch = |shape: usize| {
            let others = (0..shapes.len()).filter(|&other| other != shape);
            let times = others.map(|other| shapes[shape].touch_time(&shapes[other]));
            (times.fold(f64::INFINITY, f64::min), shape as u32)
        };
        let mut touches = Vec::from_iter((0..shapes.len()).map(first_touch));
        touches.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut sleepers, mut awake) = (Sleepers::new(&shapes.as_slice(), &all), Vec::new());
        for (time, shape) in touches {
            sleepers.wake(time, &mut awake);
            assert!(awake.binary_search(&shape).is_ok(), "seed {seed}");
            slept += sleepers.len();
        }
        sleepers.wake(f64::INFINITY, &mut awake);
        assert_eq!((awake, sleepers.len()), (all, 0));
    }
    assert!(slept > 0);
}

/// Large enough for several tasks and parts, and so for the threads.
#[test]
fn the_sweep_alone_settles_large_inputs_in_linear_work() {
    const COUNT: usize = 30_000;
    type Layout = fn(usize, &mut Rng) -> ([f64; 2], f64);
    let layouts: [(Layout, u64); 5] = [
        (|_, rng| ([rng.f64(), rng.f64()], 1.0 + 7.0 * rng.f64()), 30),
        (
            |_, rng| ([rng.f64(), rng.f64()], (20.0 * rng.f64()).exp2()),
            50,
        ),
        (|i, rng| ([i as f64 / COUNT as f64, rng.f64()], 1.0), 30),
        (|i, _| ([(i % 173) as f64, (i / 173) as f64], 1.0), 60),
        (
            |i, rng| {
                (
                    [(); 2].map(|()| rng.f64() * 0.5f64.powi(i as i32 % 100)),
                    1.0,
                )
            },
            90,
        ),
    ];
    for (at, (layout, steps)) in layouts.into_iter().enumerate() {
        let mut rng = Rng::with_seed(1);
        let disks = (0..COUNT).map(|i| layout(i, &mut rng));
        let disks = Vec::from_iter(disks.map(|(center, rate)| Disk::new(center, rate).unwrap()));
        let (result, work) = Fast::new().count_work(&disks).unwrap();
        let by_tree = Fast::new().with_budget(Strategy::Sweep, 0).solve(&disks);
        assert!(result == by_tree.unwrap(), "layout {at}");
        assert!(
            work[Strategy::Sweep] < steps * COUNT as u64,
            "{at}: {work:?}"
        );
        assert!(
            work.total() - work[Strategy::Sweep] < COUNT as u64,
            "{at}: {work:?}"
        );

        let unordered = Fast::new().eliminators(&disks, &Monitor::new()).unwrap();
        assert!(unordered.times() == result.times());
        assert!((0..COUNT).all(|disk| unordered.eliminator(disk) == result.eliminator(disk)));
    }
}
