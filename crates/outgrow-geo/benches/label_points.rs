//! Label points of a building and of a coastline.

use std::f64::consts::TAU;
use std::hint::black_box;

use criterion::{Criterion, criterion_group, criterion_main};
use outgrow_geo::{Geometry, Surface};

fn label_points(c: &mut Criterion) {
    let building = [[0.0, 0.0], [4e-4, 3e-4], [2.5e-4, 5e-4], [-1.5e-4, 2e-4]];
    let coast = (0..100_000).map(|step| {
        let angle = TAU * f64::from(step) / 1e5;
        let radius = 10.0 + 3.0 * (5.0 * angle).sin() + 0.3 * (701.0 * angle).sin();
        [radius * angle.cos(), radius * angle.sin()].into()
    });
    for (name, ring) in [
        ("building", building.map(Into::into).to_vec()),
        ("coast", coast.collect()),
    ] {
        let polygon = Geometry::Polygon(vec![ring]);
        c.bench_function(name, |b| {
            b.iter(|| black_box(&polygon).label_point(Surface::Mercator))
        });
    }
}

criterion_group!(benches, label_points);
criterion_main!(benches);
