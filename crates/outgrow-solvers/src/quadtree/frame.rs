//! The norm and the scale of the axes in which shapes are most like balls.
//!
//! Round shapes keep the Euclidean norm. Others take the maximum norm, after each axis is stretched
//! by a power of two so that a typical box is about a cube. That is exact, and changes no time.

use std::array::from_fn;

use outgrow_geometry::{Bounds, MAX_MAGNITUDE, MIN_MAGNITUDE};
use outgrow_quadtree::Norm;

use crate::growing_box::GrowingBox;
use crate::referee::{ALLOWANCE, Referee};

/// The boxes that decide what is typical.
const SAMPLE: usize = 63;

/// The base-2 logarithm of the greatest stretch. It keeps every radius below [`MAX_RADIUS`].
const MAX_STRETCH: i32 = 128;

/// Between these radii no time overflows or underflows. A larger ball is always a valid bound.
const MIN_RADIUS: f64 = 1e-150;
const MAX_RADIUS: f64 = 1e150;

#[derive(Clone, Copy, Debug)]
pub(super) struct Frame<const D: usize> {
    pub(super) norm: Norm,
    stretch: [f64; D],
}

/// A shape's bounds in a [`Frame`].
#[derive(Clone, Copy, Debug)]
pub(super) struct Hull<const D: usize> {
    pub(super) sides: GrowingBox<D>,
    /// The rate of the *outer ball*: two shapes never touch before these balls do.
    pub(super) radius: f64,
}

impl<const D: usize> Frame<D> {
    /// The frame for the shapes in `members`. Takes O(n) time.
    pub(super) fn of(referee: &dyn Referee<D>, members: &[u32]) -> Self {
        let sides = |&shape: &u32| GrowingBox::of(&referee.bounds(shape));
        let is_round = |shape: &u32| {
            let (radius, sides) = (referee.bounds(*shape).radius(), sides(shape));
            (0..D).all(|axis| radius <= sides.reach(axis))
        };
        if members.iter().all(is_round) {
            let (norm, stretch) = (Norm::Euclidean, [1.0; D]);
            return Self { norm, stretch };
        }
        let sample = members.iter().step_by(members.len() / SAMPLE + 1);
        let mut exponents = squaring_exponents(&Vec::from_iter(sample.map(sides)));
        loop {
            let (norm, stretch) = (Norm::Maximum, exponents.map(|exponent| 2f64.powi(exponent)));
            let in_range = |x: f64| x == 0.0 || (MIN_MAGNITUDE..=MAX_MAGNITUDE).contains(&x.abs());
            let fits = |shape| sides(shape).stretched(stretch).anchor.map(in_range) == [true; D];
            if exponents == [0; D] || members.iter().all(fits) {
                return Self { norm, stretch };
            }
            exponents = exponents.map(|exponent| exponent / 2);
        }
    }

    pub(super) fn hull(&self, bounds: &Bounds<D>) -> Hull<D> {
        let sides = GrowingBox::of(bounds).stretched(self.stretch);
        let radius = match self.norm {
            Norm::Euclidean => bounds.radius(),
            _ => (0..D).map(|axis| sides.reach(axis)).fold(0.0, f64::max),
        };
        let radius = (radius * ALLOWANCE).clamp(MIN_RADIUS, MAX_RADIUS);
        Hull { sides, radius }
    }

    /// Whether the shapes may touch by `deadline`.
    #[inline]
    pub(super) fn may_touch(&self, a: &Hull<D>, b: &Hull<D>, deadline: f64) -> bool {
        if self.norm != Norm::Euclidean {
            return a.sides.meets(&b.sides, 0.0, deadline);
        }
        let gaps = (0..D).map(|axis| a.sides.anchor[axis] - b.sides.anchor[axis]);
        let reach = (a.radius + b.radius) * deadline;
        gaps.map(|gap| gap * gap).sum::<f64>() <= reach * reach
    }
}

impl<const D: usize> Hull<D> {
    /// The outer ball's diameter over the box's least width. No shape in the box is fatter.
    pub(super) fn thinness(&self) -> f64 {
        let widths = (0..D).map(|axis| self.sides.max[axis] - self.sides.min[axis]);
        2.0 * self.radius / widths.fold(f64::INFINITY, f64::min)
    }
}

/// The powers of two that give the boxes of `sample` the same median reach on all axes.
fn squaring_exponents<const D: usize>(sample: &[GrowingBox<D>]) -> [i32; D] {
    let exponents: [i32; D] = from_fn(|axis| {
        let ratios = sample
            .iter()
            .map(|sides| sides.reach(0) / sides.reach(axis));
        let ratios = ratios.filter(|ratio| ratio.is_normal());
        let mut logs = Vec::from_iter(ratios.map(|ratio| ratio.log2().round() as i32));
        logs.sort_unstable();
        logs.get(logs.len() / 2).copied().unwrap_or(0)
    });
    let (least, greatest) = (exponents.into_iter()).fold((0, 0), |(a, b), e| (e.min(a), e.max(b)));
    exponents.map(|exponent| {
        (exponent - i32::midpoint(least, greatest)).clamp(-MAX_STRETCH, MAX_STRETCH)
    })
}
