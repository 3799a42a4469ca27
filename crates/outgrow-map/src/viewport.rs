//! The part of the map that is on screen.

use nalgebra::Point2;

use crate::error::MapError;

/// An upright window on the map.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewport {
    pub(crate) center: [f64; 2],
    pub(crate) zoom: f64,
    pub(crate) size: [f64; 2],
}

impl Viewport {
    /// A window of `[width, height]` pixels at a fractional `zoom`. Its `center` is in the
    /// coordinates of the labels.
    ///
    /// # Errors
    ///
    /// [`MapError::Viewport`] if a number is not finite or the size is negative.
    pub fn new(
        center: impl Into<Point2<f64>>,
        zoom: f64,
        size: [f64; 2],
    ) -> Result<Self, MapError> {
        let center: [f64; 2] = center.into().into();
        let finite = center.iter().chain(&size).all(|value| value.is_finite()) && zoom.is_finite();
        if finite && size[0] >= 0.0 && size[1] >= 0.0 {
            Ok(Self { center, zoom, size })
        } else {
            Err(MapError::Viewport)
        }
    }
}
