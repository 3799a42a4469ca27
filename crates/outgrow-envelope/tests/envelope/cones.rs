//! Truncated cones, whose envelope is a weighted Voronoi diagram with gaps. The benchmark uses them too.

use fastrand::Rng;
use outgrow_envelope::{FunctionEnvelope, Interval, PartialFunction};

/// `base + slope · distance` from `apex`, up to the height `top`.
#[derive(Clone, Debug)]
pub(crate) struct Cone {
    pub(crate) apex: [f64; 2],
    pub(crate) base: f64,
    pub(crate) slope: f64,
    pub(crate) top: f64,
}

impl Cone {
    pub(crate) fn at(&self, point: [f64; 2]) -> Option<f64> {
        let [dx, dy] = [0, 1].map(|axis| point[axis] - self.apex[axis]);
        let height = self.base + self.slope * (dx * dx + dy * dy).sqrt();
        (height < self.top).then_some(height)
    }
}

impl PartialFunction for Cone {
    fn floor(&self, cell: &[Interval]) -> f64 {
        let nearest = [0, 1].map(|axis| self.apex[axis].clamp(cell[axis].low, cell[axis].high));
        self.at(nearest).unwrap_or(f64::INFINITY)
    }
}

/// `count` cones in the unit square. Each covers about the share `1/rank` of it.
pub(crate) fn uniform(count: usize, rng: &mut Rng) -> FunctionEnvelope<Cone> {
    let cone = |rank: usize| Cone {
        apex: [rng.f64(), rng.f64()],
        base: 0.0,
        slope: 1.0 + rng.f64(),
        top: (rank as f64).sqrt().recip(),
    };
    FunctionEnvelope::new((1..=count).map(cone), &[Interval::new(0.0, 1.0); 2])
}

pub(crate) fn shoot(
    envelope: &mut FunctionEnvelope<Cone>,
    point: [f64; 2],
) -> Option<(usize, f64)> {
    envelope.shoot(&point, |cone| cone.at(point)).unwrap()
}
