//! Sets of whole zooms. MapLibre evaluates filters and layout once for each.

use std::ops::{BitAnd, BitOr, Not, Range};

/// A set of the whole zooms from 0 to [`Zooms::LAST`], which stands for all deeper ones too.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Zooms(u32);

impl Zooms {
    pub(crate) const LAST: u8 = 24;
    pub(crate) const NONE: Self = Self(0);
    pub(crate) const ALL: Self = Self((2 << Self::LAST) - 1);

    pub(crate) fn only(zoom: u8) -> Self {
        Self(1 << zoom.min(Self::LAST))
    }

    pub(crate) fn onward(zoom: u8) -> Self {
        Self::ALL & Self(u32::MAX.checked_shl(zoom.into()).unwrap_or(0))
    }

    /// The whole zooms whose spans meet `range`.
    pub(crate) fn meeting(range: &Range<f64>) -> Self {
        Self::onward(range.start as u8) & !Self::onward(range.end.ceil() as u8)
    }

    pub(crate) fn is_empty(self) -> bool {
        self == Self::NONE
    }

    pub(crate) fn contains(self, zoom: u8) -> bool {
        !(self & Self::only(zoom)).is_empty()
    }

    pub(crate) fn first(self) -> Option<u8> {
        (!self.is_empty()).then(|| self.0.trailing_zeros() as u8)
    }

    /// The zoom before each of these.
    pub(crate) fn lowered(self) -> Self {
        Self(self.0 >> 1)
    }

    /// The zooms from the first to the last, with any gaps filled.
    pub(crate) fn hull(self) -> Self {
        let end = u32::BITS - self.0.leading_zeros();
        Self::onward(self.0.trailing_zeros() as u8) & !Self::onward(end as u8)
    }

    /// The fractional zooms from the first whole one to the end of the last.
    pub(crate) fn span(self) -> Range<f64> {
        let end = match self.contains(Self::LAST) {
            true => f64::INFINITY,
            false => f64::from(u32::BITS - self.0.leading_zeros()),
        };
        f64::from(self.0.trailing_zeros())..end
    }

    /// The runs of consecutive zooms in ascending order, each with its first. One starts anew at each
    /// of `cuts`.
    pub(crate) fn runs(mut self, cuts: Self) -> impl Iterator<Item = (u8, Self)> {
        std::iter::from_fn(move || {
            let first = self.first()?;
            let end = ((!self | cuts) & Self::onward(first + 1)).first();
            let rest = end.map_or(Self::NONE, Self::onward);
            let run = self & !rest;
            self = self & rest;
            Some((first, run))
        })
    }
}

impl BitAnd for Zooms {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Zooms {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl Not for Zooms {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ Self::ALL.0)
    }
}

impl FromIterator<Self> for Zooms {
    fn from_iter<I: IntoIterator<Item = Self>>(sets: I) -> Self {
        sets.into_iter().fold(Self::NONE, Self::bitor)
    }
}

#[cfg(test)]
mod tests {
    use super::Zooms;

    #[test]
    fn runs_end_at_gaps_and_at_cuts() {
        let zooms = Zooms::meeting(&(2.5..4.0)) | Zooms::onward(7);
        let spans = zooms.runs(Zooms::only(9)).map(|(_, run)| run.span());
        assert!(spans.eq([2.0..4.0, 7.0..9.0, 9.0..f64::INFINITY]));
        assert_eq!(zooms.hull(), Zooms::onward(2));
        assert_eq!(Zooms::NONE.hull(), Zooms::NONE);
    }
}
