//! Numbers for one group of shapes, drawn so that its touch times tie or nearly tie.

use std::array;

use fastrand::Rng;
use outgrow_geometry::{MAX_MAGNITUDE, MIN_MAGNITUDE, Rect};

/// Small multiples of a power of two tie exactly.
fn binary_step(rng: &mut Rng) -> f64 {
    2f64.powi([0, 0, -332, 330][rng.usize(..4)])
}

/// Those of a decimal step tie but for rounding.
fn step(rng: &mut Rng) -> f64 {
    [binary_step(rng), binary_step(rng), 0.1, 1e-100, 2.5e99][rng.usize(..5)]
}

#[derive(Clone, Copy)]
enum Grain {
    Lattice,
    /// Some lattice values are moved to the next valid number.
    Nudged,
    /// Each value has a step of its own.
    MixedScales,
    /// Full mantissas, for the largest rounding errors.
    Random,
}

/// A source of lengths or of speeds.
struct Scale {
    step: f64,
    grain: Grain,
}

impl Scale {
    fn exact(rng: &mut Rng) -> Self {
        Self {
            step: binary_step(rng),
            grain: Grain::Lattice,
        }
    }

    fn any(rng: &mut Rng) -> Self {
        use Grain::*;
        Self {
            step: step(rng),
            grain: [Lattice, Lattice, Nudged, Nudged, MixedScales, Random][rng.usize(..6)],
        }
    }

    /// A valid number of about so many steps.
    fn near(&self, steps: f64, rng: &mut Rng) -> f64 {
        let value = steps * self.step;
        let value = match self.grain {
            Grain::Lattice => value,
            Grain::Nudged => [value, value, value.next_up(), value.next_down()][rng.usize(..4)],
            Grain::MixedScales => steps * step(rng),
            Grain::Random => value * (0.5 + rng.f64()),
        };
        if value == 0.0 {
            value
        } else {
            (value.abs().clamp(MIN_MAGNITUDE, MAX_MAGNITUDE)).copysign(value)
        }
    }
}

pub(crate) struct Palette {
    rng: Rng,
    lengths: Scale,
    speeds: Scale,
    /// In steps. Far from 0, differences cancel all but a few bits.
    origin: f64,
}

impl Palette {
    pub(crate) fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let scale = [Scale::exact, Scale::any, Scale::any, Scale::any][rng.usize(..4)];
        Self {
            lengths: scale(&mut rng),
            speeds: scale(&mut rng),
            origin: [0.0, 0.0, 0.0, 1e15][rng.usize(..4)],
            rng,
        }
    }

    /// A positive length of so many steps.
    pub(crate) fn length(&mut self, steps: f64) -> f64 {
        self.lengths.near(steps, &mut self.rng)
    }

    /// Zero comes with either sign.
    fn steps(&mut self, most: u8) -> f64 {
        f64::from(self.rng.u8(..=most)) * if self.rng.bool() { 1.0 } else { -1.0 }
    }

    pub(crate) fn point<const D: usize>(&mut self) -> [f64; D] {
        array::from_fn(|_| {
            let steps = self.steps(3) - self.origin;
            self.length(steps)
        })
    }

    pub(crate) fn rate(&mut self) -> f64 {
        let steps = f64::from(self.rng.u8(1..=4));
        self.speeds.near(steps, &mut self.rng)
    }

    /// A box on `anchor`. On each axis it may lie around the anchor or beside it, or be flat.
    pub(crate) fn rect<const D: usize>(&mut self, anchor: [f64; D]) -> Rect<D> {
        let sides: [[f64; 2]; D] = array::from_fn(|_| {
            if self.rng.bool() {
                return [-self.rate(), self.rate()];
            }
            let [a, b] = [(); 2].map(|()| {
                let steps = self.steps(3);
                self.speeds.near(steps, &mut self.rng)
            });
            if a <= b { [a, b] } else { [b, a] }
        });
        Rect::new(anchor, sides.map(|s| s[0]), sides.map(|s| s[1])).unwrap()
    }
}
