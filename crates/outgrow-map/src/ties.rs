//! The order among labels of equal priority.

use std::fmt;
use std::str::FromStr;

use crate::error::UnknownName;

/// The order among labels of [equal priority](crate::Label::with_tie).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
#[non_exhaustive]
pub enum Ties {
    /// The order in which they are given.
    #[default]
    Row,
    /// Next comes whichever gets the lowest minzoom against those settled so far, the earlier one on
    /// a tie. That shows more labels.
    Fill,
}

impl Ties {
    /// Every order.
    pub const ALL: &[Self] = &[Self::Row, Self::Fill];

    /// `row` or `fill`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Row => "row",
            Self::Fill => "fill",
        }
    }
}

impl FromStr for Ties {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        UnknownName::look_up(name, Self::ALL, Self::name)
    }
}

impl fmt::Display for Ties {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
