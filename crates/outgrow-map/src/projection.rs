//! The ways to lay points on the screen, and the points that each accepts.

use std::fmt;
use std::str::FromStr;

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
    /// tile at zoom 0, unless the layout has an [extent](crate::Layout::with_extent) or a size.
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

    #[inline]
    pub(crate) fn check(self, [x, y]: [f64; 2]) -> Result<(), LabelError> {
        match self {
            _ if !x.is_finite() => Err(LabelError::X(x)),
            Self::Mercator if !(-90.0..=90.0).contains(&y) => Err(LabelError::Latitude(y)),
            Self::Plane if !y.is_finite() => Err(LabelError::Y(y)),
            _ => Ok(()),
        }
    }

    #[inline]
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
