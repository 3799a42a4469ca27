use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use outgrow_rangetree::{RangeTreeBuilder, Toward};

fn random_points<const D: usize>(count: usize) -> Vec<[u32; D]> {
    let mut rng = fastrand::Rng::with_seed(3);
    (0..count)
        .map(|_| std::array::from_fn(|_| rng.u32(..)))
        .collect()
}

#[test]
fn footprint_predicts_the_canonical_sets() {
    let boxes = RangeTreeBuilder::<3>::new().with_scan_limit(5);
    for builder in [
        boxes,
        boxes.for_orthants([Toward::Lower, Toward::Higher, Toward::Lower]),
    ] {
        for count in [0, 1, 5, 6, 77, 1000] {
            let (sets, members) = (AtomicU64::new(0), AtomicU64::new(0));
            let tally = builder.build(&random_points(count), |set| {
                sets.fetch_add(1, Relaxed);
                members.fetch_add(set.len() as u64, Relaxed);
            });
            assert_eq!(tally.unwrap().len(), count);
            let footprint = builder.footprint::<u32, ()>(count);
            assert_eq!(
                (footprint.sets, footprint.members),
                (sets.into_inner(), members.into_inner())
            );
        }
    }
}

#[test]
fn footprint_of_an_impossible_tree_saturates() {
    assert_eq!(
        RangeTreeBuilder::<12>::new()
            .footprint::<u64, ()>(usize::MAX)
            .bytes,
        u64::MAX
    );
}

#[test]
fn tree_for_orthants_keeps_at_most_one_member_in_two_to_the_d() {
    let boxes = RangeTreeBuilder::<3>::new();
    let orthants = boxes.for_orthants([Toward::Higher; 3]);
    assert!(
        8 * orthants.footprint::<u32, ()>(1 << 16).members
            <= boxes.footprint::<u32, ()>(1 << 16).members
    );
}

#[test]
fn queries_have_polylogarithmically_many_parts() {
    const LOG: usize = 13;
    let points = random_points::<2>(1 << LOG);
    let toward = [Toward::Higher, Toward::Lower];
    let builder = RangeTreeBuilder::new().with_scan_limit(1);
    let boxes = builder.build(&points, |_| ()).unwrap();
    let orthants = builder.for_orthants(toward).build(&points, |_| ()).unwrap();
    for pair in points.windows(2).take(500) {
        let mut parts = 0;
        boxes.query_box([0, 1].map(|axis| pair[0][axis]..pair[1][axis]), |_| {
            parts += 1
        });
        assert!(parts <= 2 * LOG * LOG, "{parts} parts in a box");

        let mut parts = 0;
        orthants.query_orthant(&pair[0], toward, |_| parts += 1);
        assert!(
            parts <= LOG * (LOG + 1) / 2 + 1,
            "{parts} parts in an orthant"
        );
    }
}
