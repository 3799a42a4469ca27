//! What a loop costs beyond its work.

use std::hint::black_box;

use criterion::Criterion;

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    for count in [100, 100_000] {
        criterion.bench_function(&format!("tabulate/{count}"), |bencher| {
            bencher.iter(|| outgrow_threads::tabulate(count, black_box));
        });
    }
    criterion.final_summary();
}
