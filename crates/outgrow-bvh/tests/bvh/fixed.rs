use fastrand::Rng;
use outgrow_bvh::{Findings, FixedTree, InstructionSet, LANES};

/// Boxes on a small lattice, so that many are equal, flat or flush with another.
fn check<const D: usize>() {
    let mut total = 0;
    for seed in 0..72 {
        let mut rng = Rng::with_seed(seed);
        let count = [0, 1, 7, 8, 9, 64, 65, 512, 700][seed as usize % 9];
        let step = [1.0, 0.1, 1e-300, 1e300][seed as usize % 4];
        let mut sides = || {
            let low = rng.i32(-12..12);
            [low, low + rng.i32(0..4)].map(|side| f64::from(side) * step)
        };
        let mut boxes = Vec::from_iter((0..count).map(|_| [(); D].map(|()| sides())));
        // In random order no subtree is passed over.
        if seed >= 36 {
            boxes.sort_by(|a, b| a[0][0].total_cmp(&b[0][0]));
        }
        let overlap = |&(a, b): &(usize, usize)| {
            let mut axes = boxes[a].iter().zip(&boxes[b]);
            axes.all(|(a, b)| a[0] <= b[1] && b[0] <= a[1])
        };
        let pairs = (0..count).flat_map(|later| (0..later).map(move |earlier| (later, earlier)));
        let expected = Vec::from_iter(pairs.filter(overlap));
        total += expected.len();

        for set in InstructionSet::available() {
            let tree = FixedTree::new(count, |slot| boxes[slot], set);
            let (mut findings, mut found) = (Findings::default(), Vec::new());
            for packet in 0..count.div_ceil(LANES) {
                tree.search(packet, &mut findings);
                let hits = findings.hits.iter();
                found.extend(hits.map(|hit| (packet * LANES + hit.lane(), hit.slot())));
            }
            found.sort_unstable();
            assert_eq!(found, expected, "seed {seed}, {set}");
        }
    }
    assert!(total > 500, "only {total} pairs overlap");
}

#[test]
fn each_pair_of_fixed_boxes_that_overlap_or_touch_is_found_once() {
    check::<1>();
    check::<2>();
    check::<3>();
}

#[test]
fn a_packet_of_separate_boxes_in_order_takes_few_tests() {
    let sides = |slot: usize| [[slot as f64, slot as f64 + 0.5]];
    let tree = FixedTree::new(4096, sides, InstructionSet::default());
    for packet in 0..4096 / LANES {
        // Two on each of the three levels of nodes, and one for each query in its own leaf.
        assert_eq!(tree.search(packet, &mut Findings::default()), 6 + LANES);
    }
}
