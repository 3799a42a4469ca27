//! Placing and solving labels, and viewport queries on small and large maps.

use std::hint::black_box;
use std::time::Duration;

use criterion::{BenchmarkId, Criterion, Throughput};
use fastrand::Rng;
use outgrow_map::{Label, LabelIndex, Layout, Viewport};

const NAMES: [&str; 6] = [
    "Ely",
    "Malmö",
    "São Tomé",
    "Санкт-Петербург",
    "Whangārei",
    "Saint-Rémy-de-Provence",
];

fn random_point(rng: &mut Rng, longitudes: f64, latitudes: f64) -> [f64; 2] {
    [
        (rng.f64() - 0.5) * longitudes,
        (rng.f64() - 0.5) * latitudes,
    ]
}

fn names(count: usize) -> Vec<Label<'static>> {
    let mut rng = Rng::with_seed(1);
    (0..count)
        .map(|_| {
            Label::text(
                random_point(&mut rng, 360.0, 120.0),
                NAMES[rng.usize(..NAMES.len())],
            )
        })
        .collect()
}

fn placing_and_solving(criterion: &mut Criterion) {
    let (layout, names) = (Layout::new(), names(235_000));
    let mut group = criterion.benchmark_group("235k names");
    group.throughput(Throughput::Elements(names.len() as u64));
    group.bench_function("place", |b| b.iter(|| layout.place(&names).unwrap()));
    for groups in [1, 250, 50_000] {
        let labels = layout
            .place_with(names.len(), |i| names[i].with_group(i as u32 % groups))
            .unwrap();
        group.bench_function(BenchmarkId::new("minzooms, groups", groups), |b| {
            b.iter(|| labels.minzooms().unwrap())
        });
    }
}

/// A full-HD viewport at ever new places, at the zoom where it holds 500 labels on average.
fn viewport_queries(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("500 visible labels");
    for count in [10_000, 1_000_000] {
        let mut prepared = None;
        group.bench_function(BenchmarkId::from_parameter(count), |b| {
            let (index, viewports) = prepared.get_or_insert_with(|| prepare_queries(count));
            let mut viewports = viewports.iter().cycle();
            b.iter(|| black_box(index.visible(viewports.next().unwrap())));
        });
    }
}

fn prepare_queries(count: usize) -> (LabelIndex, Vec<Viewport>) {
    let labels = Layout::new().place(&names(count)).unwrap();
    let index = LabelIndex::new(&labels, &labels.minzooms().unwrap());
    let viewports = |zoom: f64, count: usize| -> Vec<Viewport> {
        let mut rng = Rng::with_seed(2);
        (0..count)
            .map(|_| {
                Viewport::new(random_point(&mut rng, 360.0, 60.0), zoom, [1920.0, 1080.0]).unwrap()
            })
            .collect()
    };
    let answer = |zoom| {
        viewports(zoom, 100)
            .iter()
            .map(|viewport| index.visible(viewport).len())
            .sum::<usize>()
            / 100
    };
    let zoom = (0..1200)
        .rev()
        .map(|step| f64::from(step) / 100.0)
        .find(|&zoom| answer(zoom) >= 500)
        .unwrap();
    println!("\n{count} labels: {} in view at zoom {zoom}", answer(zoom));
    let queries = viewports(zoom, 10_000);
    (index, queries)
}

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_millis(1500))
        .configure_from_args();
    placing_and_solving(&mut criterion);
    viewport_queries(&mut criterion);
    criterion.final_summary();
}
