use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use outgrow_geometry::{Bounds, Disk, Rect, Shape, WrappedRect};

use super::FaultKind::*;
use super::{Claim, Fault, FaultKind, verify, verify_until};

const NEVER: f64 = f64::INFINITY;

fn unit_disks(xs: &[f64]) -> Vec<Disk> {
    xs.iter()
        .map(|&x| Disk::new([x, 0.0], 1.0).unwrap())
        .collect()
}

fn survives() -> Claim {
    Claim::new(NEVER, None)
}

fn by(eliminator: usize, time: f64) -> Claim {
    Claim::new(time, Some(eliminator))
}

fn found(faults: Vec<Fault>) -> Vec<(usize, Option<usize>, FaultKind)> {
    faults
        .iter()
        .map(|fault| (fault.shape(), fault.other(), fault.kind()))
        .collect()
}

/// Shape 1 vanishes at 1, too early to eliminate shape 2 at 2. Shape 0 does, at 3.
fn chain() -> (Vec<Disk>, [Claim; 3]) {
    (
        unit_disks(&[0.0, 2.0, 6.0]),
        [survives(), by(0, 1.0), by(0, 3.0)],
    )
}

#[test]
fn true_claims_pass() {
    let (disks, claims) = chain();
    for n in 0..=3 {
        assert_eq!(verify(&disks[..n], &claims[..n]), []);
    }
}

#[test]
fn each_false_claim_is_named_with_its_cause() {
    let wrong_time = WrongTime { touch_time: 3.0 };
    for (claim, other, kind) in [
        (Claim::new(3.0, None), None, MissingEliminator),
        (Claim::new(f64::NAN, None), None, MissingEliminator),
        (by(3, 3.0), None, UnknownEliminator),
        (by(2, 0.0), Some(2), LesserEliminator),
        (by(0, 3.0_f64.next_up()), Some(0), wrong_time),
        (by(0, f64::NAN), Some(0), wrong_time),
        (by(0, NEVER), Some(0), wrong_time),
        (Claim::between(2.0..=2.9, Some(0)), Some(0), wrong_time),
        (by(1, 2.0), Some(1), VanishedEliminator),
        (survives(), Some(0), Overlap { touch_time: 3.0 }),
        (by(0, 3.0).with_rank(3), None, RankOutOfRange),
    ] {
        let (disks, mut claims) = chain();
        claims[2] = claim;
        assert_eq!(found(verify(&disks, &claims)), [(2, other, kind)]);
    }
}

#[test]
fn rounded_time_passes_if_its_range_holds_the_touch() {
    let (disks, mut claims) = chain();
    claims[2] = Claim::between(2.9..=3.1, Some(0));
    assert_eq!(verify(&disks, &claims), []);
}

#[test]
fn different_numbers_of_shapes_and_claims_are_a_fault() {
    let (disks, claims) = chain();
    assert_eq!(found(verify(&disks, &claims[..2])), [(2, None, Unmatched)]);
    assert_eq!(found(verify(&disks[..1], &claims)), [(1, None, Unmatched)]);
}

#[test]
fn shape_that_vanishes_at_a_touch_eliminates_nobody_then() {
    let disks = unit_disks(&[0.0, 2.0, 4.0]);
    assert_eq!(verify(&disks, &[survives(), by(0, 1.0), by(0, 2.0)]), []);
    assert_eq!(
        found(verify(&disks, &[survives(), by(0, 1.0), by(1, 1.0)])),
        [(2, Some(1), VanishedEliminator)]
    );
}

#[test]
fn most_important_of_simultaneous_eliminators_counts() {
    let disks = unit_disks(&[0.0, 4.0, 2.0]);
    assert_eq!(verify(&disks, &[survives(), by(0, 2.0), by(0, 1.0)]), []);
    assert_eq!(
        found(verify(&disks, &[survives(), by(0, 2.0), by(1, 1.0)])),
        [(2, Some(0), WrongTieBreak)]
    );
}

#[test]
fn touches_that_round_to_one_time_are_told_apart() {
    let disks = unit_disks(&[-1.0, 1.0, 1e-20]);
    assert_eq!(verify(&disks, &[survives(), by(0, 1.0), by(1, 0.5)]), []);
    let faults = verify(&disks, &[survives(), by(0, 1.0), by(0, 0.5)]);
    assert_eq!(found(faults), [(2, Some(1), Overlap { touch_time: 0.5 })]);
}

#[test]
fn ranks_must_be_distinct_and_in_order() {
    // Shapes 1 and 2 vanish together, so priority orders them.
    let disks = unit_disks(&[0.0, 2.0, -2.0]);
    let check = |ranks: [usize; 3]| {
        let claims = [
            survives().with_rank(ranks[0]),
            by(0, 1.0).with_rank(ranks[1]),
            by(0, 1.0).with_rank(ranks[2]),
        ];
        found(verify(&disks, &claims))
    };
    assert_eq!(check([2, 0, 1]), []);
    assert_eq!(check([2, 1, 0]), [(2, Some(1), OutOfOrder)]);
    assert_eq!(check([1, 0, 2]), [(0, Some(2), OutOfOrder)]);
    assert_eq!(check([2, 0, 0]), [(2, Some(1), RepeatedRank)]);
}

#[test]
fn boxes_that_never_touch_both_survive_in_order_of_priority() {
    let boxes = [1.0, 3.0].map(|y| Rect::new([0.0, 0.0], [-1.0, y], [1.0, y + 1.0]).unwrap());
    assert_eq!(
        verify(&boxes, &[survives().with_rank(0), survives().with_rank(1)]),
        []
    );
    assert_eq!(
        found(verify(
            &boxes,
            &[survives().with_rank(1), survives().with_rank(0)]
        )),
        [(1, Some(0), OutOfOrder)]
    );
    assert_eq!(
        found(verify(&boxes, &[survives(), by(0, NEVER)])),
        [(1, Some(0), NoTouch)]
    );
}

#[test]
fn overlap_across_the_seam_is_found() {
    let boxes = [-49.0, 49.0]
        .map(|x| WrappedRect::new(Rect::centered([x, 0.0], [1.0, 1.0]).unwrap(), 100.0).unwrap());
    let faults = verify_until(&boxes, &[survives(); 2], 2.0);
    assert_eq!(found(faults), [(1, Some(0), Overlap { touch_time: 1.0 })]);
}

#[test]
fn nothing_is_claimed_beyond_the_horizon() {
    let (disks, whole) = chain();
    let cut = [Claim::new(2.5, None), whole[1], survives()];
    assert_eq!(verify_until(&disks, &cut, 2.5), []);
    assert_eq!(
        found(verify_until(&disks, &whole, 2.5)),
        [(2, Some(0), NoTouch)]
    );
    assert_eq!(
        found(verify_until(&disks, &[survives(); 3], 1.5)),
        [(1, Some(0), Overlap { touch_time: 1.0 })]
    );
    assert_eq!(verify_until(&disks, &[survives(); 3], 1.0), []);
}

#[test]
fn fault_is_described_with_the_callers_names() {
    let (disks, claims) = chain();
    let fault = verify(&disks, &[claims[0], claims[1], by(1, 2.0)])[0];
    let sentence = fault.describe(|i| ["Oslo", "Bergen", "Voss"][i]);
    assert_eq!(
        sentence,
        "Voss is eliminated by Bergen, which has vanished when they touch"
    );
    assert!(
        fault
            .to_string()
            .starts_with("shape 2 is eliminated by shape 1,")
    );
}

struct Lost;

impl Shape for Lost {
    type Bounds = Bounds<1>;

    fn bounds(&self) -> Bounds<1> {
        Bounds::ball([f64::NAN], 1.0)
    }

    fn touch_time(&self, _: &Self) -> f64 {
        1.0
    }
}

#[test]
fn shape_with_invalid_bounds_proves_nothing() {
    assert_eq!(
        found(verify(&[Lost], &[survives()])),
        [(0, None, InvalidBounds)]
    );
}

struct Counted<'a>(Disk, &'a AtomicUsize);

impl Shape for Counted<'_> {
    type Bounds = Bounds<2>;

    fn bounds(&self) -> Bounds<2> {
        self.0.bounds()
    }

    fn touch_time(&self, other: &Self) -> f64 {
        self.1.fetch_add(1, Relaxed);
        self.0.touch_time(&other.0)
    }
}

#[test]
fn duplicates_and_wholly_false_results_take_linearly_many_touch_times() {
    let n = 5000;
    for (claim, is_true) in [(by(0, 0.0), true), (survives(), false)] {
        let count = AtomicUsize::new(0);
        let shapes: Vec<_> = unit_disks(&vec![1.0; n])
            .into_iter()
            .map(|disk| Counted(disk, &count))
            .collect();
        let mut claims = vec![claim; n];
        claims[0] = survives();
        assert_eq!(verify(&shapes, &claims).is_empty(), is_true);
        assert!(count.into_inner() < 3 * n);
    }
}
