//! When an icon is shown.

/// How an icon and its text depend on each other.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Icons {
    /// They are shown and hidden as one.
    #[default]
    Together,
    /// The icon is settled alone. Its text follows when there is room, and no earlier.
    First,
    /// The icon is shown throughout its range, even over other icons, and every text avoids it.
    Always,
}

impl Icons {
    /// Every rule.
    pub const ALL: &[Self] = &[Self::Together, Self::First, Self::Always];

    /// `together`, `first` or `always`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Together => "together",
            Self::First => "first",
            Self::Always => "always",
        }
    }
}
