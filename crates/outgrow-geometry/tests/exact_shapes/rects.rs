use std::cell::Cell;

use outgrow_geometry::{Rect, Shape};

use crate::agreement;
use crate::model::{GrowingBox, Time};

pub(crate) fn model<const D: usize>(rect: &Rect<D>) -> GrowingBox {
    GrowingBox::new(rect.anchor().into(), rect.min().into(), rect.max().into())
}

fn check_rects<const D: usize>(groups: u64) {
    let closing_windows = Cell::new(0);
    let census = agreement::check(
        groups,
        |palette, _| {
            let anchor = palette.point::<D>();
            palette.rect(anchor)
        },
        |a, b| {
            let (a, b) = (model(a), model(b));
            let (time, late) = (a.touch_time(&b), Time::of(1e220));
            closing_windows.update(|n| n + usize::from(time < late && !a.overlaps_at(&b, &late)));
            time.squared()
        },
    );
    let counts = [
        census.ties,
        census.near_ties,
        census.never,
        closing_windows.get(),
    ];
    assert!(counts.iter().all(|&count| count > 50), "{counts:?}");
}

#[test]
fn boxes_agree_with_rational_arithmetic() {
    check_rects::<1>(200);
    check_rects::<2>(600);
    check_rects::<3>(200);
}

#[test]
fn boxes_on_one_anchor_touch_at_once_or_never() {
    let census = agreement::check(
        100,
        |palette, last: Option<&Rect<2>>| {
            let anchor = last.map_or_else(|| palette.point(), |last| last.anchor().into());
            palette.rect(anchor)
        },
        |a, b| model(a).touch_time(&model(b)).squared(),
    );
    assert_eq!(census.at_once + census.never, 100 * 15);
    assert!(census.at_once > 100 && census.never > 100, "{census:?}");
}

fn dot(anchor: [f64; 2], velocity: [f64; 2]) -> Rect<2> {
    Rect::new(anchor, velocity, velocity).unwrap()
}

#[test]
fn window_of_one_instant_is_a_touch_and_one_ulp_empties_it() {
    // Two points cross (1, 1) at time 1/3, which is not an `f64`.
    let eastward = dot([0.0, 1.0], [3.0, 0.0]);
    let northward = |y: f64, speed: f64| eastward.touch_time(&dot([1.0, y], [0.0, speed]));
    assert_eq!(northward(0.0, 3.0), 1.0 / 3.0);
    for (y, speed) in [
        (1e-100, 3.0),
        (-1e-100, 3.0),
        (0.0, 3f64.next_up()),
        (0.0, 3f64.next_down()),
    ] {
        assert_eq!(northward(y, speed), f64::INFINITY);
    }
}

#[test]
fn box_that_has_passed_on_one_axis_before_it_arrives_on_the_other_never_touches() {
    // Above x = 4 from time 2 to time 4.
    let drifting = Rect::new([0.0, 0.0], [1.0, -1.0], [2.0, 1.0]).unwrap();
    let times = [1.0, 3.0, 4.0, 5.0].map(|y| drifting.touch_time(&dot([4.0, y], [0.0, 0.0])));
    assert_eq!(times, [2.0, 3.0, 4.0, f64::INFINITY]);
}

#[test]
fn outlines_on_one_anchor_that_share_only_a_corner_touch_at_once() {
    let from = |corner: f64| Rect::new([5.0, 5.0], [corner; 2], [corner + 1.0; 2]).unwrap();
    assert_eq!(from(1.0).touch_time(&from(2.0)), 0.0);
    assert_eq!(from(1.0).touch_time(&from(2f64.next_up())), f64::INFINITY);
}

#[test]
fn flat_boxes_touch_only_on_a_common_line() {
    let dash = |x: f64, y: f64| Rect::centered([x, y], [1.0, 0.0]).unwrap();
    assert_eq!(dash(0.0, 0.0).touch_time(&dash(6.0, -0.0)), 3.0);
    assert_eq!(dash(0.0, 0.0).touch_time(&dash(6.0, 1e-100)), f64::INFINITY);
}
