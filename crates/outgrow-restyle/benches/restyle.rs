//! A whole run on scattered towns, in a style whose sizes and sides change with the zoom.

use std::fmt::Write;
use std::fs;

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use outgrow_restyle::Restyle;
use serde_json::json;

const TOWNS: u64 = 20_000;

fn towns(criterion: &mut Criterion) {
    let folder = tempfile::tempdir().unwrap();
    let file = |name| folder.path().join(name);
    let (mut random, mut table) = (
        fastrand::Rng::with_seed(1),
        "name,rank,lon,lat\n".to_owned(),
    );
    for town in 0..TOWNS {
        let (rank, lon, lat) = (
            random.u8(..12),
            40.0 * random.f64(),
            30.0 + 30.0 * random.f64(),
        );
        writeln!(table, "Town {town},{rank},{lon:.5},{lat:.5}").unwrap();
    }
    let size = json!([
        "interpolate",
        ["linear"],
        ["zoom"],
        4,
        10,
        12,
        ["-", 24, ["get", "rank"]]
    ]);
    let style = json!({
        "version": 8,
        "sources": { "base": { "type": "vector", "tiles": [] } },
        "layers": [{
            "id": "towns", "type": "symbol", "source": "base", "source-layer": "towns",
            "layout": {
                "text-field": ["get", "name"],
                "text-font": ["Noto Sans Regular"],
                "text-size": size,
                "text-variable-anchor": ["bottom", "left", "right", "top"],
                "symbol-sort-key": ["get", "rank"],
            },
        }],
    });
    fs::write(file("towns.csv"), table).unwrap();
    fs::write(file("style.json"), style.to_string()).unwrap();

    let restyle = Restyle::new(file("style.json"), [file("towns.csv")]);
    let mut group = criterion.benchmark_group("restyle");
    group
        .throughput(Throughput::Elements(TOWNS))
        .sample_size(10);
    group.bench_function("towns", |bencher| {
        bencher.iter(|| {
            restyle
                .write(file("labels.pmtiles"), file("solved.json"))
                .unwrap()
        });
    });
    group.finish();
}

criterion_group!(benches, towns);
criterion_main!(benches);
