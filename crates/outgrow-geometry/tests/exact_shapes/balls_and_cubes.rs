use outgrow_geometry::{Ball, Cube, Disk, Shape, Square, TouchTime};

use crate::agreement;
use crate::model::{GrowingBox, squared_time_of_balls};

fn check_balls<const D: usize>(groups: u64) {
    let census = agreement::check(
        groups,
        |palette, _| Ball::new(palette.point::<D>(), palette.rate()).unwrap(),
        |a, b| {
            squared_time_of_balls(
                (a.center().coords.as_slice(), a.rate()),
                (b.center().coords.as_slice(), b.rate()),
            )
        },
    );
    assert!(census.ties > 50 && census.near_ties > 50, "{census:?}");
}

fn check_cubes<const D: usize>(groups: u64) {
    let model =
        |cube: &Cube<D>| GrowingBox::new(cube.center().into(), [-cube.rate(); D], [cube.rate(); D]);
    let census = agreement::check(
        groups,
        |palette, _| Cube::new(palette.point::<D>(), palette.rate()).unwrap(),
        |a, b| model(a).touch_time(&model(b)).squared(),
    );
    assert!(census.ties > 50 && census.near_ties > 50, "{census:?}");
}

#[test]
fn balls_agree_with_rational_arithmetic() {
    check_balls::<1>(150);
    check_balls::<2>(400);
    check_balls::<3>(400);
    check_balls::<5>(600);
}

#[test]
fn cubes_agree_with_rational_arithmetic() {
    check_cubes::<1>(150);
    check_cubes::<2>(300);
    check_cubes::<4>(100);
}

#[test]
fn pythagorean_tie_is_broken_by_one_ulp_at_every_scale() {
    for (length, speed) in [(0, 0), (-330, -330), (-330, 329), (329, -330), (329, 329)] {
        let (length, speed) = (2f64.powi(length), 2f64.powi(speed));
        let disk =
            |x: f64, y: f64, rate: f64| Disk::new([x * length, y * length], rate * speed).unwrap();
        let (origin, straight) = (disk(0.0, 0.0, 1.0), disk(2.5, 0.0, 1.0));
        let against = |slanted: Disk| {
            TouchTime::new(&origin, &slanted).cmp(&TouchTime::new(&origin, &straight))
        };
        assert!(against(disk(3.0, 4.0, 3.0)).is_eq());
        assert!(against(disk(3f64.next_up(), 4.0, 3.0)).is_gt());
        assert!(against(disk(3.0, 4f64.next_down(), 3.0)).is_lt());
        assert!(against(disk(3.0, 4.0, 3f64.next_up())).is_lt());
    }
}

#[test]
fn smallest_number_counts_beside_the_largest() {
    let square = |x: f64, rate: f64| Square::new([x, 0.0], rate).unwrap();
    let far = square(1e100, 1e100);
    let [plain, nearer, faster] =
        [(0.0, 1e-100), (1e-100, 1e-100), (0.0, 2e-100)].map(|(x, rate)| square(x, rate));
    for sooner in [nearer, faster] {
        assert_eq!(far.touch_time(&sooner), far.touch_time(&plain));
        assert!(TouchTime::new(&far, &sooner) < TouchTime::new(&far, &plain));
    }
}

#[test]
fn most_extreme_times_neither_overflow_nor_underflow() {
    let ball = |x: f64, rate: f64| Ball::new([x; 4], rate).unwrap();
    let latest = ball(-1e100, 1e-100).touch_time(&ball(1e100, 1e-100));
    assert!((latest / 2e200 - 1.0).abs() < 1e-15);
    let soonest = ball(1e-100, 1e100).touch_time(&ball(1e-100f64.next_up(), 1e100));
    assert_eq!(soonest, 2f64.powi(-385) / 1e100);
}
