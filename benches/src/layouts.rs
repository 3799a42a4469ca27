//! The generators behind the families.
//!
//! Unless a generator says otherwise, anchors are uniform in the unit square, rates are uniform from
//! 1 to 8, and priority is independent of both. Each call starts from the same seed.

use std::f64::consts::TAU;

use fastrand::Rng;
use outgrow_geometry::{Ball, Cap, Disk, Rect, Square};

const SEED: u64 = 0x006f_7574_6772_6f77;
const VALID: &str = "generators stay within the valid range";

fn draw<S>(n: usize, mut shape: impl FnMut(usize, &mut Rng) -> S) -> Vec<S> {
    let mut rng = Rng::with_seed(SEED);
    (0..n).map(|i| shape(i, &mut rng)).collect()
}

fn between(rng: &mut Rng, low: f64, high: f64) -> f64 {
    low + (high - low) * rng.f64()
}

fn point<const D: usize>(rng: &mut Rng) -> [f64; D] {
    std::array::from_fn(|_| rng.f64())
}

fn rate(rng: &mut Rng) -> f64 {
    between(rng, 1.0, 8.0)
}

fn disk(center: [f64; 2], rate: f64) -> Disk {
    Disk::new(center, rate).expect(VALID)
}

fn polar(radius: f64, angle: f64) -> [f64; 2] {
    [radius * angle.cos(), radius * angle.sin()]
}

/// `n` disks, uniform in the unit square, with rates from 1 to 8.
pub fn uniform_disks(n: usize) -> Vec<Disk> {
    uniform_balls(n)
}

pub(crate) fn uniform_balls<const D: usize>(n: usize) -> Vec<Ball<D>> {
    draw(n, |_, rng| {
        Ball::new(point::<D>(rng), rate(rng)).expect(VALID)
    })
}

/// The squares with the centres and rates of `disks`.
#[expect(
    clippy::missing_panics_doc,
    reason = "what is valid for a disk is valid for a square"
)]
pub fn as_squares(disks: &[Disk]) -> Vec<Square> {
    disks
        .iter()
        .map(|disk| Square::new(disk.center(), disk.rate()).expect(VALID))
        .collect()
}

/// `n` uniform disks whose rates have logarithms uniform over `bits` doublings, so Δ is near
/// 2^`bits`. The centres are the same for every `bits`.
pub fn disks_with_rate_ratio(n: usize, bits: u32) -> Vec<Disk> {
    draw(n, |_, rng| {
        disk(point(rng), (f64::from(bits) * rng.f64()).exp2())
    })
}

/// `n` disks in clusters nested around the origin, each half as wide as the one before and equally
/// full, over `scales` binary scales. Φ is about 2^`scales` times that of uniform disks.
pub fn disks_with_spread(n: usize, scales: u32) -> Vec<Disk> {
    draw(n, |_, rng| {
        let width = (-f64::from(rng.u32(0..=scales))).exp2();
        disk(point(rng).map(|x| (x - 0.5) * width), rate(rng))
    })
}

pub(crate) fn sorted_by(mut disks: Vec<Disk>, key: impl Fn(&Disk) -> f64) -> Vec<Disk> {
    disks.sort_unstable_by(|a, b| key(a).total_cmp(&key(b)));
    disks
}

pub(crate) fn reversed(mut disks: Vec<Disk>) -> Vec<Disk> {
    disks.reverse();
    disks
}

/// Disks one unit apart along an Archimedean spiral whose turns are one unit apart, from the centre.
pub(crate) fn spiral(n: usize) -> Vec<Disk> {
    draw(n, |i, rng| {
        let angle = (2.0 * TAU * i as f64).sqrt();
        disk(polar(angle / TAU, angle), rate(rng))
    })
}

/// Equal disks on a square lattice, row by row.
pub(crate) fn lattice(n: usize, step: f64) -> Vec<Disk> {
    let side = n.isqrt().max(1);
    draw(n, |i, _| {
        disk([(i % side) as f64 * step, (i / side) as f64 * step], 1.0)
    })
}

pub(crate) fn circle(n: usize) -> Vec<Disk> {
    draw(n, |_, rng| disk(polar(1.0, TAU * rng.f64()), rate(rng)))
}

/// A line that follows no axis and no diagonal, so that no bounding box is flat.
pub(crate) fn line(n: usize) -> Vec<Disk> {
    draw(n, |_, rng| disk(polar(rng.f64(), 0.6), rate(rng)))
}

pub(crate) fn few_positions(n: usize, positions: usize) -> Vec<Disk> {
    let centers = draw(positions, |_, rng| point(rng));
    draw(n, |_, rng| disk(centers[rng.usize(..positions)], rate(rng)))
}

/// Equal disks on a line with gaps that widen, so each fate depends on the one before.
pub(crate) fn chain(n: usize) -> Vec<Disk> {
    draw(n, |i, _| disk([i as f64 * (i + n) as f64, 0.0], 1.0))
}

/// One fast disk in the middle of a ring of slow ones, which it reaches all but simultaneously.
pub(crate) fn hub(n: usize) -> Vec<Disk> {
    draw(n, |i, rng| match i {
        0 => disk([0.0, 0.0], 1e9),
        _ => disk(polar(1.0, TAU * rng.f64()), 1.0),
    })
}

/// Slow disks on a circle, then fast ones near its centre, about equally far from all of them.
pub(crate) fn ring_and_core(n: usize) -> Vec<Disk> {
    draw(n, |i, rng| {
        let angle = TAU * rng.f64();
        if i < n / 2 {
            disk(polar(1.0, angle), 1e-9)
        } else {
            disk(polar(1e-9 * rng.f64(), angle), rate(rng))
        }
    })
}

pub(crate) fn uniform_caps(n: usize) -> Vec<Cap> {
    draw(n, |_, rng| {
        let latitude = between(rng, -1.0, 1.0).asin().to_degrees();
        Cap::new(between(rng, -180.0, 180.0), latitude, rate(rng)).expect(VALID)
    })
}

/// Half the size in pixels of a padded line of 3 to 20 letters.
fn text_extents(rng: &mut Rng) -> [f64; 2] {
    [between(rng, 12.0, 67.0), 9.0]
}

pub(crate) fn text_boxes(n: usize) -> Vec<Rect<2>> {
    draw(n, |_, rng| {
        Rect::centered(point::<2>(rng), text_extents(rng)).expect(VALID)
    })
}

/// Text set above its dot, so that no outline contains its anchor.
pub(crate) fn lifted_text_boxes(n: usize) -> Vec<Rect<2>> {
    draw(n, |_, rng| {
        let [x, y] = text_extents(rng);
        Rect::new(point::<2>(rng), [-x, 24.0 - y], [x, 24.0 + y]).expect(VALID)
    })
}

/// Boxes a thousand times as long as wide, half of them upright.
pub(crate) fn needles(n: usize) -> Vec<Rect<2>> {
    draw(n, |_, rng| {
        let width = rate(rng);
        let extents = if rng.bool() {
            [1000.0 * width, width]
        } else {
            [width, 1000.0 * width]
        };
        Rect::centered(point::<2>(rng), extents).expect(VALID)
    })
}

/// Disjoint boxes on one anchor: none ever touches another.
pub(crate) fn fan(n: usize) -> Vec<Rect<2>> {
    let side = n.isqrt().max(1);
    let mut boxes = draw(n, |i, _| {
        let min = [(i % side) as f64, (i / side) as f64];
        Rect::new([0.0, 0.0], min, min.map(|x| x + 0.5)).expect(VALID)
    });
    Rng::with_seed(SEED).shuffle(&mut boxes);
    boxes
}

/// Each box of the second half touches a good part of the first half at time 0.
pub(crate) fn covered_fan(n: usize) -> Vec<Rect<2>> {
    let side = (n / 2).isqrt() as f64;
    let covers = draw(n - n / 2, |_, rng| {
        let min = point::<2>(rng).map(|x| x * side / 2.0);
        Rect::new([0.0, 0.0], min, min.map(|x| x + side / 2.0)).expect(VALID)
    });
    [fan(n / 2), covers].concat()
}

pub(crate) fn regular_ring(n: usize) -> Vec<Disk> {
    draw(n, |i, _| disk(polar(1.0, TAU * i as f64 / n as f64), 1.0))
}

pub(crate) fn sorted_needles(n: usize) -> Vec<Rect<2>> {
    let mut boxes = needles(n);
    boxes.sort_by_key(|needle| needle.max().y > needle.max().x);
    boxes
}

/// Text at the end of a leader line. As the boxes grow, they fly past each other.
pub(crate) fn callouts(n: usize) -> Vec<Rect<2>> {
    draw(n, |_, rng| {
        let [x, y] = text_extents(rng);
        let [u, v] = polar(60.0 * y * rng.f64(), TAU * rng.f64());
        Rect::new(point::<2>(rng), [u - x, v - y], [u + x, v + y]).expect(VALID)
    })
}
