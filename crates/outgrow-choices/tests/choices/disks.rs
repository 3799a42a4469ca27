//! Disks that drift past each other, against the quadratic formula on every copy.

use fastrand::Rng;
use outgrow_choices::{Composite, Part, Rules};

use crate::verified;

const PERIOD: f64 = 10.0;

/// An anchor, a centre and a radius.
type Disk = ([f64; 2], [f64; 2], f64);

/// The first time after `birth` at which `|gap + t·drift| ≤ t·reach`.
fn contact(gap: [f64; 2], drift: [f64; 2], reach: f64, birth: f64) -> f64 {
    let dot = |u: [f64; 2], v: [f64; 2]| u[0] * v[0] + u[1] * v[1];
    let (a, b, c) = (
        dot(drift, drift) - reach * reach,
        dot(gap, drift),
        dot(gap, gap),
    );
    if (a * birth + 2.0 * b) * birth + c <= 0.0 {
        return birth;
    }
    let roots = [-1.0, 1.0].map(|sign| (sign * (b * b - a * c).sqrt() - b) / a);
    roots
        .into_iter()
        .filter(|&root| root > birth)
        .fold(f64::INFINITY, f64::min)
}

#[test]
fn drifting_disks_meet_at_the_first_overlap_after_their_births() {
    let mut rng = Rng::with_seed(3);
    let mut later_copies = 0;
    for _ in 0..20_000 {
        let (birth, wraps) = (rng.f64() * 4.0, rng.bool());
        let mut within = |most: f64| most * (2.0 * rng.f64() - 1.0);
        let [a, b]: [Disk; 2] = [(); 2].map(|()| {
            (
                [within(5.0), within(2.0)],
                [within(4.0), within(1.0)],
                0.4 + within(0.3),
            )
        });
        let copy = |turn: i32, birth: f64| {
            let gap = [b.0[0] - a.0[0] + f64::from(turn) * PERIOD, b.0[1] - a.0[1]];
            contact(gap, [b.1[0] - a.1[0], b.1[1] - a.1[1]], a.2 + b.2, birth)
        };
        let turns = if wraps { -20..=20 } else { 0..=0 };
        let first = |birth| {
            turns
                .clone()
                .map(|turn| copy(turn, birth))
                .fold(10.0, f64::min)
        };
        let expected = first(birth);
        later_copies += usize::from(first(0.0) < birth && birth < expected && expected < 10.0);

        let figure = |(anchor, center, radius): Disk| {
            Composite::new(anchor).with_part(Part::disk(center, radius))
        };
        let rules = if wraps {
            Rules::new().with_period(PERIOD)
        } else {
            Rules::new()
        };
        let time = verified(
            rules,
            &[figure(a).with_birth(birth), figure(b).with_death(10.0)],
        )[1]
        .time();
        assert!(
            (time - expected).abs() < 1e-7,
            "{a:?} {b:?} {birth}: {time}, not {expected}"
        );
    }
    assert!(later_copies > 100, "{later_copies}");
}

#[test]
fn disk_that_would_touch_exactly_at_the_death_of_another_passes() {
    // The distance is 5 and the radii add up to 15, which no `f64` time could tell from a touch.
    let disk = |anchor| Composite::new(anchor).with_part(Part::disk([0.0; 2], 7.5));
    let junior_of = |death: f64| {
        let figures = [disk([0.0, 0.0]).with_death(death), disk([3.0, 4.0])];
        verified(Rules::new().with_divisor(3.0), &figures)[1].eliminator()
    };
    assert_eq!(
        [junior_of(1.0), junior_of(1.0_f64.next_up())],
        [None, Some(0)]
    );
}
