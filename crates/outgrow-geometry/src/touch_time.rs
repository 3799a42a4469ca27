//! A touch time that compares exactly: a rounded value, and the two shapes to fall back on.

use std::cmp::Ordering;
use std::fmt;

use crate::Shape;

/// The time at which two shapes touch, ordered by its true value.
///
/// A comparison takes a few instructions unless the two times are within rounding of each other.
/// Then it goes to [`Shape::cmp_touch_times`].
pub struct TouchTime<'a, S> {
    pair: [&'a S; 2],
    value: f64,
}

impl<'a, S: Shape> TouchTime<'a, S> {
    /// The touch time of `a` and `b`, at the cost of one call of [`Shape::touch_time`].
    #[inline]
    pub fn new(a: &'a S, b: &'a S) -> Self {
        Self::with_value(a, b, a.touch_time(b))
    }

    /// Like [`new`](Self::new), for a caller who has kept the `value` of `a.touch_time(b)`.
    #[inline]
    pub fn with_value(a: &'a S, b: &'a S, value: f64) -> Self {
        // The absolute value folds -0 into 0, so that bit patterns order as the times do.
        Self {
            pair: [a, b],
            value: value.abs(),
        }
    }

    /// The time as an `f64`: infinite if the shapes never touch.
    #[inline]
    pub fn value(&self) -> f64 {
        self.value
    }

    /// Compares two touch times by their rounded values alone, or returns `None` if they are too
    /// close for that.
    #[inline]
    pub fn cmp_values(a: f64, b: f64) -> Option<Ordering> {
        if S::TOUCH_TIME_ERROR == 0.0 {
            return Some(a.total_cmp(&b));
        }
        // Each value may be off by the error, and the product below rounds once more.
        let margin = 1.0 + 2.5 * S::TOUCH_TIME_ERROR + 2.0 * f64::EPSILON;
        if a * margin < b {
            Some(Ordering::Less)
        } else if b * margin < a {
            Some(Ordering::Greater)
        } else if a == 0.0 || a == f64::INFINITY {
            Some(Ordering::Equal)
        } else {
            None
        }
    }
}

impl<S: Shape> Ord for TouchTime<'_, S> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        Self::cmp_values(self.value, other.value)
            .unwrap_or_else(|| S::cmp_touch_times(self.pair, other.pair))
    }
}

impl<S: Shape> PartialOrd for TouchTime<'_, S> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<S: Shape> PartialEq for TouchTime<'_, S> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<S: Shape> Eq for TouchTime<'_, S> {}

impl<S> Clone for TouchTime<'_, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S> Copy for TouchTime<'_, S> {}

impl<S> fmt::Debug for TouchTime<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("TouchTime").field(&self.value).finish()
    }
}
