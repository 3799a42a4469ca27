//! How the labels of a layer take part in MapLibre's collision test, at one whole zoom.

/// What a text or an icon may do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Conduct {
    /// It is placed whatever it overlaps.
    pub(crate) overlaps: bool,
    /// It may overlap others that say the same.
    pub(crate) cooperates: bool,
    /// Later labels may overlap it.
    pub(crate) is_ignored: bool,
    /// The label is shown without it where it has no room.
    pub(crate) is_optional: bool,
}

impl Conduct {
    /// Whether it has no part in any collision.
    pub(crate) fn is_absent(self) -> bool {
        self.overlaps && self.is_ignored
    }

    /// Whether it hides every later label that overlaps it.
    pub(crate) fn blocks(self) -> bool {
        !self.is_ignored && !self.cooperates
    }

    /// Whether the whole label is hidden where this piece is blocked.
    pub(crate) fn gives_way(self) -> bool {
        !self.overlaps && !self.cooperates
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Rules {
    pub(crate) text: Conduct,
    pub(crate) icon: Conduct,
}
