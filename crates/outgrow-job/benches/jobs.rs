//! Whole jobs on columns in memory: ranking, projecting, measuring, solving and the new columns.

#![allow(missing_docs)]

use criterion::{Criterion, criterion_group, criterion_main};
use outgrow_job::{Frame, Job, Options};

const ROWS: usize = 50_000;

fn jobs(criterion: &mut Criterion) {
    let mut random = fastrand::Rng::with_seed(1);
    let mut column = |scale: f64| Vec::from_iter((0..ROWS).map(|_| scale * (random.f64() + 0.1)));
    let (x, y, rate) = (column(160.0), column(70.0), column(1.0));
    let names: Vec<String> = (0..ROWS).map(|row| format!("Place {row}")).collect();
    let frame = Frame::new().with_column("name", &names[..]).unwrap();
    let numbers = [("x", &x), ("y", &y), ("rate", &rate)].into_iter();
    let mut frame = numbers.fold(frame, |frame, (name, values)| {
        frame.with_column(name, &values[..]).unwrap()
    });
    let options = Options::new().with("priority", "rate").unwrap();
    criterion.bench_function("minzooms", |bencher| {
        bencher.iter(|| Job::new(&options).minzooms(&mut frame).unwrap())
    });
    criterion.bench_function("solve", |bencher| {
        bencher.iter(|| Job::new(&options).solve(&mut frame).unwrap())
    });
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(10);
    targets = jobs
}
criterion_main!(benches);
