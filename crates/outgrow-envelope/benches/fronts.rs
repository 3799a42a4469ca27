//! Building, searching and emptying a tree whose fronts all lie on its envelope.

use criterion::{BatchSize, Criterion};
use outgrow_envelope::{Front, FrontTree, Span};

const COUNT: u32 = 4096;

fn main() {
    let tangent = |rank: u32| Front {
        position: f64::from(rank).powi(2),
        speed: -f64::from(rank),
        rank,
    };
    let mut fronts = Vec::from_iter((1..=COUNT).map(tangent));
    fastrand::Rng::with_seed(1).shuffle(&mut fronts);
    let (tree, root) = (FrontTree::new(&fronts), Span::root(fronts.len()));
    let rays = Vec::from_iter(fronts.iter().map(|front| Front {
        position: -front.position,
        ..tangent(0)
    }));

    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    criterion.bench_function("4096 fronts/build", |b| b.iter(|| FrontTree::new(&fronts)));
    criterion.bench_function("4096 fronts/as many searches", |b| {
        let item = |&ray: &Front| tree.first(root, &ray.into()).map(|(item, _)| item);
        b.iter(|| rays.iter().filter_map(item).sum::<usize>());
    });
    criterion.bench_function("4096 fronts/remove all", |b| {
        let empty =
            |mut tree: FrontTree| (0..fronts.len()).map(|it| tree.remove(it)).sum::<usize>();
        b.iter_batched(|| tree.clone(), empty, BatchSize::LargeInput);
    });
    criterion.final_summary();
}
