use std::cell::Cell;

use outgrow_geometry::{Rect, Shape, WrappedRect};

use crate::agreement;
use crate::model::Time;
use crate::rects::model;

fn true_time(a: &WrappedRect, b: &WrappedRect) -> Time {
    model(a.rect()).touch_time_on_cylinder(&model(b.rect()), a.period())
}

#[test]
fn wrapped_boxes_agree_with_rational_arithmetic() {
    let around = Cell::new(0);
    let census = agreement::check(
        500,
        |palette, last: Option<&WrappedRect>| {
            let period = last.map_or_else(|| palette.length(6.0), WrappedRect::period);
            // Half the least period is not a valid coordinate.
            let seam = if period < 2e-100 { 0.0 } else { period / 2.0 };
            let [x, y] = palette.point();
            let x = if x.abs() > 2.0 * period {
                x % period
            } else {
                x
            };
            let x = if x.abs() < 1e-100 { 0.0 } else { x };
            WrappedRect::new(palette.rect([x.clamp(-seam, seam), y]), period).unwrap()
        },
        |a, b| {
            let time = true_time(a, b);
            let unrolled = model(a.rect()).touch_time(&model(b.rect()));
            around.update(|n| n + usize::from(time < unrolled));
            time.squared()
        },
    );
    let counts = [census.ties, census.near_ties, census.never, around.get()];
    assert!(counts.iter().all(|&count| count > 50), "{counts:?}");
}

#[test]
fn drifting_boxes_touch_the_first_of_all_copies() {
    // Within 4 units of time the boxes are level, if ever, and have drifted at most 16 apart. So
    // 20 copies to either side are all that can matter.
    let mut rng = fastrand::Rng::with_seed(1);
    let mut draw = || {
        let mut whole = |most: i8| f64::from(rng.i8(-most..=most));
        let anchor = [whole(4) / 8.0, whole(2)];
        let min = [whole(2), whole(2)];
        let max = [min[0] + whole(1).abs() / 64.0, min[1] + whole(1).abs()];
        WrappedRect::new(Rect::new(anchor, min, max).unwrap(), 1.0).unwrap()
    };
    for _ in 0..400 {
        let (a, b) = (draw(), draw());
        let truth = model(a.rect()).touch_time_with_copies(&model(b.rect()), 1.0, -20..=20);
        assert_eq!(true_time(&a, &b), truth, "the two models on {a:?} {b:?}");
        let [low, high] = Time::of(a.touch_time(&b)).give_or_take(WrappedRect::TOUCH_TIME_ERROR);
        assert!((low..=high).contains(&truth), "{a:?} {b:?}");
    }
}

fn square(x: f64, period: f64) -> WrappedRect {
    WrappedRect::new(Rect::centered([x, 0.0], [1.0, 1.0]).unwrap(), period).unwrap()
}

#[test]
fn boxes_touch_across_the_seam() {
    assert_eq!(square(179.0, 360.0).touch_time(&square(-177.0, 360.0)), 2.0);
    assert_eq!(square(180.0, 360.0).touch_time(&square(-180.0, 360.0)), 0.0);
}

#[test]
fn larger_of_two_periods_holds() {
    let (a, b) = (square(4.0, 10.0), square(-4.0, 12.0));
    assert_eq!([a.touch_time(&b), b.touch_time(&a)], [2.0; 2]);
}

#[test]
fn turns_are_counted_exactly_up_to_their_limit() {
    // A dot circles once in each unit of time, while another climbs to its level and stays there.
    let wrap = |rect: Result<Rect<2>, _>| WrappedRect::new(rect.unwrap(), 1.0).unwrap();
    let circling = wrap(Rect::new([0.0, 0.0], [1.0, 0.0], [1.0, 0.0]));
    let time_from =
        |depth: f64| circling.touch_time(&wrap(Rect::new([0.25, -depth], [0.0, 0.0], [0.0, 1.0])));
    for turns in [1.0, 1000.0, 2f64.powi(48) - 1.0] {
        assert_eq!(time_from(turns + 0.25), turns + 0.25);
        assert_eq!(time_from((turns + 0.25).next_up()), turns + 1.25);
    }
    assert_eq!(time_from(2f64.powi(48) + 0.5), f64::INFINITY);
}
