//! Shooting at the envelope of m truncated cones: the first 16m shots, which refine it, and later ones.

#[path = "../tests/envelope/cones.rs"]
mod cones;

use std::hint::black_box;
use std::time::Duration;

use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};
use fastrand::Rng;

fn functions(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("functions");
    for count in [1 << 4, 1 << 8, 1 << 12] {
        let refined = || {
            let mut rng = Rng::with_seed(1);
            let mut envelope = cones::uniform(count, &mut rng);
            for _ in 0..16 * count {
                black_box(cones::shoot(&mut envelope, [rng.f64(), rng.f64()]));
            }
            (envelope, rng)
        };
        group.bench_function(BenchmarkId::new("refine", count), |b| b.iter(refined));
        let (mut envelope, mut rng) = refined();
        group.bench_function(BenchmarkId::new("shoot", count), |b| {
            b.iter(|| cones::shoot(&mut envelope, [rng.f64(), rng.f64()]));
        });
    }
    group.finish();
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1));
    targets = functions
}
criterion_main!(benches);
