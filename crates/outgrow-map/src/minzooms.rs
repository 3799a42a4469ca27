//! The result for a map.

use crate::anchor::Anchor;
use crate::groups::Group;

pub(crate) const NOBODY: u32 = u32::MAX;

/// The zoom from which each label is shown, and the label that hides it below that.
///
/// From its minzoom to the end of its range a label overlaps no other shown label of its group, at
/// every fractional zoom, unless both are kept or all are shown. Labels are numbered as they were
/// given, from 0.
///
/// ```
/// use outgrow_map::{Label, Layout};
///
/// let country = Label::text([7.42, 43.73], "MONACO").with_show_until(9.0);
/// let minzooms = Layout::new().place(&[country, Label::text([7.42, 43.73], "Monaco")])?.minzooms()?;
/// assert_eq!((minzooms.minzoom(1), minzooms.hidden_by(1)), (9.0, Some(0)));
/// # Ok::<(), outgrow_map::MapError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Minzooms {
    pub(crate) zooms: Vec<f64>,
    pub(crate) hiders: Vec<u32>,
    /// Empty for labels without choices.
    pub(crate) anchors: Vec<Anchor>,
    /// Empty where the columns above say all.
    pub(crate) details: Vec<Detail>,
}

/// Why a label is not shown just below its minzoom.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
#[non_exhaustive]
pub enum Delay {
    /// It is shown from zoom 0.
    #[default]
    None,
    /// It would overlap the label that hides it.
    Hidden,
    /// It would be too near the label that hides it, which has its [key](crate::Label::with_repeat).
    Repeat,
    /// Its range starts there, or is empty.
    Range,
    /// Its area or line is too small for it.
    Fit,
    /// It waits for the icon that it shares.
    Icon,
}

/// The result of a label that has more to it than a side.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Detail {
    pub(crate) delay: Delay,
    /// Of its text, and of its short text.
    pub(crate) positions: [u8; 2],
    pub(crate) text: Debut,
    pub(crate) short: Debut,
}

/// When a piece appears, if it does, and what hides it before.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Debut {
    pub(crate) minzoom: Option<f64>,
    pub(crate) hidden_by: Option<u32>,
}

impl Minzooms {
    /// The number of labels.
    pub fn len(&self) -> usize {
        self.zooms.len()
    }

    /// Whether there are no labels.
    pub fn is_empty(&self) -> bool {
        self.zooms.is_empty()
    }

    /// The zoom from which a label is shown. It is at least 0, never below the exact value and less
    /// than 10⁻¹² above it, or 10⁻¹⁰ on a map with names along lines. It is infinite for a label
    /// that is never shown, such as one that overlaps a more important one on the same point.
    ///
    /// # Panics
    ///
    /// If `index` is out of range.
    #[inline]
    pub fn minzoom(&self, index: usize) -> f64 {
        self.zooms[index]
    }

    /// The more important label that this one runs into below its minzoom; `None` if that is 0
    /// or the start of its range. It comes later in the order only if it is kept, or tied with this
    /// one under [`Ties::Fill`](crate::Ties::Fill).
    ///
    /// # Panics
    ///
    /// If `index` is out of range.
    #[inline]
    pub fn hidden_by(&self, index: usize) -> Option<usize> {
        (self.hiders[index] != NOBODY).then_some(self.hiders[index] as usize)
    }

    /// The anchor that a label's text takes; `None` if the labels had no
    /// [choices](crate::Labels::has_choices).
    ///
    /// # Panics
    ///
    /// If `index` is out of range.
    #[inline]
    pub fn anchor(&self, index: usize) -> Option<Anchor> {
        assert!(index < self.len(), "there is no label {index}");
        self.anchors.get(index).copied()
    }

    /// The zoom from which a label's text is shown. It is later than the [minzoom](Self::minzoom)
    /// only if its icon is [settled alone](crate::Icons), and infinite if it never is.
    ///
    /// # Panics
    ///
    /// If `index` is out of range.
    pub fn text_minzoom(&self, index: usize) -> f64 {
        let zoom = |detail: &Detail| detail.text.minzoom.unwrap_or(f64::INFINITY);
        self.details.get(index).map_or(self.zooms[index], zoom)
    }

    /// The zoom from which a label's short text stands in, unless that is no earlier than its text.
    pub fn short_minzoom(&self, index: usize) -> Option<f64> {
        self.details.get(index)?.short.minzoom
    }

    /// Why a label is not shown earlier.
    ///
    /// # Panics
    ///
    /// If `index` is out of range.
    pub fn delay(&self, index: usize) -> Delay {
        match (self.details.get(index), self.hidden_by(index)) {
            (Some(detail), _) => detail.delay,
            (None, Some(_)) => Delay::Hidden,
            (None, None) if self.zooms[index] > 0.0 => Delay::Range,
            (None, None) => Delay::None,
        }
    }

    /// The zoom from which anything of a label is shown, and what hides it before.
    pub(crate) fn debut(&self, index: usize) -> (f64, u32) {
        match self.details.get(index).map(|detail| detail.short) {
            Some(Debut {
                minzoom: Some(zoom),
                hidden_by,
            }) if zoom < self.zooms[index] => (zoom, hidden_by.unwrap_or(NOBODY)),
            _ => (self.zooms[index], self.hiders[index]),
        }
    }

    /// Every label's minzoom.
    pub fn as_slice(&self) -> &[f64] {
        &self.zooms
    }

    /// Counts the labels whose minzoom is infinite, in linear time.
    pub fn never_shown(&self) -> usize {
        self.zooms.iter().filter(|zoom| zoom.is_infinite()).count()
    }

    /// Takes over the `result` of one group, which is by place but names hiders by label.
    pub(crate) fn scatter(&mut self, group: Group<'_>, result: &Self) {
        fn spread<T: Copy>(all: &mut [T], own: &[T], group: Group<'_>) {
            for (place, &value) in own.iter().enumerate() {
                all[group.label(place)] = value;
            }
        }
        spread(&mut self.zooms, &result.zooms, group);
        spread(&mut self.hiders, &result.hiders, group);
        spread(&mut self.anchors, &result.anchors, group);
        spread(&mut self.details, &result.details, group);
    }
}
