//! Counts nodes and candidate pairs as n, the rate ratio Δ and the spread Φ each vary alone, and
//! fails if the compressed tree's pairs outgrow O(n α). Nothing is timed.

use std::collections::BTreeSet;

use fastrand::Rng;
use outgrow_quadtree::{CandidatePairs, Norm, Quadtree};

/// The base-2 logarithms of n, Δ and Φ.
#[derive(Clone, Copy)]
struct Size {
    points: u32,
    ratio: u32,
    spread: u32,
}

#[derive(Clone, Copy)]
enum Layout {
    /// Uniform in a square.
    Uniform,
    /// Uniform in squares around one centre, each half as wide as the last, so that cells of many
    /// sizes are close together.
    Nested,
}

impl Layout {
    /// Distinct whole points in a disk. Four of them fix the least and the greatest distance.
    fn points(self, size: Size) -> Vec<[f64; 2]> {
        let mut rng = Rng::with_seed(1);
        let radius = 1i64 << (size.spread - 1);
        let mut points = BTreeSet::from([[-radius, 0], [radius, 0], [0, 0], [1, 0]]);
        while points.len() < 1 << size.points {
            let halvings = match self {
                Self::Uniform => 0,
                Self::Nested => rng.u32(0..=size.spread - 12),
            };
            let reach = (radius >> halvings) * 7 / 10;
            points.insert([(); 2].map(|()| rng.i64(-reach..=reach)));
        }
        Vec::from_iter(points.into_iter().map(|point| point.map(|x| x as f64)))
    }
}

/// Prints the nodes and the unordered candidate pairs of `tree` per point, and returns the latter.
fn count(tree: &Quadtree<2>, size: Size) -> f64 {
    let [ratio, spread] = [size.ratio, size.spread].map(|bits| (1u64 << bits) as f64);
    assert_eq!(tree.spread(Norm::Euclidean), spread);
    let pairs = CandidatePairs::new(tree, Norm::Euclidean, ratio).unwrap();
    let ordered: usize = tree.nodes().map(|node| pairs.of(node).count()).sum();
    let [nodes, pairs] =
        [tree.nodes().len(), ordered / 2].map(|all| all as f64 / tree.len() as f64);
    print!(" {pairs:.0} ({nodes:.1}) |");
    pairs
}

/// Prints one row of the table, and returns the compressed tree's pairs per point in each layout.
fn row(points: u32, ratio: u32, spread: u32) -> [f64; 2] {
    let size = Size {
        points,
        ratio,
        spread,
    };
    print!("| 2^{points} | 2^{ratio} | 2^{spread} |");
    let pairs = [Layout::Uniform, Layout::Nested].map(|layout| {
        let points = layout.points(size);
        count(
            &Quadtree::plain(points.iter().copied(), usize::MAX).unwrap(),
            size,
        );
        count(&Quadtree::compressed(points).unwrap(), size)
    });
    println!();
    pairs
}

fn assert_within(factor: f64, before: [f64; 2], after: [f64; 2], variable: &str) {
    let within = (0..2).all(|layout| after[layout] <= factor * before[layout]);
    assert!(
        within,
        "pairs grow too fast with {variable}: from {before:?} to {after:?}"
    );
}

fn main() {
    // `cargo test --all-targets` runs this too, without the flag.
    if !std::env::args().any(|argument| argument == "--bench") {
        return;
    }
    println!("Candidate pairs (and nodes) per point\n");
    println!(
        "| n | Δ | Φ | Uniform, plain | Uniform, compressed | Nested, plain | Nested, compressed |"
    );
    println!("|---|---|---|---|---|---|---|");

    // Points near the rim have fewer partners, so the count approaches its limit from below. If it
    // went as log n, the last step would add an eighth.
    let [.., before, after] = [12, 14, 16, 18].map(|points| row(points, 0, 24));
    assert_within(1.04, before, after, "n");

    // A pair spans one of 3 + log Δ differences in level.
    let equal_rates = row(12, 0, 48);
    for ratio in [4, 8, 16, 32] {
        let factor = f64::from(3 + ratio) / 3.0;
        assert_within(factor, equal_rates, row(12, ratio, 48), "Δ");
    }

    let narrow = row(12, 0, 16);
    for spread in [32, 40, 48] {
        assert_within(1.04, narrow, row(12, 0, spread), "Φ");
    }
}
