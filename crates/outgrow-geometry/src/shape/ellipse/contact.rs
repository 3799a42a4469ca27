//! The touch time of two ellipses, as the maximum of a function of one variable.
//!
//! Let `A` and `B` be the ellipses' matrices (with the squared semi-axes as eigenvalues) and `d`
//! the vector between their centres. The squared touch time is the maximum over `s > 0` of Perram
//! and Wertheim's contact function `s/(1 + s) · dᵀ(A + sB)⁻¹d`, which in the plane is
//!
//! ```text
//!                  s (α + β s)                α = dᵀ adj(A) d    a = det A    m = tr(adj(A) B)
//! F(s) = ────────────────────────────         β = dᵀ adj(B) d    b = det B
//!         (1 + s) (a + m s + b s²)
//! ```
//!
//! Every coefficient is a sum of squares, so nothing cancels however thin the ellipses are. `F′`
//! vanishes at the one positive root of a quartic that is increasing and convex from there on, so
//! Newton's method descends to it from any upper bound. `F` is flat at the root: half the digits of
//! `s` give all the digits of the time. Any other `s` gives a lower bound.

use super::wide::{Real, Wide};

/// Semi-axes within this ratio of the longest keep every intermediate value inside `f64`.
const NARROW_RATIO: f64 = 1e-20;

/// A Newton step this small, relative to `s`, leaves an error of about its square.
const CONVERGED: f64 = 1e-5;

/// Covers the rounding of `F`, which is evaluated at one `s` for the floor and another for the time.
const FLOOR_MARGIN: f64 = 1.0 - 1e-13;

/// Two ellipses, in the frame of the first one's axes.
pub(super) struct Pair {
    pub(super) first: [f64; 2],
    pub(super) second: [f64; 2],
    /// Cosine and sine of the second one's angle.
    pub(super) turn: [f64; 2],
    /// From centre to centre.
    pub(super) offset: [f64; 2],
}

impl Pair {
    pub(super) fn touch_time(self) -> f64 {
        let Some((pair, unit)) = self.normalised() else {
            return 0.0;
        };
        unit * if let Some(time) = pair.similar_touch_time() {
            time
        } else if pair.is_narrow() {
            ContactFunction::<f64>::new(&pair).maximum().root()
        } else {
            ContactFunction::<Wide>::new(&pair).maximum().root()
        }
    }

    /// The contact function at the place where it peaks if the ellipses are similar and parallel.
    pub(super) fn touch_time_floor(self) -> f64 {
        let Some((pair, unit)) = self.normalised().filter(|(pair, _)| pair.is_narrow()) else {
            return 0.0;
        };
        let contact = ContactFunction::<f64>::new(&pair);
        contact.at((contact.alpha / contact.beta).sqrt()).sqrt() * unit * FLOOR_MARGIN
    }

    /// Scales the offset and the longest semi-axis to about 1, by powers of two, and returns the
    /// unit of time after that. `None` if the centres coincide.
    fn normalised(self) -> Option<(Self, f64)> {
        let power_below = |x: f64| f64::from_bits(x.to_bits() & f64::INFINITY.to_bits());
        let longest = |[x, y]: [f64; 2]| x.abs().max(y.abs());
        let distance = power_below(longest(self.offset));
        if distance == 0.0 {
            return None;
        }
        let per_distance = 1.0 / distance;
        let per_size = 1.0 / power_below(longest(self.first).max(longest(self.second)));
        let pair = Self {
            first: self.first.map(|r| r * per_size),
            second: self.second.map(|r| r * per_size),
            turn: self.turn,
            offset: self.offset.map(|x| x * per_distance),
        };
        Some((pair, distance * per_size))
    }

    fn is_narrow(&self) -> bool {
        self.first[0]
            .min(self.first[1])
            .min(self.second[0].min(self.second[1]))
            >= NARROW_RATIO
    }

    /// Similar, parallel ellipses are stretched disks. The closed form keeps a lattice's ties.
    fn similar_touch_time(&self) -> Option<f64> {
        let ([rx, ry], [sx, sy]) = (self.first, self.second);
        (self.turn[1] == 0.0 && rx * sy == ry * sx && self.is_narrow()).then(|| {
            let (x, y) = (self.offset[0] * (ry + sy) / (rx + sx), self.offset[1]);
            (x * x + y * y).sqrt() / (ry + sy)
        })
    }
}

struct ContactFunction<R> {
    alpha: R,
    beta: R,
    a: R,
    m: R,
    b: R,
}

impl<R: Real> ContactFunction<R> {
    fn new(pair: &Pair) -> Self {
        let ([x, y], [cos, sin]) = (pair.offset, pair.turn);
        let square = |value: f64| R::from(value) * R::from(value);
        let ([rx2, ry2], [sx2, sy2]) = (pair.first.map(square), pair.second.map(square));
        Self {
            alpha: ry2 * square(x) + rx2 * square(y),
            beta: sy2 * square(x * cos + y * sin) + sx2 * square(y * cos - x * sin),
            a: rx2 * ry2,
            m: square(cos) * (rx2 * sy2 + ry2 * sx2) + square(sin) * (rx2 * sx2 + ry2 * sy2),
            b: sx2 * sy2,
        }
    }

    fn at(&self, s: R) -> R {
        let Self {
            alpha,
            beta,
            a,
            m,
            b,
        } = *self;
        s * (alpha + beta * s) / ((R::from(1.0) + s) * (a + s * (m + b * s)))
    }

    fn maximum(&self) -> R {
        let Self {
            alpha,
            beta,
            a,
            m,
            b,
        } = *self;
        let [two, three, four] = [2.0, 3.0, 4.0].map(R::from);
        // F′(s) = 0 where c4 s⁴ + c3 s³ + c2 s² = c1 s + c0. Only c2 can be negative.
        let c2 = (m + b) * alpha - (a + m) * beta;
        let [c0, c1, c3, c4] = [a * alpha, two * a * beta, two * b * alpha, b * beta];
        let mut s = root_ceiling([c0, c1, c2, c3, c4]);
        loop {
            let s2 = s * s;
            let value = s2 * (c4 * s2 + (c3 * s + c2)) - (c1 * s + c0);
            let slope = s2 * (four * c4 * s + three * c3) + (two * c2 * s - c1);
            let step = value / slope;
            let far = (step / s).narrow() > CONVERGED;
            s = s - step;
            if !far {
                return self.at(s);
            }
        }
    }
}

/// An `s` at which one term on the left of the quartic is at least three times each term on its
/// right. That is beyond the root, by a small constant factor.
fn root_ceiling<R: Real>(coefficients: [R; 5]) -> R {
    const LOG_THREE_AND_ROUGHNESS: f64 = 1.7;
    let logs = coefficients.map(R::rough_log2);
    let outweighs = |left: usize, right: usize| {
        (logs[right] - logs[left] + LOG_THREE_AND_ROUGHNESS) / (left - right) as f64
    };
    let outweighs_low = |left| outweighs(left, 0).max(outweighs(left, 1));
    R::rough_exp2(if coefficients[2].narrow().is_sign_negative() {
        let outweighs_all = |left| outweighs_low(left).max(outweighs(left, 2));
        outweighs_all(3).min(outweighs_all(4))
    } else {
        outweighs_low(2).min(outweighs_low(3)).min(outweighs_low(4))
    })
}
