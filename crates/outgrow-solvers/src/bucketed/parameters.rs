//! A shape as a point of parameter space, and a finished shape as a function on that space.
//!
//! The point describes the shape's [`Bounds`], so it exists for every shape: the anchor, the size
//! (the largest offset of the box), and the radius and corners as multiples of the size. Those
//! multiples are the same for all disks, which leaves them the three parameters x, y and rate.
//!
//! The floor of the function over a box of such points is the first time at which the finished
//! shape's bounds can meet those of any shape in the box. It takes O(`D`) time.

use outgrow_envelope::{Interval, PartialFunction};
use outgrow_geometry::{Bounds, ROUNDING_ALLOWANCE};

/// Covers the allowance in the laws of `Shape`, the error of a touch time, and our own rounding.
pub(super) const MARGIN: f64 = 1.0 - 2.0 * ROUNDING_ALLOWANCE;

/// Covers the rounding of an offset on its way to a multiple of the size and back.
const SLACK: f64 = 4.0 * f64::EPSILON;

/// Where the parameters are in a point of a shape in `D` dimensions.
pub(super) struct Layout<const D: usize>;

impl<const D: usize> Layout<D> {
    const ANCHOR: usize = 0;
    const SIZE: usize = D;
    const RADIUS: usize = D + 1;
    /// How far the box reaches down each axis: its lower corner, negated.
    const DOWN: usize = D + 2;
    const UP: usize = 2 * D + 2;
    pub(super) const LEN: usize = 3 * D + 2;

    /// Appends the parameters of `bounds` to `point`.
    pub(super) fn push(bounds: &Bounds<D>, point: &mut Vec<f64>) {
        let (min, max) = (bounds.min(), bounds.max());
        let offsets = min.iter().chain(&max);
        let size = offsets.fold(f64::MIN_POSITIVE, |size, x| size.max(x.abs()));
        let (down, up) = (-min / size, max / size);
        let corner = down.abs().sup(&up.abs()).norm();
        point.extend(bounds.anchor().iter());
        point.extend([size, corner.min(bounds.radius() / size)]);
        point.extend(down.iter().chain(&up));
    }
}

/// The touch time with a shape whose fate is final, where that is less than the shape's lifetime.
pub(super) struct Rival<const D: usize> {
    pub(super) index: usize,
    bounds: Bounds<D>,
    lifetime: f64,
}

impl<const D: usize> Rival<D> {
    pub(super) fn new(index: usize, bounds: Bounds<D>, lifetime: f64) -> Self {
        let corner = bounds.min().abs().sup(&bounds.max().abs());
        // Dividing first keeps the squares from underflowing.
        let size = corner.iter().fold(f64::MIN_POSITIVE, |a, &b| a.max(b));
        let radius = bounds.radius().min((corner / size).norm() * size);
        Self {
            index,
            bounds: bounds.within_radius(radius),
            lifetime,
        }
    }

    /// How the rival approaches the shapes of `cell` along `axis`, if they are above and if below.
    fn approaches(&self, cell: &[Interval], axis: usize) -> [Approach; 2] {
        let reach = |side: usize| largest(cell[Layout::<D>::SIZE], cell[side + axis]);
        let (from, to) = (self.bounds.anchor()[axis], cell[Layout::<D>::ANCHOR + axis]);
        let mut gaps = [to.low - from, from - to.high];
        if let (0, Some(period)) = (axis, self.bounds.period()) {
            // Measuring from each anchor to the seam avoids cancellation.
            let seam = period / 2.0;
            if gaps[0] > 0.0 {
                gaps[1] = (seam + from) + (seam - to.high);
            } else if gaps[1] > 0.0 {
                gaps[0] = (seam - from) + (seam + to.low);
            }
        }
        let speeds = [
            self.bounds.max()[axis] + reach(Layout::<D>::DOWN),
            reach(Layout::<D>::UP) - self.bounds.min()[axis],
        ];
        [0, 1].map(|side| Approach {
            gap: gaps[side],
            speed: speeds[side],
        })
    }
}

impl<const D: usize> PartialFunction for Rival<D> {
    fn floor(&self, cell: &[Interval]) -> f64 {
        let (mut from, mut until, mut squared_distance) = (0.0f64, f64::INFINITY, 0.0);
        for axis in 0..D {
            let [up, down] = self.approaches(cell, axis);
            let gap = if up.gap > 0.0 && down.gap > 0.0 {
                // The axis wraps around, and either way will do.
                from = from.max(up.opening().min(down.opening()));
                up.gap.min(down.gap)
            } else if axis == 0 && self.bounds.period().is_some() {
                0.0
            } else {
                from = from.max(up.opening()).max(down.opening());
                until = until.min(up.closing()).min(down.closing());
                up.gap.max(down.gap).max(0.0)
            };
            squared_distance += gap * gap;
        }
        let radius = largest(cell[Layout::<D>::SIZE], cell[Layout::<D>::RADIUS]);
        let balls = Approach {
            gap: if squared_distance.is_normal() {
                f64::sqrt(squared_distance)
            } else {
                0.0
            },
            speed: self.bounds.radius() + radius,
        };
        // Results that underflow have no relative accuracy.
        let floor = (from.max(balls.opening()) * MARGIN - f64::MIN_POSITIVE).max(0.0);
        if floor < self.lifetime && floor <= until {
            floor
        } else {
            f64::INFINITY
        }
    }
}

/// An upper bound on a size times a multiple.
fn largest(size: Interval, multiple: Interval) -> f64 {
    let multiple = multiple.high + SLACK;
    multiple * if multiple < 0.0 { size.low } else { size.high }
}

/// The condition `gap <= t · speed` on a time `t > 0`.
#[derive(Clone, Copy)]
struct Approach {
    gap: f64,
    speed: f64,
}

impl Approach {
    /// When it begins to hold, or infinity.
    fn opening(self) -> f64 {
        if self.gap > 0.0 && self.speed > 0.0 {
            (self.gap / self.speed).min(f64::MAX)
        } else if self.gap > 0.0 || (self.gap == 0.0 && self.speed < 0.0) {
            f64::INFINITY
        } else {
            0.0
        }
    }

    /// When it ceases to hold, as it does for boxes that drift apart.
    fn closing(self) -> f64 {
        if self.speed < 0.0 {
            self.gap / self.speed
        } else {
            f64::INFINITY
        }
    }
}
