//! What verifying finds, in the words of maps.

use std::fmt;

use outgrow_solvers::FaultKind;

use crate::measured::PieceKind;
use crate::showing::Position;

/// A minzoom, hiding label or position that [`Labels::verify`](crate::Labels::verify) found to be wrong.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LabelFault {
    pub(crate) label: usize,
    pub(crate) piece: PieceKind,
    pub(crate) other: Option<usize>,
    pub(crate) flaw: Flaw,
    pub(crate) stated: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Flaw {
    /// From the verifier of labels without choices, with the time of zoom 0.
    Plain(FaultKind, f64),
    /// The label should have this minzoom, with the other label as its hider.
    Minzoom(f64),
    /// It should have this position.
    Position(Position),
    /// It should be hidden by the other label, or by none.
    Hider,
    /// It would have had this minzoom when the other label, of its priority, was taken.
    Turn(f64),
}

impl LabelFault {
    /// The index of the label whose values are wrong.
    pub fn label(&self) -> usize {
        self.label
    }

    /// The index of the second label involved, if there is one.
    pub fn other(&self) -> Option<usize> {
        self.other
    }

    /// One sentence on the fault, which calls the label with index `i` by `name(i)`.
    pub fn describe<N: fmt::Display>(&self, name: impl Fn(usize) -> N) -> String {
        let other = self.other.map(|other| name(other).to_string());
        let other = other.as_deref().unwrap_or("a label that does not exist");
        let (label, stated) = (name(self.label), self.stated);
        let label = match self.piece {
            PieceKind::Text => format!("{label}, for its text,"),
            PieceKind::Short => format!("{label}, for its short text,"),
            _ => label.to_string(),
        };
        let (kind, horizon) = match (self.flaw, self.other) {
            _ if stated < 0.0 || stated.is_nan() => {
                return format!("{label} has the impossible minzoom {stated}");
            }
            (Flaw::Plain(kind, horizon), _) => (kind, horizon),
            (Flaw::Minzoom(zoom), None) => {
                return format!(
                    "{label} has minzoom {stated}, but its range and its neighbours give {zoom}"
                );
            }
            (Flaw::Minzoom(f64::INFINITY), Some(_)) => {
                return format!(
                    "{label} has minzoom {stated}, but overlaps {other} to the end of its range"
                );
            }
            (Flaw::Minzoom(zoom), Some(_)) => {
                return format!(
                    "{label} has minzoom {stated}, but comes clear of {other} at zoom {zoom}"
                );
            }
            (
                Flaw::Position(Position {
                    site: site @ 1.., ..
                }),
                _,
            ) => {
                return format!(
                    "{label} should stand at its site {site}, the first that gives its minzoom"
                );
            }
            (Flaw::Position(Position { anchor, .. }), _) => {
                return format!(
                    "{label} should have the anchor {anchor}, the first that gives its minzoom"
                );
            }
            (Flaw::Hider, None) => {
                return format!(
                    "{label} is shown from the start of its range, so no label hides it"
                );
            }
            (Flaw::Hider, Some(_)) => (FaultKind::WrongTieBreak, 1.0),
            (Flaw::Turn(zoom), _) => {
                return format!(
                    "{label} should be settled before {other}, which has its priority, and have minzoom {zoom}"
                );
            }
        };
        let zoom = |time: f64| libm::log2(horizon / time);
        let hidden_by = |flaw: &str| format!("{label} is hidden by {other}{flaw}");
        match kind {
            FaultKind::MissingEliminator => {
                format!("{label} has minzoom {stated}, but no label hides it")
            }
            FaultKind::UnknownEliminator if self.other.is_none() => hidden_by(""),
            FaultKind::UnknownEliminator => hidden_by(", which is in another group"),
            FaultKind::LesserEliminator => hidden_by(", which does not outrank it"),
            FaultKind::NoTouch => hidden_by(", which it overlaps at no zoom from 0 up"),
            FaultKind::VanishedEliminator => hidden_by(", which is not shown when they meet"),
            FaultKind::WrongTime { touch_time } => {
                format!(
                    "{label} has minzoom {stated}, but comes clear of {other} at zoom {}",
                    zoom(touch_time)
                )
            }
            FaultKind::Overlap { touch_time } => {
                format!(
                    "{label} has minzoom {stated}, but overlaps {other} below zoom {}",
                    zoom(touch_time)
                )
            }
            FaultKind::WrongTieBreak => {
                format!(
                    "{label} should be hidden by {other}, the most important label that it meets at its minzoom"
                )
            }
            kind => format!("{label} breaks the rule {kind:?}"),
        }
    }
}

impl fmt::Display for LabelFault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.describe(|index| format!("label {index}")))
    }
}

impl std::error::Error for LabelFault {}
