//! Serving a column as numbers, from floats and from texts.

use criterion::{Criterion, criterion_main};
use outgrow_columns::{Array, Columns, Frame, Notation, Request};

fn benches() {
    let mut criterion = Criterion::default().configure_from_args();
    let floats: Vec<f64> = (0..100_000).map(|row| f64::from(row) / 1024.0).collect();
    let texts: Vec<String> = floats.iter().map(f64::to_string).collect();
    let request = Request {
        numbers: vec![(0, Notation::Degrees)],
        ..Request::default()
    };
    for (name, array) in [
        ("floats", Array::from(&floats[..])),
        ("texts", Array::from(&texts[..])),
    ] {
        let mut frame = Frame::new().with_column("lon", array).unwrap();
        criterion.bench_function(name, |bencher| {
            bencher.iter(|| frame.read(&request).unwrap())
        });
    }
}

criterion_main!(benches);
