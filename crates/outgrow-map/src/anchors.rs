//! A list of anchors in one word.

use std::fmt;
use std::num::NonZeroU64;
use std::str::FromStr;

use crate::anchor::Anchor;
use crate::error::UnknownName;

/// The positions that a label chooses among, in order of preference: at least one, and none twice.
///
/// ```
/// use outgrow_map::{Anchor, Anchors};
///
/// let sides: Anchors = "left, right".parse()?;
/// assert!(sides.iter().eq([Anchor::Left, Anchor::Right]));
/// assert_eq!("auto".parse(), Ok(Anchors::AUTO));
/// # Ok::<(), outgrow_map::UnknownName>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(into = "String", try_from = "String")
)]
pub struct Anchors(
    /// Four bits an anchor, the first lowest: one more than its place in [`Anchor::ALL`].
    NonZeroU64,
);

impl Anchors {
    /// `left`, `right`, `bottom`, `top`, `bottom-left`, `top-left`, `bottom-right`, `top-right`: the
    /// text stands right of its point if it can, else left, above, below, or on a diagonal.
    pub const AUTO: Self = Self::only(Anchor::Left)
        .then(Anchor::Right)
        .then(Anchor::Bottom)
        .then(Anchor::Top)
        .then(Anchor::BottomLeft)
        .then(Anchor::TopLeft)
        .then(Anchor::BottomRight)
        .then(Anchor::TopRight);

    /// The `anchors` without repeats, or `None` if there are none.
    pub fn new(anchors: impl IntoIterator<Item = Anchor>) -> Option<Self> {
        let mut anchors = anchors.into_iter();
        let first = Self::only(anchors.next()?);
        Some(anchors.fold(first, Self::including))
    }

    /// The number of anchors.
    #[inline]
    #[expect(clippy::len_without_is_empty, reason = "the list is never empty")]
    pub const fn len(self) -> usize {
        self.0.ilog2() as usize / 4 + 1
    }

    /// The most preferred.
    #[inline]
    pub fn first(self) -> Anchor {
        self.at(0)
    }

    /// The anchors, the most preferred first.
    pub fn iter(self) -> impl ExactSizeIterator<Item = Anchor> + Clone {
        (0..self.len()).map(move |place| self.at(place))
    }

    /// Whether `anchor` is among them.
    pub fn contains(self, anchor: Anchor) -> bool {
        self.iter().any(|own| own == anchor)
    }

    #[inline]
    pub(crate) fn at(self, place: usize) -> Anchor {
        Anchor::ALL[(self.0.get() >> (4 * place) & 15) as usize - 1]
    }

    #[inline]
    const fn only(anchor: Anchor) -> Self {
        Self(NonZeroU64::MIN.saturating_add(anchor as u64))
    }

    /// These, and then those of `others` that are new.
    pub(crate) fn followed_by(self, others: Self) -> Self {
        others.iter().fold(self, Self::including)
    }

    fn including(self, anchor: Anchor) -> Self {
        if self.contains(anchor) {
            self
        } else {
            self.then(anchor)
        }
    }

    const fn then(self, anchor: Anchor) -> Self {
        Self(
            self.0
                .saturating_add((anchor as u64 + 1) << (4 * self.len())),
        )
    }
}

impl Default for Anchors {
    fn default() -> Self {
        Anchor::default().into()
    }
}

impl From<Anchor> for Anchors {
    #[inline]
    fn from(anchor: Anchor) -> Self {
        Self::only(anchor)
    }
}

impl FromStr for Anchors {
    type Err = UnknownName;

    /// Reads `auto`, or names between commas.
    fn from_str(list: &str) -> Result<Self, UnknownName> {
        if list.trim() == "auto" {
            return Ok(Self::AUTO);
        }
        let mut names = list.split(',').map(|name| name.trim().parse());
        let first = Self::only(names.next().unwrap_or_else(|| list.parse())?);
        names.try_fold(first, |list, anchor| Ok(list.including(anchor?)))
    }
}

impl TryFrom<String> for Anchors {
    type Error = UnknownName;

    fn try_from(list: String) -> Result<Self, UnknownName> {
        list.parse()
    }
}

impl From<Anchors> for String {
    fn from(anchors: Anchors) -> Self {
        anchors.to_string()
    }
}

impl fmt::Display for Anchors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if *self == Self::AUTO {
            return f.pad("auto");
        }
        f.pad(&self.iter().map(Anchor::name).collect::<Vec<_>>().join(","))
    }
}

impl fmt::Debug for Anchors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}
