//! The range of valid numbers, and the error for anything outside it.
//!
//! Within the range, no difference, square or quotient that a touch time needs can overflow or
//! underflow, which is what the error bounds of this crate rest on.

/// The smallest magnitude of a rate, or of a coordinate other than zero.
pub const MIN_MAGNITUDE: f64 = 1e-100;

/// The largest magnitude of a coordinate or a rate.
pub const MAX_MAGNITUDE: f64 = 1e100;

/// `value`, or 0 if its magnitude is below [`MIN_MAGNITUDE`]. Shapes refuse such a coordinate, which
/// is usually the rounding error of a computed zero.
///
/// ```
/// use outgrow_geometry::{Disk, flush_to_zero};
///
/// let center = [1e-120, 2.0];
/// assert!(Disk::new(center, 1.0).is_err());
/// assert_eq!(Disk::new(center.map(flush_to_zero), 1.0), Disk::new([0.0, 2.0], 1.0));
/// ```
#[inline]
pub fn flush_to_zero(value: f64) -> f64 {
    if value.abs() < MIN_MAGNITUDE {
        0.0
    } else {
        value
    }
}

/// Why a shape was refused. `item` names the argument at fault, and axes count from 0.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ShapeError {
    /// A number is NaN or infinite.
    #[error("{item} is {value}, but must be finite")]
    #[non_exhaustive]
    NotFinite {
        /// The argument.
        item: &'static str,
        /// Its value.
        value: f64,
    },
    /// A rate or a size is zero or negative.
    #[error("{item} is {value:?}, but must be greater than 0")]
    #[non_exhaustive]
    NotPositive {
        /// The argument.
        item: &'static str,
        /// Its value.
        value: f64,
    },
    /// A number is too small or too large.
    #[error("{item} is {value:?}, but its magnitude must be from {min:?} to {max:?}")]
    #[non_exhaustive]
    OutOfRange {
        /// The argument.
        item: &'static str,
        /// Its value.
        value: f64,
        /// The smallest magnitude allowed.
        min: f64,
        /// The largest magnitude allowed.
        max: f64,
    },
    /// A box ends before it begins.
    #[error("the box is inverted on axis {axis}: its min {min:?} is above its max {max:?}")]
    #[non_exhaustive]
    Inverted {
        /// The axis.
        axis: usize,
        /// The lower offset.
        min: f64,
        /// The upper offset.
        max: f64,
    },
    /// A polygon has no parts, or a part has no vertices.
    #[error("the outline is empty: part {} has no vertices", part + 1)]
    #[non_exhaustive]
    EmptyOutline {
        /// The part, counted from 0 (from 1 in the message).
        part: usize,
    },
    /// A polygon has more vertices than [`Polygon::MAX_VERTICES`](crate::Polygon::MAX_VERTICES).
    #[error("the outline has more than {} vertices", crate::Polygon::MAX_VERTICES)]
    TooManyVertices,
    /// All vertices of a polygon's ring lie on one line.
    #[error("ring {} of part {} of the outline has no area: it needs three vertices that are not on one line", ring + 1, part + 1)]
    #[non_exhaustive]
    FlatRing {
        /// The part, counted from 0 (from 1 in the message).
        part: usize,
        /// The ring of that part, counted likewise. The first is the shell.
        ring: usize,
    },
    /// A polygon's ring crosses or touches itself.
    #[error("ring {} of part {} of the outline is self-crossing: two of its edges cross or touch", ring + 1, part + 1)]
    #[non_exhaustive]
    SelfCrossing {
        /// The part, counted from 0 (from 1 in the message).
        part: usize,
        /// The ring of that part, counted likewise. The first is the shell.
        ring: usize,
    },
    /// A polygon's hole is not strictly inside its shell, or meets another hole.
    #[error("ring {} of part {} of the outline is a hole, so it must lie inside ring 1 and touch no other ring", ring + 1, part + 1)]
    #[non_exhaustive]
    MisplacedHole {
        /// The part, counted from 0 (from 1 in the message).
        part: usize,
        /// The ring of that part, counted likewise. The first is the shell.
        ring: usize,
    },
}

/// Checks that the magnitude of `value` is from `min` to `max`.
#[inline]
pub(crate) fn check_range(
    item: &'static str,
    value: f64,
    min: f64,
    max: f64,
) -> Result<(), ShapeError> {
    if (min..=max).contains(&value.abs()) {
        Ok(())
    } else if value.is_finite() {
        Err(ShapeError::OutOfRange {
            item,
            value,
            min,
            max,
        })
    } else {
        Err(ShapeError::NotFinite { item, value })
    }
}

/// Checks coordinates or offsets, which may be zero or negative.
#[inline]
pub(crate) fn check_coordinates(item: &'static str, values: &[f64]) -> Result<(), ShapeError> {
    values
        .iter()
        .filter(|&&value| value != 0.0)
        .try_for_each(|&value| check_range(item, value, MIN_MAGNITUDE, MAX_MAGNITUDE))
}

/// Checks a rate or a size.
#[inline]
pub(crate) fn check_positive(item: &'static str, value: f64) -> Result<(), ShapeError> {
    if value <= 0.0 {
        return Err(ShapeError::NotPositive { item, value });
    }
    check_range(item, value, MIN_MAGNITUDE, MAX_MAGNITUDE)
}

/// Checks that a box is not inverted. It may be flat.
#[inline]
pub(crate) fn check_corners(min: &[f64], max: &[f64]) -> Result<(), ShapeError> {
    match (0..min.len()).find(|&axis| min[axis] > max[axis]) {
        Some(axis) => Err(ShapeError::Inverted {
            axis,
            min: min[axis],
            max: max[axis],
        }),
        None => Ok(()),
    }
}
