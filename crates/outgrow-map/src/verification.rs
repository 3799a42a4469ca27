//! Checks stated minzooms with the solvers' verifier, one group at a time.
//!
//! A zoom becomes a narrow range of times, and zoom 0 the horizon beyond which nothing is claimed.
//! The hiding label fixes the exact time, so the range weakens no decision between labels.

use std::fmt;

use outgrow_solvers::{Claim, FaultKind, verify_until};

use crate::footprint::Footprint;
use crate::groups::{Groups, Member, gather};
use crate::threads;
use crate::zoom::ZoomScale;

/// How far a stated minzoom may lie below the exact one: enough for a spreadsheet's 15 digits.
const BELOW: f64 = 1e-12;

/// How far it may lie above.
const ABOVE: f64 = 1e-9;

/// A label's minzoom and the label that hides it, by index.
type Stated<'a> = &'a (dyn Fn(usize) -> (f64, Option<usize>) + Sync);

/// A minzoom or hiding label that [`Labels::verify`](crate::Labels::verify) found to be wrong.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LabelFault {
    label: usize,
    other: Option<usize>,
    kind: FaultKind,
    stated: f64,
    /// The time of zoom 0.
    horizon: f64,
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
        let zoom = |time: f64| libm::log2(self.horizon / time);
        let hidden_by = |flaw: &str| format!("{label} is hidden by {other}{flaw}");
        match self.kind {
            _ if stated < 0.0 || stated.is_nan() => {
                format!("{label} has the impossible minzoom {stated}")
            }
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

pub(crate) fn verify<S: Footprint>(
    shapes: &[S],
    groups: Option<&Groups>,
    scale: ZoomScale,
    stated: Stated<'_>,
) -> Vec<LabelFault> {
    let audit = Audit {
        stated,
        horizon: scale.horizon(),
        count: shapes.len(),
    };
    let Some(groups) = groups else {
        return audit.faults(shapes, |label| label, Some);
    };
    let groups: Vec<&[Member]> = groups.iter().collect();
    let (faults, _) = threads::unzip(groups.len(), 1, |at| {
        let group = groups[at];
        let place_of = |label| {
            group
                .binary_search_by_key(&label, |member| member.label())
                .ok()
        };
        (
            audit.faults(
                &gather(shapes, group),
                |place| group[place].label(),
                place_of,
            ),
            (),
        )
    });
    let mut faults = faults.concat();
    faults.sort_unstable_by_key(|fault| fault.label);
    faults
}

struct Audit<'a> {
    stated: Stated<'a>,
    horizon: f64,
    count: usize,
}

impl Audit<'_> {
    /// The faults in one group. The two functions lead from places in `shapes` to labels and back.
    fn faults<S: Footprint>(
        &self,
        shapes: &[S],
        label_at: impl Fn(usize) -> usize,
        place_of: impl Fn(usize) -> Option<usize>,
    ) -> Vec<LabelFault> {
        let claim = |place| {
            let (zoom, hider) = (self.stated)(label_at(place));
            self.claim(
                zoom,
                hider.map(|hider| place_of(hider).unwrap_or(usize::MAX)),
            )
        };
        let claims: Vec<Claim> = (0..shapes.len()).map(claim).collect();
        let faults = verify_until(shapes, &claims, self.horizon)
            .into_iter()
            .map(|fault| {
                let label = label_at(fault.shape());
                let (stated, hider) = (self.stated)(label);
                let other = fault
                    .other()
                    .map(&label_at)
                    .or(hider.filter(|&hider| hider < self.count));
                LabelFault {
                    label,
                    other,
                    kind: fault.kind(),
                    stated,
                    horizon: self.horizon,
                }
            });
        faults.collect()
    }

    fn claim(&self, zoom: f64, hider: Option<usize>) -> Claim {
        let time = |zoom: f64| (self.horizon * libm::exp2(-zoom)).max(f64::MIN_POSITIVE);
        match (zoom, hider) {
            (0.0, None) => Claim::new(f64::INFINITY, None),
            (f64::INFINITY, Some(_)) => Claim::new(0.0, hider),
            (0.0.., Some(_)) => Claim::between(time(zoom + BELOW)..=time(zoom - ABOVE), hider),
            // No time fits, so the verifier refutes the claim.
            _ => Claim::new(f64::NAN, hider),
        }
    }
}
