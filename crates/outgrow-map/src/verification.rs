//! Checks stated minzooms with the verifier of their solver, one group at a time.
//!
//! A zoom becomes a narrow range of times, and zoom 0 the horizon beyond which nothing is claimed.
//! The hiding label fixes the exact time, so the range weakens no decision between labels.

use std::ops::RangeInclusive;
use std::sync::OnceLock;

use outgrow_choices as choices;
use outgrow_solvers::{Claim, verify_until};
use outgrow_threads as threads;

use crate::anchor::Anchor;
use crate::fault::{Flaw, LabelFault};
use crate::footprint::Footprint;
use crate::groups::{Member, gather};
use crate::labels::{Labels, Shapes, with_shapes};
use crate::symbol::Symbol;

/// How far a stated minzoom may lie below the exact one: enough for a spreadsheet's 15 digits.
const BELOW: f64 = 1e-12;

/// How far it may lie above.
const ABOVE: f64 = 1e-9;

const CHECKED: &str = "placing checks all that the solver does";

/// A label's minzoom, the label that hides it and its anchor, by index.
type Stated<'a> = &'a (dyn Fn(usize) -> (f64, Option<usize>, Option<Anchor>) + Sync);

impl Labels {
    /// Checks a result without solving, at the cost of [`outgrow_solvers::verify`]. `stated` gives
    /// each label's minzoom and the label that hides it. Faults come in the labels' order.
    ///
    /// With no fault, every hiding label is the right one, exact ties included, and every minzoom
    /// is from 10⁻¹² below the exact value to 10⁻⁹ above it.
    #[must_use]
    pub fn verify(&self, stated: impl Fn(usize) -> (f64, Option<usize>) + Sync) -> Vec<LabelFault> {
        self.verify_with_anchors(|label| {
            let (zoom, hider) = stated(label);
            (zoom, hider, None)
        })
    }

    /// Like [`verify`](Self::verify), and checks each label's anchor and the order among ties too.
    /// Where a label has a choice and no anchor is stated, the solver proposes one to be checked.
    #[must_use]
    pub fn verify_with_anchors(
        &self,
        stated: impl Fn(usize) -> (f64, Option<usize>, Option<Anchor>) + Sync,
    ) -> Vec<LabelFault> {
        self.faults(&stated)
    }

    fn faults(&self, stated: Stated<'_>) -> Vec<LabelFault> {
        let groups: Vec<Option<&[Member]>> = match &self.groups {
            Some(groups) => groups.iter().map(Some).collect(),
            None => vec![None],
        };
        let (faults, _) = threads::unzip(groups.len(), 1, |at| {
            let group = groups[at];
            let audit = Audit {
                labels: self,
                stated,
                group,
            };
            let faults = with_shapes!(
                self,
                |shapes| audit.shapes(&gather(shapes, group)),
                |symbols, ranges| {
                    audit.symbols(&gather(symbols, group), &gather(ranges, group))
                }
            );
            (faults, ())
        });
        let mut faults = faults.concat();
        faults.sort_by_key(|fault| fault.label);
        faults
    }
}

/// The check of one group, or of all labels as one. A *place* is an index within the group.
struct Audit<'a> {
    labels: &'a Labels,
    stated: Stated<'a>,
    group: Option<&'a [Member]>,
}

impl Audit<'_> {
    fn label_at(&self, place: usize) -> usize {
        self.group.map_or(place, |group| group[place].label())
    }

    /// What is stated for a place. A hider outside the group gets a place that does not exist.
    fn stated_at(&self, place: usize) -> (f64, Option<usize>, Option<Anchor>) {
        let (zoom, hider, anchor) = (self.stated)(self.label_at(place));
        let place_of = |label| {
            let search =
                |group: &[Member]| group.binary_search_by_key(&label, |member| member.label());
            self.group.map_or(Ok(label), search).unwrap_or(usize::MAX)
        };
        (zoom, hider.map(place_of), anchor)
    }

    fn fault(&self, place: usize, other: Option<usize>, flaw: Flaw) -> LabelFault {
        let label = self.label_at(place);
        let other = other.map(|other| self.label_at(other));
        LabelFault {
            label,
            other,
            flaw,
            stated: (self.stated)(label).0,
        }
    }

    fn times(&self, zoom: f64) -> RangeInclusive<f64> {
        let scale = self.labels.ground.zoom_scale();
        let time = |zoom: f64| scale.scaled_time(zoom) / scale.pixels;
        time(zoom + BELOW)..=time(zoom - ABOVE)
    }

    fn shapes<S: Footprint>(&self, shapes: &[S]) -> Vec<LabelFault> {
        let claim = |place| match self.stated_at(place) {
            (0.0, None, _) => Claim::new(f64::INFINITY, None),
            (f64::INFINITY, hider @ Some(_), _) => Claim::new(0.0, hider),
            (zoom @ 0.0.., hider @ Some(_), _) => Claim::between(self.times(zoom), hider),
            // No time fits, so the verifier refutes the claim.
            (_, hider, _) => Claim::new(f64::NAN, hider),
        };
        let claims: Vec<Claim> = (0..shapes.len()).map(claim).collect();
        let horizon = self.labels.ground.zoom_scale().horizon();
        let faults = verify_until(shapes, &claims, horizon)
            .into_iter()
            .map(|fault| {
                let mut fault = self.fault(
                    fault.shape(),
                    fault.other(),
                    Flaw::Plain(fault.kind(), horizon),
                );
                let hider = (self.stated)(fault.label).1;
                fault.other = fault
                    .other
                    .or(hider.filter(|&hider| hider < self.labels.len()));
                fault
            });
        let anchor = self.labels.layout().anchor();
        let is_turned = |&place: &usize| {
            (self.stated)(self.label_at(place))
                .2
                .is_some_and(|own| own != anchor)
        };
        let turned = (0..shapes.len()).filter(is_turned);
        faults
            .chain(turned.map(|place| self.fault(place, None, Flaw::Anchor(anchor))))
            .collect()
    }

    fn symbols(&self, symbols: &[Symbol], ranges: &[[f64; 2]]) -> Vec<LabelFault> {
        let rules = self.labels.rules();
        let proposal = OnceLock::new();
        let claim = |(place, symbol): (usize, &Symbol)| {
            let (zoom, hider, anchor) = self.stated_at(place);
            let end = match zoom {
                f64::INFINITY => None,
                0.0.. => Some(self.times(zoom)),
                _ => Some(f64::NAN..=f64::NAN),
            };
            let alternative = match anchor {
                Some(anchor) => symbol
                    .anchors
                    .iter()
                    .position(|own| own == anchor)
                    .unwrap_or(usize::MAX),
                // A label that is never shown has the first of its equally bad positions.
                None if symbol.anchors.len() == 1 || end.is_none() => 0,
                None => proposal.get_or_init(|| rules.solve(symbols).expect(CHECKED))[place]
                    .alternative(),
            };
            choices::Claim::new(end, hider, alternative)
        };
        let claims: Vec<_> = symbols.iter().enumerate().map(claim).collect();
        let faults = rules.verify(symbols, &claims).expect(CHECKED).into_iter();
        let translate = |choices::Fault {
                             figure,
                             kind,
                             expected,
                             ..
                         }| {
            let zoom = self.labels.zoom_of(&expected, figure, symbols, ranges);
            let (other, flaw) = match kind {
                choices::FaultKind::Alternative => (
                    None,
                    Flaw::Anchor(symbols[figure].anchors.at(expected.alternative())),
                ),
                choices::FaultKind::Eliminator => (expected.eliminator(), Flaw::Hider),
                choices::FaultKind::OutOfTurn { before } => (Some(before), Flaw::Turn(zoom)),
                _ => (expected.eliminator(), Flaw::Minzoom(zoom)),
            };
            self.fault(figure, other, flaw)
        };
        faults.map(translate).collect()
    }
}
