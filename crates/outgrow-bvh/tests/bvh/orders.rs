use fastrand::Rng;
use outgrow_bvh::{curve_order, split_order};
use outgrow_geometry::Bounds;

/// The steps between neighbours on the curve through a shuffled lattice that `bounds` places.
fn steps_on_lattice<const D: usize>(side: usize, bounds: fn([f64; D]) -> Bounds<D>) -> Vec<f64> {
    let point =
        |index: usize| std::array::from_fn(|axis| (index / side.pow(axis as u32) % side) as f64);
    let mut points: Vec<[f64; D]> = (0..side.pow(D as u32)).map(point).collect();
    Rng::with_seed(2).shuffle(&mut points);
    let order = curve_order(points.len(), |index| bounds(points[index]));
    let mut indices = order.clone();
    indices.sort_unstable();
    assert!(indices.into_iter().eq(0..points.len() as u32));
    let step = |pair: &[u32]| {
        let [a, b] = [pair[0], pair[1]].map(|index| points[index as usize]);
        (0..D).map(|axis| (a[axis] - b[axis]).abs()).sum()
    };
    order.windows(2).map(step).collect()
}

#[test]
fn curve_moves_through_a_lattice_one_step_at_a_time() {
    fn check<const D: usize>(side: usize) {
        let steps = steps_on_lattice::<D>(side, |point| Bounds::ball(point, 1.0));
        assert!(steps.iter().all(|&step| step == 1.0), "{D} dimensions");
    }
    check::<1>(100);
    check::<2>(64);
    check::<3>(16);
    check::<4>(8);
}

#[test]
fn items_on_one_anchor_are_ordered_by_their_drift() {
    let steps = steps_on_lattice::<2>(32, |at| Bounds::rect([5.0; 2], at, at.map(|x| x + 0.5)));
    assert!(steps.iter().all(|&step| step == 1.0));
}

#[test]
fn points_of_every_magnitude_make_few_packets_whose_box_holds_the_origin() {
    let mut rng = Rng::with_seed(3);
    let points =
        Vec::from_iter((0..8000).map(|_| [0; 2].map(|_| (600.0 * rng.f64() - 300.0).exp2())));
    let mut order = curve_order(points.len(), |index| Bounds::ball(points[index], 1.0));
    // Nearly every point lies next to one of the two axes.
    let arm = |&index: &u32| points[index as usize][0] > points[index as usize][1];
    let mixed =
        (order.chunks(8)).filter(|packet| packet.iter().any(|it| arm(it) != arm(&packet[0])));
    assert!(mixed.count() < 300);
    order.sort_unstable();
    assert!(order.into_iter().eq(0..8000));
}

#[test]
fn curve_resolves_a_cluster_that_is_tiny_beside_the_whole() {
    // The last point of the lattice goes far away, and all others shrink towards the origin.
    let steps = steps_on_lattice::<2>(32, |at| {
        Bounds::ball(
            at.map(|x| x * if at == [31.0; 2] { 1e90 } else { 1e-90 }),
            1.0,
        )
    });
    assert!(steps.iter().filter(|&&step| step > 1.0).count() <= 3);
}

#[test]
fn aligned_runs_of_a_split_order_lie_apart_by_anchor_or_else_by_drift() {
    let mut rng = Rng::with_seed(4);
    let points = Vec::from_iter((0..1000).map(|_| [rng.f64().powi(9), rng.f64()]));
    let orders = [
        split_order(points.len(), |index| Bounds::ball(points[index], 1.0)),
        split_order(points.len(), |index| {
            Bounds::rect([5.0; 2], points[index], points[index])
        }),
    ];
    for mut order in orders {
        let is_before = |first: &[u32], second: &[u32], axis: usize| {
            let at = |index: &u32| points[*index as usize][axis];
            first.iter().map(at).fold(0.0, f64::max) < second.iter().map(at).fold(1.0, f64::min)
        };
        for size in [8, 64, 512] {
            for (at, a) in order.chunks(size).enumerate() {
                let is_apart =
                    |b| (0..2).any(|axis| is_before(a, b, axis) || is_before(b, a, axis));
                assert!(
                    order.chunks(size).skip(at + 1).all(is_apart),
                    "{size}: {at}"
                );
            }
        }
        order.sort_unstable();
        assert!(order.into_iter().eq(0..1000));
    }
}
