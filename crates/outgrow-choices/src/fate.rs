//! What becomes of one figure.

use crate::contact::slant::Slant;
use crate::moment::Moment;

pub(crate) const NOBODY: u32 = u32::MAX;

/// The alternative that a figure takes, when it ends, and why.
#[derive(Clone, Debug, PartialEq)]
pub struct Fate {
    pub(crate) end: Moment,
    pub(crate) eliminator: u32,
    pub(crate) alternative: u8,
    pub(crate) is_by_key: bool,
    pub(crate) lives: bool,
}

impl Fate {
    /// A bound on the relative error of a [`time`](Self::time) that a turned box sets.
    pub const TURNED_TIME_ERROR: f64 = Slant::TIME_ERROR;

    /// The fate of a figure that nothing eliminates.
    #[inline]
    pub(crate) fn natural(death: Moment, alternative: usize) -> Self {
        Self {
            end: death,
            eliminator: NOBODY,
            alternative: alternative as u8,
            is_by_key: false,
            lives: true,
        }
    }

    /// The time at which the figure ends, or would end if it lived. It may be infinite.
    ///
    /// Its relative error is at most four epsilons, unless a [turned box](Self::TURNED_TIME_ERROR) sets it.
    #[inline]
    pub fn time(&self) -> f64 {
        self.end.value()
    }

    /// The figure that ends this one; `None` if it lasts until its own death.
    #[inline]
    pub fn eliminator(&self) -> Option<usize> {
        (self.eliminator != NOBODY).then_some(self.eliminator as usize)
    }

    /// Whether only parts with a key meet the eliminator at that time.
    #[inline]
    pub fn is_by_key(&self) -> bool {
        self.is_by_key
    }

    /// The alternative taken, from 0. It is 0 for a figure that has none.
    #[inline]
    pub fn alternative(&self) -> usize {
        self.alternative.into()
    }

    /// Whether the figure exists for some time: it ends after its birth, and no sooner than it
    /// [must](crate::Role::must_reach).
    #[inline]
    pub fn lives(&self) -> bool {
        self.lives
    }
}
