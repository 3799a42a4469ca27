//! The sweep against a test of all pairs.

use std::collections::BTreeSet;

use fastrand::Rng;
use outgrow_sweep::{Extent, Pair, Sweep};

fn overlap(a: &Extent, b: &Extent, shift: f64) -> bool {
    let meet = |axis: usize, shift: f64| {
        a.min[axis] <= b.max[axis] + shift && b.min[axis] + shift <= a.max[axis]
    };
    meet(0, shift) && meet(1, 0.0)
}

fn all_pairs(boxes: &[Extent], shifts: &[f64]) -> BTreeSet<Pair> {
    let pairs = (0..boxes.len() as u32)
        .flat_map(|later| (0..later).map(move |earlier| Pair { earlier, later }));
    pairs
        .filter(|pair| {
            let [a, b] = [pair.earlier, pair.later].map(|index| &boxes[index as usize]);
            shifts.iter().any(|&shift| overlap(a, b, shift))
        })
        .collect()
}

/// The pairs, once it is checked that they are in order and the same without vectors.
fn swept(sweep: Sweep, boxes: &[Extent]) -> Vec<Pair> {
    let [pairs, scalar] = [true, false].map(|vectors| {
        let overlaps = (sweep.with_vectors(vectors)).overlaps(boxes.len(), |index| boxes[index]);
        let overlaps = overlaps.unwrap();
        let pairs = Vec::from_iter(overlaps.pairs());
        assert_eq!(pairs.len(), overlaps.len());
        pairs
    });
    assert_eq!(pairs, scalar);
    assert!(pairs.is_sorted_by_key(|pair| pair.later));
    assert!(pairs.iter().all(|pair| pair.earlier < pair.later));
    pairs
}

/// Boxes with whole corners within `reach` of 0, so that many only just touch. A few are large.
fn whole_boxes(rng: &mut Rng, count: usize, reach: i32) -> Vec<Extent> {
    let extent = |_| {
        let point = [(); 2].map(|()| f64::from(rng.i32(-reach..=reach)));
        let most = if rng.u8(..100) == 0 { 3 * reach } else { 2 };
        Extent {
            min: point.map(|x| x - f64::from(rng.i32(0..=most))),
            max: point.map(|x| x + f64::from(rng.i32(0..=most))),
        }
    };
    (0..count).map(extent).collect()
}

#[test]
fn boxes_well_apart_or_touching_give_exactly_their_pairs_once() {
    let mut rng = Rng::with_seed(1);
    for (count, reach) in [(0, 1), (1, 1), (2, 1), (9, 2), (300, 20), (5000, 300)] {
        let mut boxes = whole_boxes(&mut rng, count, reach);
        // The first box is always in the sample, so the grid covers the others.
        let corner = f64::from(reach);
        if let Some(first) = boxes.first_mut() {
            (first.min, first.max) = ([-corner; 2], [corner; 2]);
        }
        let mut pairs = swept(Sweep::new(), &boxes);
        pairs.sort();
        assert_eq!(pairs, Vec::from_iter(all_pairs(&boxes, &[0.0])), "{count}");
    }
}

#[test]
fn no_pair_is_missed_in_clusters_of_any_scale() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..40 {
        let scales = [(); 3].map(|()| f64::from(rng.i32(-12..12)).exp2());
        let unit = [1e-300, 1e-100, 1.0, 1e100, 1e300][rng.usize(..5)];
        let mut boxes = whole_boxes(&mut rng, 700, 60);
        for extent in &mut boxes {
            let scale = scales[rng.usize(..3)];
            let place = |corner: [f64; 2]| corner.map(|x| (x * scale + 1.0 / scale) * unit);
            (extent.min, extent.max) = (place(extent.min), place(extent.max));
        }
        boxes[rng.usize(..20)].max[rng.usize(..2)] = f64::INFINITY;
        let found = BTreeSet::from_iter(swept(Sweep::new(), &boxes));
        assert!(found.is_superset(&all_pairs(&boxes, &[0.0])));
    }
}

#[test]
fn no_pair_is_missed_across_the_seam() {
    let mut rng = Rng::with_seed(3);
    for (count, reach) in [(5, 1), (40, 3), (300, 20), (1500, 100)] {
        let boxes = whole_boxes(&mut rng, count, reach);
        let period = f64::from(2 * reach);
        let shifts = Vec::from_iter((-4..=4).map(|turns| f64::from(turns) * period));
        let found = BTreeSet::from_iter(swept(Sweep::new().with_period(period), &boxes));
        assert!(found.is_superset(&all_pairs(&boxes, &shifts)));
    }
}

#[test]
fn the_limit_is_the_steps_that_a_finished_sweep_reports() {
    let boxes = whole_boxes(&mut Rng::with_seed(4), 9000, 3000);
    let within = |limit| (Sweep::new().with_step_limit(limit)).overlaps(9000, |index| boxes[index]);
    let steps = within(u64::MAX).unwrap().steps();
    assert!(within(steps).is_ok());
    assert!(within(steps - 1).is_err());
}

#[test]
fn a_million_equal_boxes_are_refused_within_a_limit() {
    let sweep = Sweep::new().with_step_limit(5_000_000);
    assert!(sweep.overlaps(1_000_000, |_| Extent::default()).is_err());
}

#[test]
fn invalid_boxes_hide_no_pair_of_valid_ones() {
    let mut rng = Rng::with_seed(5);
    let mut boxes = whole_boxes(&mut rng, 1000, 100);
    let valid = all_pairs(&boxes[..900], &[0.0]);
    for extent in &mut boxes[900..] {
        match rng.bool() {
            true => std::mem::swap(&mut extent.min, &mut extent.max),
            false => extent.max[rng.usize(..2)] = f64::NAN,
        }
    }
    assert!(BTreeSet::from_iter(swept(Sweep::new(), &boxes)).is_superset(&valid));
}
