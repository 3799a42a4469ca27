//! Every solver and the verifier on the same uniform squares, which all of them take.

use std::time::Duration;

use criterion::{BenchmarkId, Criterion, Throughput};
use outgrow_geometry::Square;
use outgrow_solvers::{Catalog, Claim, Fast, Solver, verify};

fn squares(count: usize) -> Vec<Square> {
    let mut rng = fastrand::Rng::with_seed(1);
    let square = |_| Square::new([rng.f64(), rng.f64()], 1.0 + 7.0 * rng.f64()).unwrap();
    (0..count).map(square).collect()
}

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1))
        .configure_from_args();
    let mut group = criterion.benchmark_group("uniform squares");
    for count in [10, 100, 1000, 10_000] {
        let squares = squares(count);
        group.throughput(Throughput::Elements(count as u64));
        for solver in Square::solvers() {
            // The simulation would need gigabytes for the largest input.
            if count <= 1000 || solver.name() != "simulation" {
                group.bench_function(BenchmarkId::new(solver.name(), count), |b| {
                    b.iter(|| solver.solve(&squares).unwrap());
                });
            }
        }
        let claims = Claim::all(&Fast::new().solve(&squares).unwrap());
        group.bench_function(BenchmarkId::new("verify", count), |b| {
            b.iter(|| verify(&squares, &claims));
        });
    }
    group.finish();
    criterion.final_summary();
}
