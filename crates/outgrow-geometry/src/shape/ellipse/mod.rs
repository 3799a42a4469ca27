//! Rotated ellipses that grow from their centres.
//!
//! The angle is reduced, exactly, to within 45° of the x axis by exchanging the semi-axes, so that
//! right angles are exact and equal ellipses are equal however they were written. A pair is always
//! handed to [`contact`] in the same order, which makes its touch time symmetric to the last bit.

mod contact;
#[cfg(feature = "serde")]
mod record;
mod wide;

use nalgebra::Point2;

use crate::error::{check_coordinates, check_positive};
use crate::{Bounds, Shape, ShapeError};
use contact::Pair;

/// Rounding turns an ellipse by less than this many radians, which its box must allow for.
const TURN_ERROR: f64 = 1e-14;

/// An ellipse with any orientation, growing from its centre.
///
/// A touch time takes constant time. Its relative error is about `1e-16` times the aspect ratio at
/// worst, which is what rounding the angle does to it.
///
/// ```
/// use outgrow_geometry::{Ellipse, Shape};
///
/// let lying = Ellipse::new([0.0, 0.0], 3.0, 1.0, 0.0)?;
/// let standing = Ellipse::new([8.0, 0.0], 3.0, 1.0, 90.0)?;
/// assert!((lying.touch_time(&standing) - 2.0).abs() < 1e-14);
/// # Ok::<(), outgrow_geometry::ShapeError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(
    feature = "serde",
    serde(try_from = "record::Record", into = "record::Record")
)]
pub struct Ellipse {
    center: [f64; 2],
    /// The semi-axis along `direction`, then the one across it.
    radii: [f64; 2],
    /// A unit vector within 45° of the x axis.
    direction: [f64; 2],
    /// As given.
    angle: f64,
    /// Whether `radii` is `[ry, rx]`.
    exchanged: bool,
}

impl Ellipse {
    /// The ellipse whose semi-axes at time 1 are `rx` along x and `ry` along y, before it is turned
    /// counter-clockwise by `angle` degrees.
    ///
    /// # Errors
    ///
    /// If a semi-axis is not positive, or a value is not finite or has a magnitude out of range.
    pub fn new(
        center: impl Into<Point2<f64>>,
        rx: f64,
        ry: f64,
        angle: f64,
    ) -> Result<Self, ShapeError> {
        let center: [f64; 2] = center.into().into();
        check_coordinates("center", &center)?;
        check_positive("rx", rx)?;
        check_positive("ry", ry)?;
        check_coordinates("angle", &[angle])?;

        let (mut degrees, mut quarter_turns) = libm::remquo(angle, 90.0);
        if degrees == -45.0 {
            (degrees, quarter_turns) = (45.0, quarter_turns ^ 1);
        }
        let exchanged = quarter_turns % 2 != 0;
        let (sin, cos) = if rx == ry {
            (0.0, 1.0)
        } else {
            libm::sincos(degrees.to_radians())
        };
        let radii = if exchanged { [ry, rx] } else { [rx, ry] };
        Ok(Self {
            center,
            radii,
            direction: [cos, sin],
            angle,
            exchanged,
        })
    }

    /// The centre, which is also the anchor.
    pub fn center(&self) -> Point2<f64> {
        self.center.into()
    }

    /// The semi-axis at time 1 that points along [`angle`](Self::angle).
    pub fn rx(&self) -> f64 {
        self.radii[usize::from(self.exchanged)]
    }

    /// The other semi-axis at time 1.
    pub fn ry(&self) -> f64 {
        self.radii[usize::from(!self.exchanged)]
    }

    /// The angle in degrees, counter-clockwise.
    pub fn angle(&self) -> f64 {
        self.angle
    }

    /// `vector` in the frame of this ellipse's axes.
    #[inline]
    fn in_frame(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let [cos, sin] = self.direction;
        [x * cos + y * sin, y * cos - x * sin]
    }

    /// The pair in the frame of the ellipse with an axis nearer to the line through the centres: a
    /// small angle between the two would be lost in a turn to the other frame and back.
    ///
    /// Equal outlines need no order. Exchanging them only negates the offset, which gets squared.
    #[inline]
    fn pair(&self, other: &Self) -> Pair {
        let offset = [0, 1].map(|axis| other.center[axis] - self.center[axis]);
        let key = |ellipse: &Self| {
            let [x, y] = ellipse.in_frame(offset);
            (x.abs().min(y.abs()), ellipse.radii, ellipse.direction)
        };
        let (first, second) = if key(self) <= key(other) {
            (self, other)
        } else {
            (other, self)
        };
        Pair {
            first: first.radii,
            second: second.radii,
            turn: first.in_frame(second.direction),
            offset: first.in_frame(offset),
        }
    }
}

impl Shape for Ellipse {
    type Bounds = Bounds<2>;

    const PARAMETERS: usize = 5;

    fn bounds(&self) -> Bounds<2> {
        let ([along, across], [cos, sin]) = (self.radii, self.direction);
        let radius = along.max(across);
        let half = |a: f64, b: f64| (a * a + b * b).sqrt() + TURN_ERROR * radius;
        let [x, y] = [
            half(along * cos, across * sin),
            half(along * sin, across * cos),
        ];
        Bounds::rect(self.center, [-x, -y], [x, y]).within_radius(radius)
    }

    fn touch_time(&self, other: &Self) -> f64 {
        self.pair(other).touch_time()
    }

    fn touch_time_floor(&self, other: &Self) -> f64 {
        self.pair(other).touch_time_floor()
    }
}
