//! Random dots with a name on any of four sides, in priority order and as one tier.

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use outgrow_choices::{Claim, Composite, Part, Rules};

const COUNT: usize = 20_000;

fn places() -> Vec<Composite> {
    let mut rng = fastrand::Rng::with_seed(1);
    let place = |_| {
        let width = f64::from(rng.u8(20..90));
        let corners = [
            [5.0, -7.0],
            [-5.0 - width, -7.0],
            [-width / 2.0, 5.0],
            [-width / 2.0, -19.0],
        ];
        let dot = Composite::new([rng.f64(), rng.f64()]).with_part(Part::rect([-3.0; 2], [3.0; 2]));
        let names = corners.map(|[x, y]| Part::rect([x, y], [x + width, y + 14.0]));
        names.into_iter().fold(dot, Composite::with_alternative)
    };
    (0..COUNT).map(place).collect()
}

fn figures(criterion: &mut Criterion) {
    let (rules, ranked) = (Rules::new(), places());
    let tied: Vec<_> = ranked
        .iter()
        .map(|place| place.clone().with_tier(0))
        .collect();
    let claims: Vec<_> = rules
        .solve(&ranked)
        .unwrap()
        .iter()
        .map(Claim::from)
        .collect();

    let mut group = criterion.benchmark_group("figures");
    group
        .sample_size(10)
        .throughput(Throughput::Elements(COUNT as u64));
    group.bench_function("solve", |b| b.iter(|| rules.solve(&ranked)));
    group.bench_function("fill", |b| b.iter(|| rules.solve(&tied)));
    group.bench_function("verify", |b| b.iter(|| rules.verify(&ranked, &claims)));
    group.finish();
}

criterion_group!(benches, figures);
criterion_main!(benches);
