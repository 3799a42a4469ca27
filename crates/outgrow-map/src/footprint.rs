//! Labels as growing shapes. The anchor is a point of the ground and the outline is in pixels, so
//! time is ground per pixel.

use outgrow_geometry::{Bounds, Rect, Shape, WrappedRect};

use crate::projection::flush;

/// A point of the ground, with the corners of a padded box in pixels from it. y points up.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Frame {
    pub(crate) point: [f64; 2],
    pub(crate) min: [f64; 2],
    pub(crate) max: [f64; 2],
}

/// A checked label, before it takes the form of one shape or another.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Outline {
    pub(crate) point: [f64; 2],
    /// Width and height before padding; a disk's diameter.
    pub(crate) size: [f64; 2],
    /// The shares of the size that lie left of the point and below it.
    pub(crate) shares: [f64; 2],
    /// Right and up.
    pub(crate) offset: [f64; 2],
    pub(crate) padding: f64,
}

/// A shape that labels are solved as.
pub(crate) trait Footprint: Shape<Bounds = Bounds<2>> + Clone + Send {
    fn new(outline: &Outline, period: Option<f64>) -> Self;

    fn frame(&self) -> Frame;
}

impl Footprint for Rect<2> {
    fn new(outline: &Outline, _period: Option<f64>) -> Self {
        let Outline {
            point,
            size,
            shares,
            offset,
            padding,
        } = *outline;
        let min = [0, 1].map(|axis| flush(offset[axis] - (shares[axis] * size[axis] + padding)));
        let max =
            [0, 1].map(|axis| flush(offset[axis] + ((1.0 - shares[axis]) * size[axis] + padding)));
        Rect::new(point, min, max).expect("a checked label is within the geometry's range")
    }

    fn frame(&self) -> Frame {
        Frame {
            point: self.anchor().into(),
            min: self.min().into(),
            max: self.max().into(),
        }
    }
}

impl Footprint for WrappedRect {
    fn new(outline: &Outline, period: Option<f64>) -> Self {
        let period = period.expect("only ground that repeats gets wrapped boxes");
        WrappedRect::new(Footprint::new(outline, None), period)
            .expect("a wrapped longitude is within the period")
    }

    fn frame(&self) -> Frame {
        self.rect().frame()
    }
}
