//! Building and shooting at a sawtooth envelope: a table of counted steps up to 2^20 segments, then
//! timings.

#[path = "../tests/envelope/sawtooth.rs"]
mod sawtooth;

use std::time::Duration;

use criterion::{BenchmarkId, Criterion};
use outgrow_envelope::SegmentEnvelope;

fn print_steps(largest_log: usize) {
    const RAYS: usize = 10_000;
    let mut rng = fastrand::Rng::with_seed(2);
    println!("| segments | edges | jumps | rays that hit | mean steps | most steps | bound |");
    println!("|---|---|---|---|---|---|---|");
    for log in (8..=largest_log).step_by(4) {
        let envelope = SegmentEnvelope::new(sawtooth::segments(1 << log));
        let rays: Vec<_> = (0..RAYS)
            .map(|_| sawtooth::ray(1 << log, &mut rng))
            .collect();
        let hits = rays.iter().filter_map(|&ray| envelope.shoot(ray)).count();
        let steps = || rays.iter().map(|&ray| envelope.steps_to_shoot(ray));
        let (mean, most) = (
            steps().sum::<usize>() as f64 / RAYS as f64,
            steps().fold(0, usize::max),
        );
        let (edges, jumps, bound) = (
            envelope.edges().len(),
            sawtooth::jumps(&envelope),
            4 * log + 1,
        );
        println!(
            "| 2^{log} | {edges} | {jumps} | {hits} of {RAYS} | {mean:.1} | {most} | {bound} |"
        );
        assert_eq!((edges, 2 * jumps), (1 << log, 1 << log));
        assert!(
            most <= bound,
            "a shot took more steps than the proven bound"
        );
    }
}

fn main() {
    let smoke_test = std::env::args().any(|argument| argument == "--test");
    print_steps(if smoke_test { 12 } else { 20 });

    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1))
        .configure_from_args();
    let mut group = criterion.benchmark_group("segments");
    let mut rng = fastrand::Rng::with_seed(3);
    for count in [1 << 8, 1 << 12, 1 << 16] {
        let segments = sawtooth::segments(count);
        let build = || SegmentEnvelope::new(segments.iter().copied());
        group.bench_function(BenchmarkId::new("build", count), |b| b.iter(build));
        let envelope = build();
        group.bench_function(BenchmarkId::new("shoot", count), |b| {
            b.iter(|| envelope.shoot(sawtooth::ray(count, &mut rng)));
        });
    }
    group.finish();
    criterion.final_summary();
}
