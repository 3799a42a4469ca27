//! A gap between two boxes in any direction, and the speed at which their corners close it.
//!
//! Both are polynomials in the inputs. Unlike those of upright boxes they can lose all their digits
//! to cancellation, so an estimate comes with a bound on its error.

use std::cmp::Ordering;

use outgrow_geometry::exact::{self, Number, Predicate};

use crate::contact::way::Way;

/// The point `center + offset[0]·u + offset[1]·u⊥`, where `u` is the `direction`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Corner {
    pub(super) center: [f64; 2],
    pub(super) offset: [f64; 2],
    pub(super) direction: [f64; 2],
}

impl Corner {
    /// The terms of its coordinate on `axis`.
    #[inline]
    fn terms(&self, axis: usize) -> [[f64; 2]; 3] {
        let [x, y] = self.direction;
        [
            [self.center[axis], 1.0],
            [self.offset[0], [x, y][axis]],
            [self.offset[1], [-y, x][axis]],
        ]
    }

    /// Its coordinate on `axis`, rounded.
    #[inline]
    pub(super) fn estimate(&self, axis: usize) -> Estimate {
        Estimate::of(self.terms(axis).map(|[a, b]| a * b))
    }

    fn exact<N: Number>(&self, axis: usize) -> N {
        let [a, b, c] = self.terms(axis).map(|[a, b]| N::from(a) * N::from(b));
        a + b + c
    }
}

/// A rounded sum, and the sum of the magnitudes of its terms.
#[derive(Clone, Copy)]
pub(super) struct Estimate {
    pub(super) value: f64,
    size: f64,
}

impl Estimate {
    #[inline]
    fn of<const N: usize>(terms: [f64; N]) -> Self {
        Self {
            value: terms.iter().sum(),
            size: terms.iter().map(|term| term.abs()).sum(),
        }
    }

    /// No term of a length or a speed is rounded more than eight times, by half an epsilon each.
    #[inline]
    fn error(self) -> f64 {
        8.0 * f64::EPSILON * self.size
    }

    #[inline]
    fn sign(self) -> Option<Ordering> {
        (self.value.abs() > self.error()).then(|| self.value.total_cmp(&0.0))
    }
}

/// The condition `normal · gap ≤ t · normal · (corners[0] − corners[1])`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Slant {
    pub(super) normal: [f64; 2],
    pub(super) gap: [Way; 2],
    pub(super) corners: [Corner; 2],
}

impl Slant {
    /// A bound on the relative error of [`time`](Self::time).
    pub(crate) const TIME_ERROR: f64 = 1e-11;

    /// Times beyond these get their value, and are told apart only exactly.
    const TIMES: [f64; 2] = [1e-305, 1e305];

    pub(crate) fn length<N: Number>(&self) -> N {
        let [x, y] = [0, 1].map(|axis| N::from(self.normal[axis]) * self.gap[axis].exact());
        x + y
    }

    pub(crate) fn speed<N: Number>(&self) -> N {
        let [own, other] = &self.corners;
        let along = |axis| N::from(self.normal[axis]) * (own.exact::<N>(axis) - other.exact(axis));
        along(0) + along(1)
    }

    /// Of the length and the speed.
    #[inline]
    fn estimates(&self) -> [Estimate; 2] {
        let length = Estimate::of([0, 1].map(|axis| self.normal[axis] * self.gap[axis].value()));
        let [x, y] = [0, 1].map(|axis| {
            let [own, other] = self.corners.map(|corner| corner.estimate(axis));
            Estimate {
                value: self.normal[axis] * (own.value - other.value),
                size: self.normal[axis].abs() * (own.size + other.size),
            }
        });
        let (value, size) = (x.value + y.value, x.size + y.size);
        [length, Estimate { value, size }]
    }

    /// Whether the condition clearly holds from the rounded `time` on.
    pub(super) fn holds_from(&self, time: f64) -> bool {
        let [length, speed] = self.estimates();
        let speed = (speed.value - speed.error()) * (1.0 - 2.0 * Self::TIME_ERROR);
        speed > 0.0 && time > Self::TIMES[0] && length.value + length.error() < time * speed
    }

    /// Of the length and the speed.
    pub(super) fn signs(&self) -> [Ordering; 2] {
        let [length, speed] = self.estimates().map(Estimate::sign);
        let exact = |weights| exact::sign(&Combination(self, weights));
        [
            length.unwrap_or_else(|| exact([1.0, 0.0])),
            speed.unwrap_or_else(|| exact([0.0, 1.0])),
        ]
    }

    /// With the length and the speed negated.
    pub(super) fn reversed(self) -> Self {
        let normal = self.normal.map(|term| -term);
        Self { normal, ..self }
    }

    /// A positive length over a positive speed. If too much cancels, bisection finds it.
    pub(crate) fn time(&self) -> f64 {
        let [length, speed] = self.estimates();
        let is_sharp = |it: Estimate| it.error() < it.value * (Self::TIME_ERROR / 4.0);
        if is_sharp(length) && is_sharp(speed) {
            return (length.value / speed.value).clamp(Self::TIMES[0], Self::TIMES[1]);
        }
        let [mut low, mut high] = Self::TIMES.map(f64::to_bits);
        while low < high {
            let middle = low.midpoint(high);
            if exact::sign(&Combination(self, [1.0, -f64::from_bits(middle)])).is_gt() {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        f64::from_bits(low)
    }
}

/// The length and the speed of a slant, with these weights.
struct Combination<'a>(&'a Slant, [f64; 2]);

impl Predicate for Combination<'_> {
    fn evaluate<N: Number>(&self) -> N {
        let Self(slant, [a, b]) = *self;
        N::from(a) * slant.length() + N::from(b) * slant.speed()
    }
}
