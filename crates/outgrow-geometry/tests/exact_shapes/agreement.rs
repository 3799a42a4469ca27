//! Holds groups of shapes to the laws of `Shape` and to a model of their touch times.

use std::fmt::Debug;

use outgrow_geometry::{Bounds, Shape, TouchTime};

use crate::model::{GrowingBox, Time, squared_time_of_balls};
use crate::palette::Palette;

const GROUP_SIZE: usize = 6;

/// What a run met, so that a test can insist on the hard cases.
#[derive(Debug, Default)]
pub(crate) struct Census {
    /// Pairs that touch at 0.
    pub(crate) at_once: usize,
    /// Pairs that do not touch.
    pub(crate) never: usize,
    /// Comparisons of two different pairs with the same positive and finite time.
    pub(crate) ties: usize,
    /// Comparisons of different times that the rounded times get wrong.
    pub(crate) near_ties: usize,
}

/// Draws `groups` groups, and checks every pair in each and every comparison between two pairs.
/// The model gives squares of times, which are rational for balls too.
pub(crate) fn check<S: Shape<Bounds = Bounds<D>> + Debug, const D: usize>(
    groups: u64,
    draw: impl Fn(&mut Palette, Option<&S>) -> S,
    squared_time: impl Fn(&S, &S) -> Time,
) -> Census {
    let mut census = Census::default();
    for seed in 0..groups {
        let mut palette = Palette::new(seed);
        let mut shapes = Vec::new();
        for _ in 0..GROUP_SIZE {
            shapes.push(draw(&mut palette, shapes.last()));
        }
        let mut pairs = Vec::new();
        for (i, a) in shapes.iter().enumerate() {
            assert_eq!(a.touch_time(a), 0.0, "{a:?}");
            for b in &shapes[..i] {
                let truth = squared_time(a, b);
                check_laws(a, b);
                check_accuracy(a, b, &truth);
                census.at_once += usize::from(a.touch_time(b) == 0.0);
                census.never += usize::from(a.touch_time(b) == f64::INFINITY);
                pairs.push((truth, [a, b]));
            }
        }
        check_order(pairs, &mut census);
    }
    census
}

fn check_laws<S: Shape<Bounds = Bounds<D>> + Debug, const D: usize>(a: &S, b: &S) {
    let time = a.touch_time(b);
    assert_eq!(time.to_bits(), b.touch_time(a).to_bits(), "{a:?} {b:?}");
    assert!(time >= 0.0 && time.is_sign_positive(), "{a:?} {b:?}");
    assert!(a.touch_time_floor(b) <= time, "{a:?} {b:?}");

    let (p, q) = (a.bounds(), b.bounds());
    assert_eq!((p.validate(), q.validate()), (Ok(()), Ok(())));
    let latest = Time::of(time * (1.0 + 1e-9));
    let [first, second] = [&p, &q].map(GrowingBox::of_bounds);
    let boxes_touch = match p.period() {
        None => first.touch_time(&second),
        Some(period) => first.touch_time_with_copies(&second, period, -1..=1),
    };
    assert!(boxes_touch <= latest, "bounds of {a:?} {b:?}");
    if p.radius().is_finite() {
        let balls_touch = squared_time_of_balls(
            (p.anchor().coords.as_slice(), p.radius()),
            (q.anchor().coords.as_slice(), q.radius()),
        );
        assert!(balls_touch <= latest.squared(), "radii of {a:?} {b:?}");
    }
}

/// A relative error leaves no room at 0 and at infinity.
fn check_accuracy<S: Shape + Debug>(a: &S, b: &S, squared_truth: &Time) {
    assert!(S::TOUCH_TIME_ERROR <= 1e-10);
    let time = a.touch_time(b);
    let [low, high] = Time::of(time).give_or_take(S::TOUCH_TIME_ERROR);
    let allowed = low.squared()..=high.squared();
    assert!(allowed.contains(squared_truth), "{time:e} for {a:?} {b:?}");
}

fn check_order<S: Shape + Debug>(mut pairs: Vec<(Time, [&S; 2])>, census: &mut Census) {
    pairs.sort_by(|a, b| a.0.cmp(&b.0));
    let ranked: Vec<_> = (pairs.chunk_by(|a, b| a.0 == b.0).enumerate())
        .flat_map(|(rank, ties)| ties.iter().map(move |&(_, pair)| (rank, pair)))
        .collect();
    for (i, &(rank, [a, b])) in ranked.iter().enumerate() {
        for (j, &(other_rank, [c, d])) in ranked.iter().enumerate() {
            let truth = rank.cmp(&other_rank);
            let (first, second) = (TouchTime::new(a, b), TouchTime::new(d, c));
            let answers = [first.cmp(&second), S::cmp_touch_times([a, b], [d, c])];
            assert_eq!(answers, [truth; 2], "{:?} against {:?}", [a, b], [d, c]);
            if i < j {
                census.ties += usize::from(truth.is_eq() && first.value().is_normal());
                census.near_ties += usize::from(truth.is_lt() && first.value() >= second.value());
            }
        }
    }
}
