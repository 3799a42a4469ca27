//! The result for a map.

use crate::anchor::Anchor;
use crate::groups::Member;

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
    /// than 10⁻¹² above it. It is infinite for a label that is never shown, such as one that overlaps a
    /// more important one on the same point.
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

    /// The position that a label takes; `None` if the labels had no [choices](crate::Labels::has_choices),
    /// so that all have the layout's anchor.
    ///
    /// # Panics
    ///
    /// If `index` is out of range.
    #[inline]
    pub fn anchor(&self, index: usize) -> Option<Anchor> {
        assert!(index < self.len(), "there is no label {index}");
        self.anchors.get(index).copied()
    }

    /// Every label's minzoom.
    pub fn as_slice(&self) -> &[f64] {
        &self.zooms
    }

    /// Counts the labels whose minzoom is infinite, in linear time.
    pub fn never_shown(&self) -> usize {
        self.zooms.iter().filter(|zoom| zoom.is_infinite()).count()
    }

    /// Takes over the `result` of one group.
    pub(crate) fn scatter(&mut self, group: &[Member], result: &Self) {
        for (at, member) in group.iter().enumerate() {
            self.zooms[member.label()] = result.minzoom(at);
            self.hiders[member.label()] = result
                .hidden_by(at)
                .map_or(NOBODY, |hider| group[hider].label() as u32);
            if let Some(anchor) = result.anchor(at) {
                self.anchors[member.label()] = anchor;
            }
        }
    }
}
