//! What a Rust programmer would write without this workspace: an event queue over an `rstar` tree.
//!
//! Each disk predicts its next touch from its nearest living neighbours. A pair is the duty of its
//! faster disk, so a disk of rate r that has a touch at time t in hand need look no farther than
//! 2·r·t, whatever the other rates. A prediction whose partner has vanished is renewed when it comes
//! up. It uses plain `f64` and one thread, and finds times only.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use ordered_float::OrderedFloat;
use outgrow_geometry::Disk;
use rstar::RTree;
use rstar::primitives::GeomWithData;

/// A centre, with the disk's index and rate.
type Entry = GeomWithData<[f64; 2], (u32, f64)>;

/// At equal times the more important victim goes first, so that it eliminates nobody then.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Touch {
    time: OrderedFloat<f64>,
    victim: u32,
    eliminator: u32,
    predictor: u32,
}

fn predict(tree: &RTree<Entry>, disk: &Entry) -> Option<Reverse<Touch>> {
    let (predictor, rate) = disk.data;
    let mut next: Option<Touch> = None;
    for (neighbour, squared_distance) in tree.nearest_neighbor_iter_with_distance_2(*disk.geom()) {
        let (other, other_rate) = neighbour.data;
        let distance = squared_distance.sqrt();
        if next.is_some_and(|next| distance / (2.0 * rate) > next.time.0) {
            break;
        }
        if other != predictor {
            let time = OrderedFloat(distance / (rate + other_rate));
            let touch = Touch {
                time,
                victim: predictor.max(other),
                eliminator: predictor.min(other),
                predictor,
            };
            next = Some(next.map_or(touch, |next| next.min(touch)));
        }
    }
    next.map(Reverse)
}

/// The elimination time of each disk, by the event-driven method on `rstar`.
pub fn event_driven_times(disks: &[Disk]) -> Vec<f64> {
    let entry = |i: u32| {
        Entry::new(
            disks[i as usize].center().into(),
            (i, disks[i as usize].rate()),
        )
    };
    let mut tree = RTree::bulk_load((0..disks.len() as u32).map(entry).collect());
    // The tree's own order keeps successive searches close together in memory.
    let mut queue: BinaryHeap<_> = tree
        .iter()
        .filter_map(|disk| predict(&tree, disk))
        .collect();
    let mut times = vec![f64::INFINITY; disks.len()];
    while let Some(Reverse(Touch {
        time,
        victim,
        eliminator,
        predictor,
    })) = queue.pop()
    {
        if times[victim as usize].is_infinite() && times[eliminator as usize].is_infinite() {
            times[victim as usize] = time.0;
            tree.remove(&entry(victim));
        }
        if times[predictor as usize].is_infinite() {
            queue.extend(predict(&tree, &entry(predictor)));
        }
    }
    times
}

/// Whether two lists of times agree up to the rounding of their formulas.
pub fn same_times(a: &[f64], b: &[f64]) -> bool {
    a.len() == b.len()
        && a.iter()
            .zip(b)
            .all(|(a, b)| a == b || (a / b - 1.0).abs() < 1e-14)
}

#[test]
fn event_driven_times_are_those_of_the_quadratic_solver() {
    use outgrow_solvers::{Quadratic, Solver};

    for name in [
        "disks",
        "wild-rates",
        "by-x",
        "lattice",
        "nested",
        "duplicates",
    ] {
        let crate::Input::Disks(disks) = crate::Family::named(name).unwrap().generate(1500) else {
            panic!("{name} is a family of disks");
        };
        let expected = Quadratic::new().solve(&disks).unwrap();
        assert!(
            same_times(&event_driven_times(&disks), expected.times()),
            "{name}"
        );
        assert!(
            !same_times(&event_driven_times(&disks[1..]), &expected.times()[1..]),
            "{name}"
        );
    }
}
