//! Shapes on the centres of the uniform disks, each as long as its disk is wide.

use std::f64::consts::TAU;

use fastrand::Rng;
use outgrow_benches::{Outcome, uniform_disks};
use outgrow_geometry::{Disk, Ellipse, Polygon, Rect, ShapeError};

/// `shape` gets a disk, a half width for an aspect ratio from 1 to 4, and an angle in radians.
fn from_disks<S>(n: usize, shape: fn(&Disk, f64, f64) -> Result<S, ShapeError>) -> Outcome<Vec<S>> {
    let mut rng = Rng::with_seed(1);
    let draw = |disk: Disk| {
        shape(
            &disk,
            disk.rate() / (1.0 + 3.0 * rng.f64()),
            TAU * rng.f64(),
        )
    };
    Ok(uniform_disks(n)
        .into_iter()
        .map(draw)
        .collect::<Result<_, _>>()?)
}

pub(crate) fn disks(n: usize) -> Outcome<Vec<Disk>> {
    from_disks(n, |disk, _, _| Ok(*disk))
}

pub(crate) fn rectangles(n: usize) -> Outcome<Vec<Rect<2>>> {
    from_disks(n, |disk, across, _| {
        Rect::centered(disk.center(), [disk.rate(), across])
    })
}

pub(crate) fn ellipses(n: usize) -> Outcome<Vec<Ellipse>> {
    from_disks(n, |disk, across, angle| {
        Ellipse::new(disk.center(), disk.rate(), across, angle.to_degrees())
    })
}

/// Hexagons inscribed in the [`ellipses`].
pub(crate) fn hexagons(n: usize) -> Outcome<Vec<Polygon>> {
    from_disks(n, |disk, across, angle| {
        let (sin, cos) = angle.sin_cos();
        let vertex = |i: i32| {
            let (y, x) = (TAU * f64::from(i) / 6.0).sin_cos();
            let (x, y) = (disk.rate() * x, across * y);
            [x * cos - y * sin, x * sin + y * cos]
        };
        Polygon::new(disk.center(), (0..6).map(vertex))
    })
}
