//! The nine places of a box on its point, with MapLibre's names.

use std::fmt;
use std::str::FromStr;

use crate::error::UnknownName;

/// The part of a label that sits on its point, as in MapLibre's `text-anchor`: with
/// [`Bottom`](Self::Bottom) the label stands above the point.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
pub enum Anchor {
    /// The centre.
    #[default]
    Center,
    /// The middle of the left side.
    Left,
    /// The middle of the right side.
    Right,
    /// The middle of the top side.
    Top,
    /// The middle of the bottom side.
    Bottom,
    /// The top left corner.
    TopLeft,
    /// The top right corner.
    TopRight,
    /// The bottom left corner.
    BottomLeft,
    /// The bottom right corner.
    BottomRight,
}

impl Anchor {
    /// Every anchor.
    pub const ALL: &[Self] = &[
        Self::Center,
        Self::Left,
        Self::Right,
        Self::Top,
        Self::Bottom,
        Self::TopLeft,
        Self::TopRight,
        Self::BottomLeft,
        Self::BottomRight,
    ];

    /// MapLibre's name for the anchor, such as `top-left`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Center => "center",
            Self::Left => "left",
            Self::Right => "right",
            Self::Top => "top",
            Self::Bottom => "bottom",
            Self::TopLeft => "top-left",
            Self::TopRight => "top-right",
            Self::BottomLeft => "bottom-left",
            Self::BottomRight => "bottom-right",
        }
    }

    /// The shares of a box's width and height that lie left of the anchor and below it.
    #[inline]
    pub fn shares(self) -> [f64; 2] {
        match self {
            Self::Center => [0.5, 0.5],
            Self::Left => [0.0, 0.5],
            Self::Right => [1.0, 0.5],
            Self::Top => [0.5, 1.0],
            Self::Bottom => [0.5, 0.0],
            Self::TopLeft => [0.0, 1.0],
            Self::TopRight => [1.0, 1.0],
            Self::BottomLeft => [0.0, 0.0],
            Self::BottomRight => [1.0, 0.0],
        }
    }

    /// Moves `offset`, right and up, away from the point by `clearance` on each axis that the anchor
    /// names.
    #[inline]
    pub(crate) fn set_off(self, offset: [f64; 2], clearance: [f64; 2]) -> [f64; 2] {
        let shares = self.shares();
        [0, 1].map(|axis| offset[axis] + (1.0 - 2.0 * shares[axis]) * clearance[axis])
    }
}

impl FromStr for Anchor {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        UnknownName::look_up(name, Self::ALL, Self::name)
    }
}

impl fmt::Display for Anchor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
