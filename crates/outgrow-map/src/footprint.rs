//! Labels as growing shapes. The anchor is a point of the ground and the outline is in pixels, so
//! time is ground per pixel.

use outgrow_geometry::{
    Bounds, MIN_MAGNITUDE, OffsetDisk, Rect, Shape, WrappedRect, flush_to_zero,
};

const CHECKED: &str = "a checked label is within the geometry's range";

/// A point of the ground, with the corners of a padded box in pixels from it. y points up.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Frame {
    pub(crate) point: [f64; 2],
    pub(crate) min: [f64; 2],
    pub(crate) max: [f64; 2],
}

impl Frame {
    #[inline]
    fn around_disk(point: [f64; 2], [x, y]: [f64; 2], radius: f64) -> Self {
        Self {
            point,
            min: [x - radius, y - radius],
            max: [x + radius, y + radius],
        }
    }

    /// The box around two on one point.
    pub(crate) fn union(self, other: Self) -> Self {
        Self {
            point: self.point,
            min: [0, 1].map(|axis| self.min[axis].min(other.min[axis])),
            max: [0, 1].map(|axis| self.max[axis].max(other.max[axis])),
        }
    }

    #[inline]
    fn rect(self) -> Rect<2> {
        Rect::new(self.point, self.min, self.max).expect(CHECKED)
    }

    #[inline]
    pub(crate) fn wrapped(self, period: f64) -> WrappedRect {
        WrappedRect::new(self.rect(), period).expect(CHECKED)
    }

    /// The centre and the half sizes of the box, once its x-axis is turned to a unit `direction`.
    pub(crate) fn turned(self, [x, y]: [f64; 2]) -> [[f64; 2]; 2] {
        let [along, across] = [0, 1].map(|axis| self.min[axis].midpoint(self.max[axis]));
        let half = [0, 1].map(|axis| (self.max[axis] - self.min[axis]) / 2.0);
        [[along * x - across * y, along * y + across * x], half]
    }

    /// The upright box around the [turned](Self::turned) one.
    pub(crate) fn around_turned(self, direction: [f64; 2]) -> Self {
        let ([center, [along, across]], [x, y]) = (self.turned(direction), direction.map(f64::abs));
        let half = [along * x + across * y, along * y + across * x];
        Self {
            point: self.point,
            min: [0, 1].map(|axis| center[axis] - half[axis]),
            max: [0, 1].map(|axis| center[axis] + half[axis]),
        }
    }

    /// The inverse of [`on_screen`](Self::on_screen).
    pub(crate) fn from_screen(point: [f64; 2], [left, top, right, bottom]: [f64; 4]) -> Self {
        let [min, max] = [[left, -bottom], [right, -top]].map(|corner| corner.map(flush_to_zero));
        Self { point, min, max }
    }

    /// `[left, top, right, bottom]`, with y pointing down.
    pub(crate) fn on_screen(self) -> [f64; 4] {
        [self.min[0], -self.max[1], self.max[0], -self.min[1]]
    }
}

/// A checked text, box or disk in one position, before it takes the form of one shape or another.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Outline {
    pub(crate) point: [f64; 2],
    /// Width and height before padding; a disk's diameter.
    pub(crate) size: [f64; 2],
    /// The part of the height, at the top and again at the bottom, that anchoring disregards.
    pub(crate) overhang: f64,
    /// The shares of the size that lie left of the point and below it.
    pub(crate) shares: [f64; 2],
    /// Right and up.
    pub(crate) offset: [f64; 2],
    pub(crate) padding: f64,
}

impl Outline {
    #[inline]
    pub(crate) fn as_box(&self) -> Frame {
        let Self {
            point,
            size,
            shares,
            offset: [x, y],
            padding,
            ..
        } = *self;
        let offset = [x, y + (2.0 * shares[1] - 1.0) * self.overhang];
        let below = |axis: usize| offset[axis] - (shares[axis] * size[axis] + padding);
        let above = |axis: usize| offset[axis] + ((1.0 - shares[axis]) * size[axis] + padding);
        Frame {
            point,
            min: [flush_to_zero(below(0)), flush_to_zero(below(1))],
            max: [flush_to_zero(above(0)), flush_to_zero(above(1))],
        }
    }

    /// The centre, from the point, and the radius.
    #[inline]
    pub(crate) fn as_disk(&self) -> ([f64; 2], f64) {
        let middle = |axis: usize| self.offset[axis] + (0.5 - self.shares[axis]) * self.size[axis];
        let center = [flush_to_zero(middle(0)), flush_to_zero(middle(1))];
        (
            center,
            (self.size[0] / 2.0 + self.padding).max(MIN_MAGNITUDE),
        )
    }

    pub(crate) fn around_disk(&self) -> Frame {
        let (center, radius) = self.as_disk();
        Frame::around_disk(self.point, center, radius)
    }
}

/// A shape that labels without choices are solved as.
pub(crate) trait Footprint: Shape<Bounds = Bounds<2>> + Copy + Send {
    fn new(outline: &Outline, period: Option<f64>) -> Self;
}

impl Footprint for Rect<2> {
    #[inline]
    fn new(outline: &Outline, _period: Option<f64>) -> Self {
        outline.as_box().rect()
    }
}

impl Footprint for WrappedRect {
    #[inline]
    fn new(outline: &Outline, period: Option<f64>) -> Self {
        let period = period.expect("only ground that repeats gets wrapped boxes");
        outline.as_box().wrapped(period)
    }
}

impl Footprint for OffsetDisk {
    #[inline]
    fn new(outline: &Outline, period: Option<f64>) -> Self {
        let (center, radius) = outline.as_disk();
        let disk = OffsetDisk::new(outline.point, center, radius).expect(CHECKED);
        period
            .map_or(Ok(disk), |period| disk.wrapped(period))
            .expect(CHECKED)
    }
}
