//! Ordering, building and joining a tree of uniform disks, with each instruction set.

use std::time::Duration;

use criterion::{BatchSize, BenchmarkId, Criterion, Throughput};
use outgrow_bvh::{Balls, Bvh, InstructionSet, LANES, Packet, Search, curve_order};
use outgrow_geometry::Bounds;

const COUNT: usize = 200_000;

/// The pairs of overlapping disks, in both orders and with each disk's pair with itself.
fn join(tree: &Bvh<Balls, 2>) -> usize {
    let mut pairs = 0;
    for (index, &(mut queries)) in tree.packets().iter().enumerate() {
        let search = Search::all().starting_at([(index * LANES) as u32; LANES]);
        tree.search(&mut queries, &search, |hits, _| pairs += hits.len());
    }
    pairs
}

fn main() {
    let mut rng = fastrand::Rng::with_seed(1);
    let radius = 0.5 / (COUNT as f64).sqrt();
    let disk = |_| Bounds::ball([rng.f64(), rng.f64()], radius);
    let disks: Vec<Bounds<2>> = (0..COUNT).map(disk).collect();
    let order = || curve_order(COUNT, |index| disks[index]);
    let mut packets = vec![Packet::new(); COUNT.div_ceil(LANES)];
    for (slot, index) in order().into_iter().enumerate() {
        packets[slot / LANES].set(slot % LANES, &disks[index as usize], 1.0);
    }

    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1))
        .configure_from_args();
    let mut group = criterion.benchmark_group("200k disks");
    group.throughput(Throughput::Elements(COUNT as u64));
    group.bench_function("curve order", |b| b.iter(order));
    for set in InstructionSet::available() {
        let build = |packets| Bvh::with_instruction_set(packets, set);
        group.bench_function(BenchmarkId::new("build", set), |b| {
            b.iter_batched(|| packets.clone(), build, BatchSize::PerIteration);
        });
        let tree = build(packets.clone());
        group.bench_function(BenchmarkId::new("join", set), |b| b.iter(|| join(&tree)));
    }
    group.finish();
    criterion.final_summary();
}
