//! The two ways of measuring length.

/// How lengths are measured.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Norm {
    /// The straight-line length. The points within a given distance form a ball.
    Euclidean,
    /// The largest absolute coordinate. The points within a given distance form a cube.
    Maximum,
}

impl Norm {
    /// The length of the vector whose coordinate on each axis is `extent(axis)`, none negative.
    ///
    /// Rounding is monotone, so a longer extent never gives a shorter result.
    #[inline]
    pub(crate) fn length<const D: usize>(self, extent: impl Fn(usize) -> f64) -> f64 {
        self.squared_length::<D>(extent).sqrt()
    }

    /// The square of [`length`](Self::length), which is quicker to compare.
    #[inline]
    pub(crate) fn squared_length<const D: usize>(self, extent: impl Fn(usize) -> f64) -> f64 {
        let squares = (0..D).map(extent).map(|x| x * x);
        match self {
            Self::Euclidean => squares.sum(),
            Self::Maximum => squares.fold(0.0, larger),
        }
    }
}

/// `f64::max` for numbers that are never NaN, which compiles to one instruction.
#[inline]
pub(crate) fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}
