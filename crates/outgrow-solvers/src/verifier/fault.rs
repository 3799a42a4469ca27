//! What can be wrong with a claim, and how to say it.

use std::fmt;

/// A claim that [`verify`](crate::verify) found to be false.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fault {
    pub(super) shape: usize,
    pub(super) other: Option<usize>,
    pub(super) kind: FaultKind,
}

/// The rule that a [`Fault`] breaks. "It" is [`Fault::shape`], and "the other" is [`Fault::other`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum FaultKind {
    /// Shapes and claims differ in number, and this is the first index that only one of them has.
    Unmatched,
    /// Its bounds are not valid, so no search for its neighbours could be trusted.
    InvalidBounds,
    /// It is said to vanish, but has no eliminator.
    MissingEliminator,
    /// Its eliminator is not the index of a shape.
    UnknownEliminator,
    /// Its eliminator, the other, is not more important than it is.
    LesserEliminator,
    /// It never touches its eliminator, the other, or not before the horizon.
    NoTouch,
    /// It touches its eliminator, the other, but not at the stated time.
    WrongTime {
        /// When the two do touch.
        touch_time: f64,
    },
    /// Its eliminator, the other, has vanished by the time they touch, or vanishes just then.
    VanishedEliminator,
    /// It outlasts its touch with the other, which is more important and alive then.
    Overlap {
        /// When the two touch.
        touch_time: f64,
    },
    /// The other touches it at the same time as its eliminator does, and is more important.
    WrongTieBreak,
    /// Its rank is not below the number of shapes.
    RankOutOfRange,
    /// It has the same rank as the other.
    RepeatedRank,
    /// It is ranked before the other, and belongs after it.
    OutOfOrder,
}

impl Fault {
    /// The index of the shape whose claim is false.
    pub fn shape(&self) -> usize {
        self.shape
    }

    /// The index of the second shape involved, if there is one.
    pub fn other(&self) -> Option<usize> {
        self.other
    }

    /// The rule that is broken.
    pub fn kind(&self) -> FaultKind {
        self.kind
    }

    /// One sentence on the fault, which calls the shape with index `i` by `name(i)`.
    pub fn describe<N: fmt::Display>(&self, name: impl Fn(usize) -> N) -> String {
        let shape = name(self.shape);
        let other = self
            .other
            .map(|other| name(other).to_string())
            .unwrap_or_default();
        match self.kind {
            FaultKind::Unmatched => format!("shapes and claims differ in number, from {shape} on"),
            FaultKind::InvalidBounds => format!("the bounds of {shape} are not valid"),
            FaultKind::MissingEliminator => format!("{shape} vanishes, but has no eliminator"),
            FaultKind::UnknownEliminator => format!("the eliminator of {shape} does not exist"),
            FaultKind::LesserEliminator => {
                format!("{shape} is eliminated by {other}, which does not outrank it")
            }
            FaultKind::NoTouch => {
                format!("{shape} is eliminated by {other}, which does not touch it")
            }
            FaultKind::WrongTime { touch_time } => {
                format!(
                    "{shape} touches its eliminator {other} at time {touch_time:?}, not when stated"
                )
            }
            FaultKind::VanishedEliminator => {
                format!("{shape} is eliminated by {other}, which has vanished when they touch")
            }
            FaultKind::Overlap { touch_time } => {
                format!(
                    "{shape} touches the more important {other} at time {touch_time:?}, and both live on"
                )
            }
            FaultKind::WrongTieBreak => {
                format!(
                    "{shape} should be eliminated by {other}, which touches it at the same time as the stated eliminator and is more important"
                )
            }
            FaultKind::RankOutOfRange => format!("the rank of {shape} is out of range"),
            FaultKind::RepeatedRank => format!("{shape} has the same rank as {other}"),
            FaultKind::OutOfOrder => {
                format!("{shape} is ranked before {other}, but comes after it")
            }
        }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.describe(|i| format!("shape {i}")))
    }
}

impl std::error::Error for Fault {}
