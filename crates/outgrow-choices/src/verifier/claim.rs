//! What is claimed about a figure, and what can be wrong with it.

use std::ops::RangeInclusive;

use crate::contact::slant::Slant;
use crate::fate::Fate;
use crate::moment::Moment;
use crate::part::Kind;

/// A fate as someone states it.
#[derive(Clone, Debug, PartialEq)]
pub struct Claim {
    /// `None` if the figure is said never to exist.
    pub(crate) end: Option<RangeInclusive<f64>>,
    pub(crate) eliminator: Option<usize>,
    pub(crate) alternative: usize,
}

impl Claim {
    /// The figure takes `alternative` and ends within `end`, which is `None` if it never exists. The
    /// eliminator fixes the exact time, so a wide range weakens no decision between figures.
    ///
    /// A claim with neither an end nor an eliminator says only that the figure never exists.
    pub fn new(
        end: Option<RangeInclusive<f64>>,
        eliminator: Option<usize>,
        alternative: usize,
    ) -> Self {
        Self {
            end,
            eliminator,
            alternative,
        }
    }

    /// Whether the figure is said to end at `time`, as far as rounding can tell.
    pub(crate) fn allows(&self, time: &Moment, kind: Kind) -> bool {
        // Equal times round differently when they come from different parts.
        let error = match kind {
            Kind::Boxes => Slant::TIME_ERROR,
            _ => 4.0 * f64::EPSILON,
        };
        let (value, rounding) = (time.value(), 1.0 + 2.0 * error);
        (self.end.as_ref())
            .is_some_and(|end| *end.start() <= value * rounding && value <= end.end() * rounding)
    }
}

impl From<&Fate> for Claim {
    fn from(fate: &Fate) -> Self {
        let end = fate.lives.then_some(fate.time()..=fate.time());
        Self::new(end, fate.eliminator(), fate.alternative())
    }
}

/// A claim that does not follow from the claims about more important figures.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fault {
    /// The figure whose claim is wrong.
    pub figure: usize,
    /// How it is wrong.
    pub kind: FaultKind,
    /// The fate that follows. For [`FaultKind::OutOfTurn`], the one at the turn that it missed.
    pub expected: Fate,
}

/// The first thing that is wrong with a claim.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FaultKind {
    /// Another alternative lasts longer, or as long and is preferred.
    Alternative,
    /// The figure ends at another time.
    Time,
    /// Something else ends it.
    Eliminator,
    /// It should have been settled before another figure of its tier.
    OutOfTurn {
        /// That figure.
        before: usize,
    },
}
