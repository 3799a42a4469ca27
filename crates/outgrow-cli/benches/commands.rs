//! Whole commands on 100,000 rows, from the start of the process to the written file.
#![allow(missing_docs)]

use std::fs;
use std::process::Command;
use std::time::Duration;

use criterion::{Criterion, SamplingMode, Throughput, criterion_group, criterion_main};

const ROWS: u64 = 100_000;

fn commands(criterion: &mut Criterion) {
    let folder = tempfile::tempdir().unwrap();
    let mut random = fastrand::Rng::with_seed(1);
    let mut csv = String::from("name,x,y,rate,population\n");
    for row in 0..ROWS {
        let (x, y) = (360.0 * random.f64() - 180.0, 160.0 * random.f64() - 80.0);
        let (rate, population) = (random.u8(1..=8), random.u32(..1 << 20));
        csv += &format!("Place {row},{x:.5},{y:.5},{rate},{population}\n");
    }
    fs::write(folder.path().join("in.csv"), csv).unwrap();
    let run = |args: &str| {
        let output = Command::new(env!("CARGO_BIN_EXE_outgrow"))
            .args(args.split(' '))
            .args(["--priority", "population"])
            .current_dir(&folder)
            .output()
            .unwrap();
        assert!(output.status.success(), "{output:?}");
    };
    run("labels in.csv -o labelled.csv");

    let mut group = criterion.benchmark_group("commands");
    group
        .throughput(Throughput::Elements(ROWS))
        .sampling_mode(SamplingMode::Flat)
        .sample_size(10)
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(3));
    for (name, args) in [
        ("solve", "solve in.csv -o out.csv"),
        ("labels", "labels in.csv -o out.csv"),
        ("labels to GeoJSON", "labels in.csv -o out.geojson"),
        ("verify", "verify labelled.csv"),
    ] {
        group.bench_function(name, |bencher| bencher.iter(|| run(args)));
    }
}

criterion_group!(benches, commands);
criterion_main!(benches);
