//! What constructors refuse, and how they say so.

use outgrow_geometry::{
    Bounds, Cap, Disk, MAX_MAGNITUDE, MIN_MAGNITUDE, Rect, ShapeError, Square, WrappedRect,
};

type Constructor = fn(f64) -> Option<ShapeError>;

fn dot(x: f64) -> Rect<2> {
    Rect::centered([x, 0.0], [0.0, 0.0]).unwrap()
}

const COORDINATES: [(&str, Constructor); 7] = [
    ("center", |x| Disk::new([0.0, x], 1.0).err()),
    ("center", |x| Square::new([x, 0.0], 1.0).err()),
    ("anchor", |x| Rect::new([x], [0.0], [0.0]).err()),
    ("min", |x| Rect::new([0.0], [x], [1e100]).err()),
    ("max", |x| Rect::new([0.0], [-1e100], [x]).err()),
    ("anchor", |x| Rect::centered([x], [1.0]).err()),
    ("half_extents", |x| Rect::centered([0.0], [x.abs()]).err()),
];

const SIZES: [(&str, Constructor); 4] = [
    ("rate", |x| Disk::new([0.0, 0.0], x).err()),
    ("rate", |x| Square::new([0.0, 0.0], x).err()),
    ("rate", |x| Cap::new(0.0, 0.0, x).err()),
    ("period", |x| WrappedRect::new(dot(0.0), x).err()),
];

#[test]
fn every_argument_takes_the_stated_range_and_is_named_beyond_it() {
    for (name, construct) in COORDINATES.into_iter().chain(SIZES) {
        assert_eq!([MIN_MAGNITUDE, MAX_MAGNITUDE].map(construct), [None, None]);
        for bad in [f64::NAN, f64::INFINITY] {
            let error = construct(bad);
            assert!(
                matches!(error, Some(ShapeError::NotFinite { item, .. }) if item == name),
                "{name}: {error:?}"
            );
        }
        for bad in [5e-324, MIN_MAGNITUDE.next_down(), MAX_MAGNITUDE.next_up()] {
            let error = construct(bad);
            assert!(
                matches!(error, Some(ShapeError::OutOfRange { item, value, .. }) if (item, value) == (name, bad)),
                "{name}: {error:?}"
            );
        }
    }
}

#[test]
fn coordinates_may_be_zero_or_negative_but_sizes_may_not() {
    for value in [0.0, -0.0, -MIN_MAGNITUDE, -MAX_MAGNITUDE] {
        for (name, construct) in COORDINATES {
            assert_eq!(construct(value), None, "{name}");
        }
        for (name, construct) in SIZES {
            let error = construct(value);
            assert!(
                matches!(error, Some(ShapeError::NotPositive { item, .. }) if item == name),
                "{name}: {error:?}"
            );
        }
    }
}

fn assert_says<T>(result: Result<T, ShapeError>, message: &str) {
    assert_eq!(
        result.err().map(|error| error.to_string()).as_deref(),
        Some(message)
    );
}

#[test]
fn messages_give_the_argument_its_value_and_the_rule() {
    assert_says(
        Disk::new([f64::NAN, 0.0], 1.0),
        "center is NaN, but must be finite",
    );
    assert_says(
        Cap::new(f64::NEG_INFINITY, 0.0, 1.0),
        "lon is -inf, but must be finite",
    );
    assert_says(
        Square::new([0.0, 0.0], -2.0),
        "rate is -2.0, but must be greater than 0",
    );
    assert_says(
        Disk::new([0.0, -1e200], 1.0),
        "center is -1e200, but its magnitude must be from 1e-100 to 1e100",
    );
    assert_says(
        Cap::new(0.0, -90.5, 1.0),
        "lat is -90.5, but its magnitude must be from 0.0 to 90.0",
    );
    assert_says(
        WrappedRect::new(dot(180.5), 360.0),
        "anchor is 180.5, but its magnitude must be from 0.0 to 180.0",
    );
    assert_says(
        Rect::new([0.0, 0.0], [0.0, 2.0], [0.0, 1.0]),
        "the box is inverted on axis 1: its min 2.0 is above its max 1.0",
    );
}

#[test]
fn invalid_bounds_are_refused_whether_or_not_they_wrap() {
    for (min, max, message) in [
        (f64::NAN, 1.0, "min is NaN, but must be finite"),
        (-1.0, f64::NAN, "max is NaN, but must be finite"),
        (
            2.0,
            1.0,
            "the box is inverted on axis 0: its min 2.0 is above its max 1.0",
        ),
    ] {
        let bounds = Bounds::rect([0.0], [min], [max]);
        assert_says(bounds.validate(), message);
        assert_says(bounds.wrapped(1.0).validate(), message);
    }
}

#[test]
fn bounds_need_a_sound_radius_and_a_positive_period() {
    let bounds = Bounds::rect([0.0], [-1.0], [1.0]);
    assert_says(
        bounds.within_radius(f64::NAN).validate(),
        "radius is NaN, but must be finite",
    );
    assert_says(
        bounds.within_radius(-1.0).validate(),
        "radius is -1.0, but must be greater than 0",
    );
    assert_says(
        bounds.wrapped(0.0).validate(),
        "period is 0.0, but must be greater than 0",
    );
    assert_says(
        bounds.wrapped(-1.0).validate(),
        "period is -1.0, but must be greater than 0",
    );
    assert_says(
        bounds.wrapped(f64::NAN).validate(),
        "period is NaN, but must be finite",
    );
}
