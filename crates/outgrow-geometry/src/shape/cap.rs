//! Disks on the unit sphere. Two touch at their great-circle distance over the sum of their rates.
//!
//! A chord is shorter than its arc, so a cap is bounded by the ball in space with the same rate.

use nalgebra::Point;

use crate::error::{MAX_MAGNITUDE, MIN_MAGNITUDE, ShapeError, check_positive, check_range};
use crate::{Bounds, Shape};

/// A growing disk on the unit sphere.
///
/// Its touch time is defined as the `f64` that [`touch_time`](Shape::touch_time) returns, in O(1)
/// time and with the same bits on every platform. Distances are good to about 1e-15 radians.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cap {
    center: [f64; 3],
    rate: f64,
    lon: f64,
    lat: f64,
}

impl Cap {
    /// A cap at `lon` and `lat` in degrees, whose radius at time `t` is `rate · t` radians.
    ///
    /// # Errors
    ///
    /// If `lat` is beyond ±90, `rate` is not positive, or a number is not finite or out of range.
    pub fn new(lon: f64, lat: f64, rate: f64) -> Result<Self, ShapeError> {
        check_range("lon", lon, 0.0, MAX_MAGNITUDE)?;
        check_range("lat", lat, 0.0, 90.0)?;
        check_positive("rate", rate)?;
        let ((sin_lon, cos_lon), (sin_lat, cos_lat)) = (sin_cos_degrees(lon), sin_cos_degrees(lat));
        // Smaller components could underflow when their differences are squared.
        let flush = |value: f64| {
            if value.abs() < MIN_MAGNITUDE {
                0.0
            } else {
                value
            }
        };
        let center = [cos_lat * cos_lon, cos_lat * sin_lon, sin_lat].map(flush);
        Ok(Self {
            center,
            rate,
            lon,
            lat,
        })
    }

    /// The longitude in degrees, as given.
    pub fn lon(&self) -> f64 {
        self.lon
    }

    /// The latitude in degrees.
    pub fn lat(&self) -> f64 {
        self.lat
    }

    /// The centre as a point of the unit sphere, with the north pole on the z axis.
    #[inline]
    pub fn center(&self) -> Point<f64, 3> {
        self.center.into()
    }

    /// The radius at time 1, in radians.
    #[inline]
    pub fn rate(&self) -> f64 {
        self.rate
    }

    /// The length of the chord to `other`, or to its antipode if `side` is -1.
    #[inline]
    fn chord(&self, other: &Self, side: f64) -> f64 {
        let [x, y, z] = [0, 1, 2].map(|axis| self.center[axis] - side * other.center[axis]);
        (x * x + y * y + z * z).sqrt()
    }
}

impl Shape for Cap {
    type Bounds = Bounds<3>;

    const PARAMETERS: usize = 3;

    #[inline]
    fn bounds(&self) -> Bounds<3> {
        Bounds::ball(self.center, self.rate)
    }

    #[inline]
    fn touch_time(&self, other: &Self) -> f64 {
        // The arcsine loses accuracy near 1, so distant caps are measured from the antipode.
        let arc = |chord: f64| 2.0 * libm::asin(chord / 2.0);
        let chord = self.chord(other, 1.0);
        let distance = if chord < 1.5 {
            arc(chord)
        } else {
            std::f64::consts::PI - arc(self.chord(other, -1.0))
        };
        distance / (self.rate + other.rate)
    }
}

/// Sine and cosine with the angle reduced in degrees, where that is exact. So the poles and the
/// longitudes 180 and -180 coincide as they should.
pub(super) fn sin_cos_degrees(degrees: f64) -> (f64, f64) {
    let turn = degrees % 360.0;
    let mut quadrant = (turn / 90.0).round();
    // An angle midway between two quadrants must fall the same way however it is written.
    if turn - 90.0 * quadrant == -45.0 {
        quadrant -= 1.0;
    }
    let (sin, cos) = libm::sincos((turn - 90.0 * quadrant).to_radians());
    match quadrant as i32 & 3 {
        0 => (sin, cos),
        1 => (cos, -sin),
        2 => (-sin, -cos),
        _ => (-cos, sin),
    }
}
