//! Opening, reading and writing 100,000 places, in bytes of input a second.
#![allow(missing_docs)]

use std::io::{Cursor, sink};
use std::time::Duration;

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use outgrow_io::{Format, Notation, ReadOptions, Selection, Table, Value, Writer};

fn open(text: &[u8]) -> Table {
    Table::from_reader("places", Cursor::new(text.to_vec()), &ReadOptions::new()).unwrap()
}

fn tables(criterion: &mut Criterion) {
    let mut random = fastrand::Rng::with_seed(1);
    let mut csv = String::from("name,lon,lat,population\n");
    for row in 0..100_000 {
        let (lon, lat) = (360.0 * random.f64() - 180.0, 160.0 * random.f64() - 80.0);
        csv += &format!("Place {row},{lon:.5},{lat:.5},{}\n", random.u32(..1 << 20));
    }
    let table = open(csv.as_bytes());
    let mut geojson = Vec::new();
    Writer::new(&table, Format::GeoJson)
        .with_position(Some(
            ["lon", "lat"].map(|name| table.require(name).unwrap()),
        ))
        .write(&mut geojson)
        .unwrap();

    for (name, format, text) in [
        ("csv", Format::Csv, csv.into_bytes()),
        ("geojson", Format::GeoJson, geojson),
    ] {
        let mut group = criterion.benchmark_group(name);
        group
            .throughput(Throughput::Bytes(text.len() as u64))
            .sample_size(10)
            .warm_up_time(Duration::from_millis(300))
            .measurement_time(Duration::from_secs(2));
        group.bench_function("open", |bencher| bencher.iter(|| open(&text)));

        let (mut table, mut selection) = (open(&text), Selection::new());
        selection.texts(table.require("name").unwrap());
        for name in ["lon", "lat", "population"] {
            selection.numbers(table.require(name).unwrap(), Notation::Finite);
        }
        group.bench_function("read", |bencher| {
            bencher.iter(|| table.read(&selection).unwrap());
        });

        let writer = Writer::new(&table, format).column("z", |row| Value::Number(row as f64 / 7.0));
        group.bench_function("write", |bencher| {
            bencher.iter(|| writer.write(sink()).unwrap());
        });
    }
}

criterion_group!(benches, tables);
criterion_main!(benches);
