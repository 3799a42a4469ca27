//! Building and searching both trees over uniform points in the plane.

use std::hint::black_box;
use std::time::Duration;

use criterion::{Criterion, Throughput};
use outgrow_quadtree::{CandidatePairs, Neighbours, Norm, Quadtree};

const POINTS: usize = 20_000;

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1))
        .configure_from_args();
    let mut rng = fastrand::Rng::with_seed(1);
    let points: Vec<_> = (0..POINTS).map(|_| [rng.f64(), rng.f64()]).collect();

    measure(&mut criterion, "plain", &points, || {
        Quadtree::plain(points.iter().copied(), usize::MAX).unwrap()
    });
    measure(&mut criterion, "compressed", &points, || {
        Quadtree::compressed(points.iter().copied()).unwrap()
    });
    criterion.final_summary();
}

fn measure(
    criterion: &mut Criterion,
    name: &str,
    points: &[[f64; 2]],
    build: impl Fn() -> Quadtree<2>,
) {
    let tree = build();
    let mut group = criterion.benchmark_group(name);
    group.throughput(Throughput::Elements(points.len() as u64));
    group.bench_function("build", |b| b.iter(&build));
    group.bench_function("locate", |b| {
        b.iter(|| {
            points
                .iter()
                .filter_map(|&point| black_box(tree.locate(point)))
                .count()
        });
    });
    group.bench_function("neighbours", |b| b.iter(|| Neighbours::new(&tree)));
    group.bench_function("spread", |b| b.iter(|| tree.spread(Norm::Euclidean)));
    group.bench_function("candidate pairs", |b| {
        b.iter(|| {
            let pairs = CandidatePairs::new(&tree, Norm::Euclidean, 1.0).unwrap();
            tree.nodes()
                .map(|node| pairs.of(node).count())
                .sum::<usize>()
        });
    });
    group.finish();
}
