//! Checks stated minzooms with the verifier of their solver, one group at a time.
//!
//! A zoom becomes a narrow range of times, and zoom 0 the horizon beyond which nothing is claimed.
//! The hiding label fixes the exact time, so the range weakens no decision between labels. What a
//! statement leaves open, the solver proposes. That is checked like the rest, so nothing rests on it.

use std::ops::RangeInclusive;
use std::sync::OnceLock;

use outgrow_choices::{self as choices, Fate, Pinned};
use outgrow_solvers::{Claim, Monitor, verify_until};
use outgrow_threads as threads;

use crate::fault::{Flaw, LabelFault};
use crate::figures::Cast;
use crate::footprint::Footprint;
use crate::groups::Group;
use crate::labels::Labels;
use crate::lowering::Task;
use crate::measured::PieceKind;
use crate::minzooms::Minzooms;
use crate::solving::checked;

/// How far a stated minzoom may lie below the exact one: enough for a spreadsheet's 15 digits.
const BELOW: f64 = 1e-12;
/// How far it may lie above.
const ABOVE: f64 = 1e-9;

const UNWATCHED: &str = "nobody can cancel it";

/// What a result says of one label. A piece that is never shown has an infinite zoom. A position or
/// a further zoom that is `None` is left open.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Statement {
    /// See [`Minzooms::minzoom`].
    pub minzoom: f64,
    /// See [`Minzooms::hidden_by`]. It is left open by a label that is [dropped](crate::Label::with_latest).
    pub hidden_by: Option<usize>,
    /// The [index](crate::Position::index) of its text's position.
    pub position: Option<usize>,
    /// See [`Minzooms::text_minzoom`].
    pub text_minzoom: Option<f64>,
    /// See [`Minzooms::short_minzoom`].
    pub short_minzoom: Option<f64>,
    /// The index of its short text's position.
    pub short_position: Option<usize>,
}

impl Labels {
    /// Checks a result with a search of its own, at the cost of [`outgrow_solvers::verify`]. `stated`
    /// gives each label's minzoom and the label that hides it. Faults come in the labels' order.
    ///
    /// With no fault, every hiding label is the right one, exact ties included, and every minzoom
    /// is from 10⁻¹² below the exact value to 10⁻⁹ above it.
    #[must_use]
    pub fn verify(&self, stated: impl Fn(usize) -> (f64, Option<usize>) + Sync) -> Vec<LabelFault> {
        self.verify_statements(&|label| {
            let (minzoom, hidden_by) = stated(label);
            Statement {
                minzoom,
                hidden_by,
                ..Statement::default()
            }
        })
    }

    /// Like [`verify`](Self::verify), and checks positions and the zooms of pieces too. If the layout
    /// [looks ahead](crate::Layout::with_look_ahead), any stated position is taken as it is.
    #[must_use]
    pub fn verify_statements(
        &self,
        stated: &(dyn Fn(usize) -> Statement + Sync),
    ) -> Vec<LabelFault> {
        let groups: Vec<Group<'_>> = match &self.groups {
            Some(groups) => groups.iter().collect(),
            None => vec![Group::All(self.len())],
        };
        let audit = |group| {
            self.lower(
                group,
                Audit {
                    labels: self,
                    stated,
                    group,
                },
            )
        };
        let mut faults = threads::map(groups, audit).concat();
        faults.sort_by_key(|fault| fault.label);
        faults
    }

    /// All that `minzooms` says of a label.
    pub fn statement(&self, minzooms: &Minzooms, index: usize) -> Statement {
        let short = self
            .pieces(minzooms, index)
            .find(|piece| piece.kind == PieceKind::Short);
        Statement {
            minzoom: minzooms.minzoom(index),
            hidden_by: minzooms.hidden_by(index),
            position: Some(self.taken(minzooms, index).index),
            text_minzoom: Some(minzooms.text_minzoom(index)),
            short_minzoom: Some(minzooms.short_minzoom(index).unwrap_or(f64::INFINITY)),
            short_position: short.map(|short| short.position.index),
        }
    }
}

/// The check of one group.
struct Audit<'a> {
    labels: &'a Labels,
    stated: &'a (dyn Fn(usize) -> Statement + Sync),
    group: Group<'a>,
}

/// What is stated of one figure.
#[derive(Clone, Copy)]
struct Stated {
    zoom: Option<f64>,
    /// The label that hides it, or none.
    hider: Option<Option<usize>>,
    position: Option<usize>,
}

impl Audit<'_> {
    fn times(&self, zoom: f64) -> RangeInclusive<f64> {
        let scale = self.labels.ground.zoom_scale();
        let time = |zoom: f64| scale.scaled_time(zoom) / scale.pixels;
        time(zoom + BELOW)..=time(zoom - ABOVE)
    }

    fn stated_of(&self, cast: &Cast<'_>, figure: usize) -> Stated {
        let own = (self.stated)(cast.seats[figure].label as usize);
        let (label, piece) = cast.piece(figure);
        let is_dropped = own.minzoom == f64::INFINITY && label.style.design.latest < f64::INFINITY;
        let hider = (!is_dropped || own.hidden_by.is_some()).then_some(own.hidden_by);
        let (zoom, hider, position) = match piece {
            PieceKind::Short => (own.short_minzoom, None, own.short_position),
            PieceKind::Text => (own.text_minzoom, None, own.position),
            PieceKind::Icon if label.has_text() => (Some(own.minzoom), hider, Some(0)),
            _ => (Some(own.minzoom), hider, own.position),
        };
        Stated {
            zoom,
            hider,
            position: position.or((label.positions() == 1).then_some(0)),
        }
    }

    /// The stated positions, and those that looking ahead gives where none is.
    fn pinned(cast: &Cast<'_>, stated: &[Stated]) -> Vec<u8> {
        let proposal = OnceLock::new();
        let look_ahead =
            || checked(cast.rules().look_ahead(cast, &Monitor::new())).expect(UNWATCHED);
        let position = |(figure, own): (usize, &Stated)| match own.position {
            Some(position) => position.min(u8::MAX.into()) as u8,
            None => proposal.get_or_init(look_ahead)[figure],
        };
        stated.iter().enumerate().map(position).collect()
    }

    /// The faults of further zooms that are stated of a label which has no such pieces.
    fn phantoms(&self) -> impl Iterator<Item = LabelFault> {
        (0..self.group.len()).filter_map(|place| {
            let index = self.group.label(place);
            let (own, pieces) = ((self.stated)(index), self.labels.get(index).pieces());
            let dues = [
                (PieceKind::Text, own.text_minzoom, own.minzoom),
                (PieceKind::Short, own.short_minzoom, f64::INFINITY),
            ];
            dues.into_iter().find_map(|(piece, stated, due)| {
                let stated = stated
                    .filter(|&zoom| !pieces.contains(&piece) && zoom != due && !due.is_nan())?;
                Some(LabelFault {
                    label: index,
                    piece,
                    other: None,
                    flaw: Flaw::Minzoom(due),
                    stated,
                })
            })
        })
    }
}

impl Task for Audit<'_> {
    type Output = Vec<LabelFault>;

    fn on_shapes<S: Footprint>(self, shapes: &[S]) -> Vec<LabelFault> {
        let claim = |place| {
            let Statement {
                minzoom, hidden_by, ..
            } = (self.stated)(self.group.label(place));
            // A hider outside the group gets a place that does not exist.
            match (
                minzoom,
                hidden_by.map(|hider| self.group.place(hider).unwrap_or(usize::MAX)),
            ) {
                (0.0, None) => Claim::new(f64::INFINITY, None),
                (f64::INFINITY, hider @ Some(_)) => Claim::new(0.0, hider),
                (zoom @ 0.0.., hider @ Some(_)) => Claim::between(self.times(zoom), hider),
                // No time fits, so the verifier refutes the claim.
                (_, hider) => Claim::new(f64::NAN, hider),
            }
        };
        let claims: Vec<Claim> = (0..shapes.len()).map(claim).collect();
        let horizon = self.labels.ground.zoom_scale().horizon();
        let faults = verify_until(shapes, &claims, horizon)
            .into_iter()
            .map(|fault| {
                let label = self.group.label(fault.shape());
                let own = (self.stated)(label);
                let named = own.hidden_by.filter(|&hider| hider < self.labels.len());
                LabelFault {
                    label,
                    piece: PieceKind::Whole,
                    other: fault.other().map(|other| self.group.label(other)).or(named),
                    flaw: Flaw::Plain(fault.kind(), horizon),
                    stated: own.minzoom,
                }
            });
        faults.chain(self.phantoms()).collect()
    }

    fn on_figures(self, cast: &Cast<'_>) -> Vec<LabelFault> {
        let stated = threads::tabulate(cast.seats.len(), |figure| self.stated_of(cast, figure));
        let pinned = (self.labels.layout.looks_ahead()).then(|| Self::pinned(cast, &stated));
        let proposal = OnceLock::new();
        let solve = || {
            cast.solve(pinned.as_deref(), &Monitor::new())
                .expect(UNWATCHED)
        };
        let proposed = |figure: usize| -> &Fate { &proposal.get_or_init(solve)[figure] };
        let mut firsts = vec![0; self.group.len()];
        for (figure, seat) in cast.seats.iter().enumerate().rev() {
            firsts[self
                .group
                .place(seat.label as usize)
                .expect("it is of this group")] = figure;
        }

        let figure_of = |hider: usize, victim: usize| match self.group.place(hider) {
            None => usize::MAX,
            Some(place) if self.labels.get(hider).pieces().len() == 1 => firsts[place],
            Some(place) => (proposed(victim).eliminator())
                .filter(|&figure| cast.seats[figure].label as usize == hider)
                .unwrap_or(firsts[place]),
        };
        let mut faults = Vec::from_iter(self.phantoms());
        let fault = |figure: usize, other: Option<usize>, flaw| LabelFault {
            label: cast.seats[figure].label as usize,
            piece: cast.seats[figure].piece,
            other: other.map(|other| cast.seats[other].label as usize),
            flaw,
            stated: stated[figure].zoom.unwrap_or(0.0),
        };
        let anchor =
            |figure: usize, position| Flaw::Position(cast.piece(figure).0.position(position, 0.0));
        let mut claims = Vec::with_capacity(stated.len());
        for (figure, own) in stated.iter().enumerate() {
            let end = match own.zoom {
                None => proposed(figure)
                    .lives()
                    .then(|| proposed(figure).time()..=proposed(figure).time()),
                Some(f64::INFINITY) => None,
                Some(zoom @ 0.0..) => Some(self.times(zoom)),
                Some(_) => Some(f64::NAN..=f64::NAN),
            };
            let eliminator = match own.hider {
                Some(hider) => hider.map(|hider| figure_of(hider, figure)),
                None if end.is_none() => None,
                None => proposed(figure).eliminator(),
            };
            let alternative = match own.position {
                _ if pinned.is_some() => 0,
                Some(position) => position,
                None => proposed(figure).alternative(),
            };
            // To the verifier, no eliminator of a figure that never lives is none stated.
            if end.is_none() && own.hider == Some(None) && !proposed(figure).lives() {
                let (hider, due) = (
                    proposed(figure).eliminator(),
                    proposed(figure).alternative(),
                );
                faults.extend(hider.map(|_| fault(figure, hider, Flaw::Hider)));
                faults
                    .extend((alternative != due).then(|| fault(figure, None, anchor(figure, due))));
            }
            claims.push(choices::Claim::new(end, eliminator, alternative));
        }

        let found = checked(match &pinned {
            Some(positions) => cast.rules().verify(&Pinned::new(cast, positions), &claims),
            None => cast.rules().verify(cast, &claims),
        });
        for choices::Fault {
            figure,
            kind,
            expected,
            ..
        } in found.expect(UNWATCHED)
        {
            let position = pinned
                .as_ref()
                .map_or(expected.alternative(), |all| all[figure].into());
            let linked = |other: usize| stated[other].zoom.unwrap_or(0.0);
            let zoom = cast.debut(figure, &expected, position, &linked).0;
            faults.push(match kind {
                choices::FaultKind::Alternative => fault(figure, None, anchor(figure, position)),
                choices::FaultKind::Eliminator => fault(figure, expected.eliminator(), Flaw::Hider),
                choices::FaultKind::OutOfTurn { before } => {
                    fault(figure, Some(before), Flaw::Turn(zoom))
                }
                _ => fault(figure, expected.eliminator(), Flaw::Minzoom(zoom)),
            });
        }
        faults
    }
}
