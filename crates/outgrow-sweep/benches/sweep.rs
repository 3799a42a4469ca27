//! The overlaps among uniform squares, about one for each, with and without vector instructions.

use std::time::Duration;

use criterion::{Criterion, Throughput};
use outgrow_sweep::{Extent, Sweep};

const COUNT: usize = 200_000;

fn main() {
    let mut rng = fastrand::Rng::with_seed(1);
    let side = (0.5 / COUNT as f64).sqrt();
    let square = |_| {
        let min = [rng.f64(), rng.f64()];
        let max = min.map(|low| low + side);
        Extent { min, max }
    };
    let squares: Vec<_> = (0..COUNT).map(square).collect();

    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1))
        .configure_from_args();
    let mut group = criterion.benchmark_group("200k squares");
    group.throughput(Throughput::Elements(COUNT as u64));
    for (name, vectors) in [("vectors", true), ("scalar", false)] {
        let sweep = Sweep::new().with_vectors(vectors);
        group.bench_function(name, |b| {
            b.iter(|| sweep.overlaps(COUNT, |index| squares[index]));
        });
    }
    group.finish();
    criterion.final_summary();
}
