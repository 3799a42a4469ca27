//! The style, the tile properties, the archive and the viewer's page for a map of icons and names.

use std::hint::black_box;
use std::io::sink;

use criterion::{Criterion, Throughput};
use outgrow_job::{Frame, Job, LabelMap, Options};
use outgrow_web::{Archive, Source, Style, TileRules, Viewer};

const LABELS: usize = 20_000;

fn random_map() -> Result<LabelMap, Box<dyn std::error::Error + Send + Sync>> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut degrees = || -> Vec<f64> { (0..LABELS).map(|_| 60.0 * random.f64()).collect() };
    let (lon, lat, name) = (degrees(), degrees(), vec!["Springfield"; LABELS]);
    let mut places = Frame::new()
        .with_column("lon", &lon[..])?
        .with_column("lat", &lat[..])?
        .with_column("name", &name[..])?;
    let options = Options::new().with("icon", "6")?.with("anchor", "auto")?;
    Ok(Job::new(&options).label_map(&mut places, true)?)
}

fn main() {
    let map = random_map().unwrap();
    let (style, rules) = (
        Style::new(&map, Source::Archive { url: "a".into() }),
        TileRules::new(&map, 14),
    );
    let mut criterion = Criterion::default().configure_from_args();
    let mut group = criterion.benchmark_group("web");
    group.throughput(Throughput::Elements(LABELS as u64));
    group.bench_function("style", |bencher| bencher.iter(|| style.to_json()));
    group.bench_function("properties", |bencher| {
        bencher.iter(|| {
            (0..LABELS)
                .flat_map(|rank| rules.values(rank))
                .map(black_box)
                .count()
        });
    });
    group.bench_function("archive", |bencher| {
        bencher.iter(|| Archive::new(&rules).write(sink()).unwrap());
    });
    group.bench_function("viewer", |bencher| {
        bencher.iter(|| Viewer::new(&map).write(sink()).unwrap());
    });
    group.finish();
}
