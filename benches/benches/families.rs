//! The fast solver on the usual families, beside the sort baseline and the solver on `rstar`.
//!
//! The size is small enough for criterion's many runs; `compare` measures at full size.

use std::time::Duration;

use criterion::{BatchSize, Criterion, SamplingMode, Throughput};
use outgrow_benches::{
    Family, event_driven_times, random_pairs, same_times, sort_pairs, uniform_disks,
};
use outgrow_solvers::{Fast, Solver};

const N: usize = if cfg!(debug_assertions) {
    2_000
} else {
    100_000
};

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1))
        .configure_from_args();
    let mut group = criterion.benchmark_group(format!("{N} shapes"));
    group
        .throughput(Throughput::Elements(N as u64))
        .sampling_mode(SamplingMode::Flat);

    group.bench_function("sort baseline", |bencher| {
        bencher.iter_batched_ref(
            || random_pairs(N),
            |pairs| sort_pairs(pairs),
            BatchSize::LargeInput,
        );
    });
    for family in Family::usual() {
        let input = family.generate(N);
        group.bench_function(format!("fast/{}", family.name), |bencher| {
            bencher.iter(|| input.solve(&Fast::new()))
        });
    }
    let disks = uniform_disks(N);
    let expected = Fast::new()
        .solve(&disks)
        .expect("the input is not too large");
    assert!(same_times(&event_driven_times(&disks), expected.times()));
    group.bench_function("events on rstar/disks", |bencher| {
        bencher.iter(|| event_driven_times(&disks))
    });

    group.finish();
    criterion.final_summary();
}
