//! The two one-call entry points, from a handful of items, where fixed costs show, to 100,000.

use std::time::Duration;

use criterion::{BenchmarkId, Criterion, Throughput};
use outgrow::{Disk, Label};

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1))
        .configure_from_args();
    let mut group = criterion.benchmark_group("facade");
    for count in [10, 1_000, 100_000] {
        let mut rng = fastrand::Rng::with_seed(1);
        let points: Vec<[f64; 2]> = (0..count)
            .map(|_| [rng.f64() * 360.0 - 180.0, rng.f64() * 120.0 - 60.0])
            .collect();
        let disks: Vec<Disk> = points
            .iter()
            .map(|&point| Disk::new(point, 1.0 + 7.0 * rng.f64()).unwrap())
            .collect();
        let labels: Vec<Label> = points
            .iter()
            .map(|&point| Label::text(point, &"Llanfairpwllgwyngyll"[..rng.usize(3..20)]))
            .collect();
        group.throughput(Throughput::Elements(count));
        group.bench_function(BenchmarkId::new("solve", count), |b| {
            b.iter(|| outgrow::solve(&disks).unwrap())
        });
        group.bench_function(BenchmarkId::new("minzooms", count), |b| {
            b.iter(|| outgrow::minzooms(&labels).unwrap())
        });
    }
    group.finish();
    criterion.final_summary();
}
