//! What an envelope knows about a function: a lower bound over any box.

/// The numbers from `low` to `high`, both included. A box is one interval for each axis.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    /// The least number.
    pub low: f64,
    /// The greatest number.
    pub high: f64,
}

impl Interval {
    /// The interval from `low` to `high`. It is empty if they are inverted or one is NaN.
    #[inline]
    pub fn new(low: f64, high: f64) -> Self {
        Self { low, high }
    }

    /// Whether `x` is in the interval.
    #[inline]
    pub fn contains(self, x: f64) -> bool {
        (self.low <= x) & (x <= self.high)
    }
}

/// A function of several variables that may be undefined in places, as a
/// [`FunctionEnvelope`](crate::FunctionEnvelope) sees it.
///
/// Values come from the caller of each query, so they can depend on more than the point that was
/// located, and can be compared in any arithmetic.
pub trait PartialFunction {
    /// A lower bound on the function over the box `cell`, or infinity if it is undefined throughout.
    ///
    /// Answers are exact as long as no value in `cell`, as computed, is below the floor. They are
    /// fast if the floor approaches the value as the cell shrinks. NaN rules out nothing.
    fn floor(&self, cell: &[Interval]) -> f64;
}
