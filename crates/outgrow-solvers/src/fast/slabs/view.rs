//! The ground that a box sweeps between two times, seen so that the boxes move little.
//!
//! Whether two boxes overlap at time t does not change if both are seen through one map
//! `x → (x − origin − t·drift) / (t + delay)`. Under it every side moves along a straight line, in
//! one direction, so the ground that it sweeps is spanned by its two ends. Boxes that fly apart come
//! to rest in this view, and all of time up to infinity fits in a bounded space.

use std::array::from_fn;

use crate::growing_box::GrowingBox;

/// Coordinates are clamped to this magnitude, which keeps overlapping boxes overlapping.
const FAR: f64 = 1e150;

/// One axis of the map.
#[derive(Clone, Copy)]
struct Axis {
    origin: f64,
    drift: f64,
    delay: f64,
}

impl Axis {
    /// What the map multiplies an anchor and an offset by, up to a constant factor that keeps both in
    /// range.
    fn weights(self, time: f64) -> [f64; 2] {
        let unit = self.delay.max(1.0);
        let weight = 1.0 / (self.delay / unit + time / unit);
        [weight, weight * time]
    }

    /// An interval around the place of one side.
    #[inline]
    fn side(self, weights: [f64; 2], anchor: f64, offset: f64) -> [f64; 2] {
        let start = weights[0] * (anchor - self.origin);
        let travel = (weights[1] * (offset - self.drift)).clamp(-FAR, FAR);
        // Each term has two roundings and the sums two more. The addend covers underflow.
        let error = 4.0 * f64::EPSILON * (start.abs() + travel.abs()) + 1e-300;
        [start + travel - error, start + travel + error]
    }
}

pub(super) struct View<const D: usize>([Axis; D]);

impl<const D: usize> View<D> {
    /// A view that follows the median box, and in which no anchor moves faster than a typical box
    /// drifts. There must be some `boxes`.
    pub(super) fn of<'a>(boxes: impl Iterator<Item = &'a GrowingBox<D>> + Clone) -> Self {
        Self(from_fn(|axis| {
            let anchors = boxes.clone().map(|sides| sides.anchor[axis]);
            let drifts = (boxes.clone()).map(|sides| sides.min[axis].midpoint(sides.max[axis]));
            let (origin, drift) = (median(anchors.clone()), median(drifts.clone()));
            let extent = anchors.map(|x| (x - origin).abs()).fold(0.0, f64::max);
            let speed = median(drifts.map(|speed| (speed - drift).abs()));
            // Without any drift the ratio is infinite or NaN, and the limit holds.
            let delay = (extent / speed).min(1e300);
            Axis {
                origin,
                drift,
                delay,
            }
        }))
    }

    /// Maps a box to the lower and upper sides of all that it covers between the two `times`. These
    /// must be finite and positive, and are taken to within a few roundings.
    pub(super) fn sweep(&self, times: [f64; 2]) -> impl Fn(&GrowingBox<D>) -> [[f64; 2]; D] + Sync {
        let weights = self.0.map(|axis| times.map(|time| axis.weights(time)));
        move |sides| {
            from_fn(|at| {
                let (axis, anchor) = (self.0[at], sides.anchor[at]);
                let ends = |offset| weights[at].map(|by| axis.side(by, anchor, offset));
                let [[a, _], [b, _]] = ends(sides.min[at]);
                let [[_, c], [_, d]] = ends(sides.max[at]);
                [a.min(b), c.max(d)]
            })
        }
    }
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values = Vec::from_iter(values);
    let middle = values.len() / 2;
    *values.select_nth_unstable_by(middle, f64::total_cmp).1
}
