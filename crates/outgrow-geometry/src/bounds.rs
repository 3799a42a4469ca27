//! What a solver may know about a shape without asking for touch times.

use nalgebra::{Point, SVector};

use crate::error::{MAX_MAGNITUDE, ShapeError, check_corners, check_positive, check_range};

/// A growing box, and perhaps a growing ball, that contain a shape at all times.
///
/// At time `t` the shape lies between `anchor + t·min` and `anchor + t·max`, and within
/// `t·radius` of `anchor`. Tighter bounds make solvers faster and never change an answer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds<const D: usize> {
    anchor: Point<f64, D>,
    min: SVector<f64, D>,
    max: SVector<f64, D>,
    radius: f64,
    period: Option<f64>,
}

impl<const D: usize> Bounds<D> {
    /// Bounds for an outline that stays within `radius` of its anchor.
    #[inline]
    pub fn ball(anchor: impl Into<Point<f64, D>>, radius: f64) -> Self {
        Self::rect(anchor, [-radius; D], [radius; D]).within_radius(radius)
    }

    /// Bounds for an outline between the offsets `min` and `max` from its anchor.
    #[inline]
    pub fn rect(
        anchor: impl Into<Point<f64, D>>,
        min: impl Into<SVector<f64, D>>,
        max: impl Into<SVector<f64, D>>,
    ) -> Self {
        Self {
            anchor: anchor.into(),
            min: min.into(),
            max: max.into(),
            radius: f64::INFINITY,
            period: None,
        }
    }

    /// Adds that the outline also stays within `radius` of its anchor.
    #[inline]
    #[must_use]
    pub fn within_radius(self, radius: f64) -> Self {
        Self { radius, ..self }
    }

    /// Makes axis 0 wrap around: `x` and `x + period` are the same place.
    ///
    /// The anchor must lie within half a period of 0, and all shapes of one input must have the
    /// same period. The box is widened along that axis to reach its anchor, so two bounds always
    /// meet first as they are or with one of them shifted by a single period.
    #[inline]
    #[must_use]
    pub fn wrapped(mut self, period: f64) -> Self {
        if let (Some(min), Some(max)) = (self.min.get_mut(0), self.max.get_mut(0)) {
            // Widening would hide a NaN or an inverted box from `validate`.
            if *min <= *max {
                (*min, *max) = (min.min(0.0), max.max(0.0));
            }
            self.period = Some(period);
        }
        self
    }

    /// The point that the shape grows from.
    #[inline]
    pub fn anchor(&self) -> Point<f64, D> {
        self.anchor
    }

    /// The lower corner of the box at time 1, as an offset from the anchor.
    #[inline]
    pub fn min(&self) -> SVector<f64, D> {
        self.min
    }

    /// The upper corner of the box at time 1, as an offset from the anchor.
    #[inline]
    pub fn max(&self) -> SVector<f64, D> {
        self.max
    }

    /// The radius of the ball at time 1, or infinity if none was given.
    #[inline]
    pub fn radius(&self) -> f64 {
        self.radius
    }

    /// The period of axis 0, if it wraps around.
    #[inline]
    pub fn period(&self) -> Option<f64> {
        self.period
    }

    /// Checks bounds that come from a shape outside this crate. Takes O(`D`) time.
    ///
    /// # Errors
    ///
    /// If a number is NaN or far beyond [`MAX_MAGNITUDE`], the box is inverted, the radius is
    /// negative, the period is not a valid size, or a wrapped anchor is more than half a period
    /// from 0.
    #[inline]
    pub fn validate(&self) -> Result<(), ShapeError> {
        // The bounds of a valid shape can reach somewhat further than any number that defines it.
        const LIMIT: f64 = 1e10 * MAX_MAGNITUDE;
        for axis in 0..D {
            check_range("anchor", self.anchor[axis], 0.0, LIMIT)?;
            check_range("min", self.min[axis], 0.0, LIMIT)?;
            check_range("max", self.max[axis], 0.0, LIMIT)?;
        }
        if self.radius < 0.0 {
            return Err(ShapeError::NotPositive {
                item: "radius",
                value: self.radius,
            });
        } else if self.radius != f64::INFINITY {
            check_range("radius", self.radius, 0.0, LIMIT)?;
        }
        if let Some(period) = self.period {
            check_positive("period", period)?;
            check_range("anchor", self.anchor[0], 0.0, period / 2.0)?;
        }
        check_corners(self.min.as_slice(), self.max.as_slice())
    }
}

/// [`Bounds`] in any dimension, for code that only checks them.
///
/// `()` stands for no bounds. Only the solvers that try all pairs take a shape without any.
pub trait AnyBounds {
    /// As [`Bounds::validate`].
    ///
    /// # Errors
    ///
    /// If the bounds are not valid.
    fn validate(&self) -> Result<(), ShapeError> {
        Ok(())
    }

    /// As [`Bounds::period`].
    fn period(&self) -> Option<f64> {
        None
    }
}

impl AnyBounds for () {}

impl<const D: usize> AnyBounds for Bounds<D> {
    #[inline]
    fn validate(&self) -> Result<(), ShapeError> {
        Bounds::validate(self)
    }

    #[inline]
    fn period(&self) -> Option<f64> {
        self.period
    }
}
