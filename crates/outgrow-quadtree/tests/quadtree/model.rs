//! Cells in integer arithmetic, in units of 2^-400.

use num_bigint::BigInt;
use outgrow_quadtree::{Cell, Norm};

const UNIT: i32 = -400;

pub(crate) fn integer(x: f64) -> BigInt {
    if x == 0.0 {
        return BigInt::ZERO;
    }
    let mantissa = BigInt::from(x.to_bits() & ((1 << 52) - 1) | 1 << 52) * x.signum() as i32;
    let exponent = (x.abs().to_bits() >> 52) as i32 - 1075;
    (mantissa << (exponent + 1075)) >> (1075 + UNIT)
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ExactCell {
    pub(crate) level: i32,
    corner: Vec<BigInt>,
}

impl ExactCell {
    pub(crate) fn of<const D: usize>(cell: Cell<D>) -> Self {
        Self {
            level: cell.level(),
            corner: cell.corner().iter().map(|&x| integer(x)).collect(),
        }
    }

    pub(crate) fn around(point: &[f64], level: i32) -> Self {
        // The shift of a negative number rounds down.
        let corner = point
            .iter()
            .map(|&x| integer(x) >> (level - UNIT) << (level - UNIT));
        Self {
            level,
            corner: corner.collect(),
        }
    }

    fn side(&self) -> BigInt {
        BigInt::from(1) << (self.level - UNIT)
    }

    pub(crate) fn contains(&self, point: &[f64]) -> bool {
        let mut offsets = point
            .iter()
            .zip(&self.corner)
            .map(|(&x, low)| integer(x) - low);
        offsets.all(|offset| (BigInt::ZERO..self.side()).contains(&offset))
    }

    pub(crate) fn includes(&self, inner: &Self) -> bool {
        let mut axes = self.corner.iter().zip(&inner.corner);
        axes.all(|(a, b)| a <= b && b + inner.side() <= a + self.side())
    }

    pub(crate) fn squared_distance(&self, other: &Self, norm: Norm) -> BigInt {
        let axes = self.corner.iter().zip(&other.corner);
        let gaps = axes.map(|(a, b)| (a - b - other.side()).max(b - a - self.side()));
        let squares = gaps.map(|gap| gap.max(BigInt::ZERO).pow(2));
        if norm == Norm::Euclidean {
            squares.sum()
        } else {
            squares.max().unwrap()
        }
    }

    /// The square of `2·(|a| + |b|)`, the right-hand side of condition (*).
    pub(crate) fn squared_limit(&self, other: &Self, norm: Norm) -> BigInt {
        let diagonal = if norm == Norm::Euclidean {
            self.corner.len()
        } else {
            1
        };
        (self.side() + other.side()).pow(2) * 4 * diagonal
    }
}
