//! Building a tree of random points in the plane, and counting the points of a box or an orthant,
//! against a scan.

use std::hint::black_box;
use std::time::Duration;

use criterion::{BenchmarkId, Criterion};
use outgrow_rangetree::{RangePart, RangeTreeBuilder, Toward};

const NORTH_EAST: [Toward; 2] = [Toward::Higher; 2];

fn size(part: RangePart<'_, usize, 2>) -> usize {
    match part {
        RangePart::Point(_) => 1,
        RangePart::Set { structure, .. } => *structure,
    }
}

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1))
        .configure_from_args();
    let mut group = criterion.benchmark_group("rangetree");
    let mut rng = fastrand::Rng::with_seed(1);
    let for_boxes = RangeTreeBuilder::new();
    let for_orthants = for_boxes.for_orthants(NORTH_EAST);

    for count in [1 << 12, 1 << 17] {
        let points: Vec<_> = (0..count).map(|_| [rng.u32(..), rng.u32(..)]).collect();
        let build = |builder: RangeTreeBuilder<2>| {
            builder
                .build(&points, |set| set.len())
                .expect("few enough points")
        };
        let mut random_box = || {
            [(); 2].map(|()| {
                let (a, b) = (rng.u32(..), rng.u32(..));
                a.min(b)..a.max(b)
            })
        };
        let id = |name| BenchmarkId::new(name, count);

        group.bench_function(id("build for boxes"), |b| b.iter(|| build(for_boxes)));
        group.bench_function(id("build for orthants"), |b| b.iter(|| build(for_orthants)));

        let tree = build(for_boxes);
        group.bench_function(id("count in a box"), |b| {
            b.iter(|| {
                let mut total = 0;
                tree.query_box(random_box(), |part| total += size(part));
                total
            });
        });
        group.bench_function(id("count in a box by scanning"), |b| {
            b.iter(|| {
                let [xs, ys] = random_box();
                black_box(&points)
                    .iter()
                    .filter(|[x, y]| xs.contains(x) && ys.contains(y))
                    .count()
            });
        });

        let tree = build(for_orthants);
        group.bench_function(id("count in an orthant"), |b| {
            b.iter(|| {
                let mut total = 0;
                tree.query_orthant(&random_box().map(|range| range.start), NORTH_EAST, |part| {
                    total += size(part)
                });
                total
            });
        });
    }
    group.finish();
    criterion.final_summary();
}
