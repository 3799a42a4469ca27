//! What becomes of one figure.

pub(crate) const NOBODY: u32 = u32::MAX;

/// The alternative that a figure takes, when it ends, and why.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fate {
    pub(crate) time: f64,
    pub(crate) eliminator: u32,
    pub(crate) alternative: u8,
    /// The figure's part and the eliminator's that meet, from which the exact time follows.
    pub(crate) parts: [u8; 2],
    pub(crate) lives: bool,
}

impl Fate {
    /// No fate is better.
    pub(crate) const ENDLESS: Self = Self {
        time: f64::INFINITY,
        eliminator: NOBODY,
        alternative: 0,
        parts: [0; 2],
        lives: true,
    };

    /// The time at which the figure ends, within four epsilons. It may be infinite.
    #[inline]
    pub fn time(&self) -> f64 {
        self.time
    }

    /// The figure that ends this one; `None` if it lasts until its own death.
    #[inline]
    pub fn eliminator(&self) -> Option<usize> {
        (self.eliminator != NOBODY).then_some(self.eliminator as usize)
    }

    /// The alternative taken, from 0. It is 0 for a figure that has none.
    #[inline]
    pub fn alternative(&self) -> usize {
        self.alternative.into()
    }

    /// Whether the figure ends after its birth, and so exists for some time.
    #[inline]
    pub fn lives(&self) -> bool {
        self.lives
    }
}
