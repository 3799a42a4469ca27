//! The room that part of a line takes, in whole units, so that sums are the same on every machine.

use std::iter::Sum;
use std::ops::Add;

use crate::coverage::Coverage;

/// How far ink may reach above and below the baseline, and beyond an end, in hundredths of an em:
/// as far as that of Latin letters does.
pub(crate) const ROOM: [i64; 3] = [100, 25, 8];

#[derive(Clone, Copy, Default)]
pub(crate) struct Size {
    pub(crate) width: u64,
    /// How much higher or lower than Latin letters the ink reaches.
    pub(crate) overhang: u64,
    pub(crate) coverage: Coverage,
}

impl Size {
    #[inline]
    pub(crate) fn wide(width: u64) -> Self {
        Self {
            width,
            ..Self::default()
        }
    }

    #[inline]
    pub(crate) fn with(mut self, coverage: Coverage) -> Self {
        self.coverage |= coverage;
        self
    }

    /// The room that holds either.
    #[inline]
    pub(crate) fn union(self, other: Self) -> Self {
        Self {
            width: self.width.max(other.width),
            ..self + other
        }
    }
}

/// Side by side.
impl Add for Size {
    type Output = Self;

    #[inline]
    #[expect(clippy::suspicious_arithmetic_impl, reason = "coverage is a set")]
    fn add(self, other: Self) -> Self {
        Self {
            width: self.width.saturating_add(other.width),
            overhang: self.overhang.max(other.overhang),
            coverage: self.coverage | other.coverage,
        }
    }
}

impl Sum for Size {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        parts.fold(Self::default(), Self::add)
    }
}

/// Lays out a run of one script in one face. Calling it through a pointer lets the linker drop the
/// shaper from a program that reads no font file.
pub(crate) trait Shape: Send + Sync {
    /// The size of a run, and how much further than usual its ink juts out at an end, in the face's
    /// own units.
    fn shape(&self, run: &str) -> (Size, u64);
}
