//! A difference of coordinates that is not rounded.

use outgrow_geometry::exact::{self, Number};

/// The way from one coordinate to a copy of another: `sum[0] + sum[1] + turns · period`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Way {
    sum: [f64; 2],
    turns: f64,
    period: f64,
}

impl Way {
    #[inline]
    pub(crate) fn new(from: f64, to: f64) -> Self {
        Self {
            sum: exact::two_sum(to, -from),
            turns: 0.0,
            period: 0.0,
        }
    }

    /// The way to the copy that lies `turns` periods further. The way must be at most one period.
    #[inline]
    pub(crate) fn around(self, turns: f64, period: f64) -> Self {
        Self {
            turns,
            period,
            ..self
        }
    }

    #[inline]
    pub(crate) fn reversed(self) -> Self {
        Self {
            sum: self.sum.map(|term| -term),
            turns: -self.turns,
            period: self.period,
        }
    }

    /// Rounded, with its true sign: only one turn can cancel, and then the inner sum is exact.
    #[inline]
    pub(crate) fn value(&self) -> f64 {
        (self.sum[0] + self.turns * self.period) + self.sum[1]
    }

    /// The way to the nearest copy.
    pub(crate) fn shortest(self, period: f64) -> Self {
        let [high, low] = self.sum.map(|term| term * self.sum[0].signum());
        if (high, low) > (period / 2.0, 0.0) {
            self.around(-self.sum[0].signum(), period)
        } else {
            self
        }
    }

    /// Its two terms, unless it leads to another copy.
    #[inline]
    pub(crate) fn direct(&self) -> Option<[f64; 2]> {
        (self.turns == 0.0).then_some(self.sum)
    }

    pub(crate) fn exact<N: Number>(&self) -> N {
        N::from(self.sum[0]) + N::from(self.sum[1]) + N::from(self.turns) * N::from(self.period)
    }
}
