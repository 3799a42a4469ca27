//! From users' coordinates to the ground that labels stand on.
//!
//! Ground coordinates keep users' numbers wherever they can, because any scaling would round and so
//! break or make ties: x is the longitude itself, and the plane is left as it is. y points up. The
//! size of the world enters only when a time becomes a zoom.

use std::fmt;
use std::str::FromStr;

use outgrow_geometry::{MAX_MAGNITUDE, MIN_MAGNITUDE};

use crate::error::{LabelError, UnknownName};

/// How the points of labels are laid on the screen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
#[non_exhaustive]
pub enum Projection {
    /// Web Mercator, from longitude and latitude in degrees. It wraps at ±180°, so longitude 190
    /// means −170. Latitudes beyond [`MAX_LATITUDE`](Self::MAX_LATITUDE) are clamped.
    #[default]
    Mercator,
    /// A scatter plot, with x to the right and y up. The bounding square of the points fills one
    /// tile at zoom 0.
    Plane,
}

impl Projection {
    /// Every projection.
    pub const ALL: &[Self] = &[Self::Mercator, Self::Plane];

    /// The latitude in degrees at which Web Mercator's square world ends.
    pub const MAX_LATITUDE: f64 = 85.051_128_779_806_6;

    /// `mercator` or `plane`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Mercator => "mercator",
            Self::Plane => "plane",
        }
    }

    pub(crate) fn check(self, [x, y]: [f64; 2]) -> Result<(), LabelError> {
        match self {
            _ if !x.is_finite() => Err(LabelError::X(x)),
            Self::Mercator if !(-90.0..=90.0).contains(&y) => Err(LabelError::Latitude(y)),
            Self::Plane if !y.is_finite() => Err(LabelError::Y(y)),
            _ => Ok(()),
        }
    }

    pub(crate) fn clamps(self, [_, y]: [f64; 2]) -> bool {
        self == Self::Mercator && y.abs() > Self::MAX_LATITUDE
    }
}

impl FromStr for Projection {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        UnknownName::look_up(name, Self::ALL, Self::name)
    }
}

impl fmt::Display for Projection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A projection fitted to the data: the square of ground that one tile shows at zoom 0.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ground {
    projection: Projection,
    /// Plane coordinates are multiplied by 2 to this power, which is exact, to bring them into range.
    exponent: i32,
    top_left: [f64; 2],
    side: f64,
}

impl Ground {
    /// Only the plane reads `positions`, and passes over those that are not finite.
    pub(crate) fn fit(projection: Projection, positions: impl Iterator<Item = [f64; 2]>) -> Self {
        let mut ground = Self {
            projection,
            exponent: 0,
            top_left: [-180.0, 180.0],
            side: 360.0,
        };
        if projection == Projection::Mercator {
            return ground;
        }
        let (min, max) = positions
            .filter(|&position| projection.check(position).is_ok())
            .map(|position| (position, position))
            .reduce(|(min, max), ([x, y], _)| {
                (
                    [min[0].min(x), min[1].min(y)],
                    [max[0].max(x), max[1].max(y)],
                )
            })
            .unwrap_or_default();
        let largest = min
            .iter()
            .chain(&max)
            .fold(0.0, |largest, value| value.abs().max(largest));
        if !(1e-30..=MAX_MAGNITUDE).contains(&largest) {
            ground.exponent = -libm::frexp(largest).1;
        }
        let ([left, bottom], [right, top]) = (ground.project(min), ground.project(max));
        let (width, height) = (right - left, top - bottom);
        ground.side = if min == max {
            1.0
        } else {
            width.max(height).max(MIN_MAGNITUDE)
        };
        ground.top_left = [
            left - (ground.side - width) / 2.0,
            top + (ground.side - height) / 2.0,
        ];
        ground
    }

    pub(crate) fn project(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        match self.projection {
            Projection::Mercator => [wrap_longitude(x), mercator_y(y)],
            Projection::Plane => [x, y].map(|value| libm::scalbn(value, self.exponent)),
        }
        .map(flush)
    }

    /// The distance in x after which the ground repeats.
    pub(crate) fn period(&self) -> Option<f64> {
        (self.projection == Projection::Mercator).then_some(self.side)
    }

    pub(crate) fn side(&self) -> f64 {
        self.side
    }

    /// The user's coordinates of a point that is given as shares of the side.
    pub(crate) fn unproject(&self, [right, down]: [f64; 2]) -> [f64; 2] {
        let (x, y) = (
            self.top_left[0] + right * self.side,
            self.top_left[1] - down * self.side,
        );
        match self.projection {
            Projection::Mercator => [x, libm::atan(libm::sinh(y.to_radians())).to_degrees()],
            Projection::Plane => [x, y].map(|value| libm::scalbn(value, -self.exponent)),
        }
    }

    /// A point of the ground as shares of the side, right and down from the top left corner.
    pub(crate) fn to_unit_square(self, [x, y]: [f64; 2]) -> [f64; 2] {
        [
            (x - self.top_left[0]) / self.side,
            (self.top_left[1] - y) / self.side,
        ]
    }
}

/// Rounds a value that is too small for the geometry to 0. It would take a zoom above 200 to show
/// the difference.
pub(crate) fn flush(value: f64) -> f64 {
    if value.abs() < MIN_MAGNITUDE {
        0.0
    } else {
        value
    }
}

/// The same meridian in [−180, 180). Neither the remainder nor the last step rounds.
fn wrap_longitude(longitude: f64) -> f64 {
    let turned = if longitude.abs() < 360.0 {
        longitude
    } else {
        longitude % 360.0
    };
    match turned {
        180.0.. => turned - 360.0,
        ..-180.0 => turned + 360.0,
        _ => turned,
    }
}

/// Mercator's ordinate in degrees of longitude, by `libm` so that every platform gets the same bits.
fn mercator_y(latitude: f64) -> f64 {
    let clamped = latitude.clamp(-Projection::MAX_LATITUDE, Projection::MAX_LATITUDE);
    libm::atanh(libm::sin(clamped.to_radians())).to_degrees()
}
