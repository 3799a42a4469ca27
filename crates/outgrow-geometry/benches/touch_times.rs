//! One touch time for each shape, and one comparison at each stage of exactness.

use std::f64::consts::TAU;
use std::hint::black_box;
use std::time::Duration;

use criterion::{Criterion, Throughput};
use fastrand::Rng;
use outgrow_geometry::{
    Ball, Cap, Disk, Ellipse, Polygon, Rect, Shape, ShapeError, Square, TouchTime, WrappedRect,
};

/// Too many for a branch predictor to learn.
const BATCH: usize = 4096;

/// Times `work` on each item of a batch.
fn measure<T, R>(
    criterion: &mut Criterion,
    [group, name]: [&str; 2],
    mut draw: impl FnMut(&mut Rng) -> T,
    work: impl Fn(&T) -> R,
) {
    let mut rng = Rng::with_seed(1);
    let batch: Vec<_> = (0..BATCH).map(|_| draw(&mut rng)).collect();
    let mut group = criterion.benchmark_group(group);
    group.throughput(Throughput::Elements(BATCH as u64));
    group.bench_function(name, |bencher| {
        bencher.iter(|| {
            for item in &batch {
                black_box(work(item));
            }
        });
    });
    group.finish();
}

/// `shape` takes an anchor in the unit square around the origin, and two sizes.
fn touch_time<S: Shape>(
    criterion: &mut Criterion,
    name: &str,
    shape: impl Fn([f64; 2], [f64; 2]) -> Result<S, ShapeError>,
) {
    let draw = |rng: &mut Rng| {
        [(); 2].map(|()| {
            let [x, y, a, b] = [(); 4].map(|()| rng.f64());
            shape([x - 0.5, y - 0.5], [1.0 + a, 1.0 + b]).expect("a valid shape")
        })
    };
    measure(criterion, ["touch time", name], draw, |[a, b]| {
        a.touch_time(b)
    });
}

/// `shape` takes a centre and a rate.
fn comparisons<S: Shape>(
    criterion: &mut Criterion,
    group: &str,
    shape: impl Fn([f64; 2], f64) -> Result<S, ShapeError>,
) {
    // The second pair is the first, enlarged in its lengths and by `speedup` in its rates.
    for (name, speedup, length, speed) in [
        ("clearly different", 4.0, 1.0, 1.0),
        ("tie on a lattice", 3.0, 1.0, 1.0),
        ("near tie on a decimal lattice", 3.0, 0.1, 0.1),
        ("near tie at 1e-100", 3.0, 1e-100, 1e-100),
    ] {
        let draw = |rng: &mut Rng| {
            let numbers = [(); 2].map(|()| [(); 3].map(|()| f64::from(rng.u8(1..100))));
            [(1.0, 1.0), (3.0, speedup)].map(|(zoom, speedup)| {
                numbers.map(|[x, y, rate]| {
                    shape([x, y].map(|x| x * zoom * length), rate * speedup * speed)
                        .expect("a valid shape")
                })
            })
        };
        measure(criterion, [group, name], draw, |[[a, b], [c, d]]| {
            TouchTime::new(a, b).cmp(&TouchTime::new(c, d))
        });
    }
}

fn main() {
    let criterion = &mut Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_millis(800))
        .configure_from_args();

    touch_time(criterion, "disk", |at, [rate, _]| Disk::new(at, rate));
    touch_time(criterion, "ball in 3-D", |[x, y], [rate, z]| {
        Ball::new([x, y, z], rate)
    });
    touch_time(criterion, "square", |at, [rate, _]| Square::new(at, rate));
    touch_time(criterion, "centred box", Rect::centered);
    touch_time(criterion, "offset box", |at, [x, y]| {
        Rect::new(at, [-x, y], [x, y + 0.2])
    });
    touch_time(criterion, "wrapped box", |at, sizes| {
        WrappedRect::new(Rect::centered(at, sizes)?, 1.0)
    });
    touch_time(criterion, "cap", |[x, y], [rate, _]| {
        Cap::new(360.0 * x, 180.0 * y, rate)
    });
    touch_time(criterion, "ellipse", |at, [rx, ry]| {
        Ellipse::new(at, 2.0 * rx, ry, 360.0 * rx)
    });
    touch_time(criterion, "hexagon", |at, [rx, ry]| {
        let angles = (0..6).map(|corner| TAU * (rx + f64::from(corner) / 6.0));
        Polygon::new(at, angles.map(|angle| [rx * angle.cos(), ry * angle.sin()]))
    });

    comparisons(criterion, "compare disks", Disk::new);
    comparisons(criterion, "compare squares", Square::new);
    comparisons(criterion, "compare boxes", |at, rate| {
        Rect::centered(at, [2.0 * rate, rate])
    });
    criterion.final_summary();
}
