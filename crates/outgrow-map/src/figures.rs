//! The labels of one group as figures for [`outgrow_choices`]: one for each piece, with the icon as
//! its fixed part and its text in each position as an alternative. Parts are computed on demand.

use std::collections::HashMap;

use outgrow_choices::{Alternative, Figures, Head, Part, Role, Rules};
use outgrow_geometry::MIN_MAGNITUDE;
use prefetch_index::prefetch_index;

use crate::icons::Icons;
use crate::labels::Labels;
use crate::measured::{Measured, PAGE, PieceKind};
use crate::zoom::ZoomScale;

/// A piece of a label.
#[derive(Clone, Copy)]
pub(crate) struct Seat {
    pub(crate) label: u32,
    pub(crate) piece: PieceKind,
    /// Whether it is settled right after the figure before it.
    follows: bool,
}

pub(crate) struct Cast<'a> {
    pub(crate) labels: &'a Labels,
    pub(crate) scale: ZoomScale,
    /// The pieces of a label are neighbours.
    pub(crate) seats: Vec<Seat>,
    /// The first figure of each label that leads a fan.
    leaders: HashMap<usize, usize>,
}

impl<'a> Cast<'a> {
    /// Of the `members` of a group, most important first.
    pub(crate) fn new(labels: &'a Labels, members: impl Iterator<Item = usize> + Clone) -> Self {
        // Among ties that are filled, a fan has one turn: its icon must be settled first.
        let is_moved = |label: usize, leader: usize| {
            let is_tied = labels
                .tiers
                .get(label)
                .is_some_and(|&tier| tier == labels.tiers[leader]);
            is_tied && !is_kept(&labels.get(leader), labels.get(leader).pieces()[0])
        };
        let mut fans: HashMap<usize, Vec<usize>> = HashMap::new();
        for label in members.clone().filter(|_| labels.layout.fans()) {
            if let Some(leader) = labels.get(label).leader() {
                fans.entry(leader)
                    .or_default()
                    .extend(is_moved(label, leader).then_some(label));
            }
        }
        let (mut seats, mut leaders) = (Vec::with_capacity(members.size_hint().0), HashMap::new());
        let seat = |seats: &mut Vec<Seat>, label: usize, is_moved: bool| {
            for (at, &piece) in labels.get(label).pieces().iter().enumerate() {
                seats.push(Seat {
                    label: label as u32,
                    piece,
                    follows: is_moved || at > 0,
                });
            }
        };
        for label in members {
            if labels
                .get(label)
                .leader()
                .is_some_and(|leader| is_moved(label, leader))
            {
                continue;
            }
            let first = seats.len();
            seat(&mut seats, label, false);
            if let Some(moved) = fans.get(&label) {
                leaders.insert(label, first);
                moved
                    .iter()
                    .for_each(|&follower| seat(&mut seats, follower, true));
            }
        }
        Self {
            labels,
            scale: labels.ground.zoom_scale(),
            seats,
            leaders,
        }
    }

    /// The rules that they are solved by. Lives are scaled times.
    pub(crate) fn rules(&self) -> Rules {
        let truce =
            (self.labels.layout.show_all()).map_or(0.0, |zoom| self.scale.scaled_time(zoom));
        let rules = Rules::new()
            .with_divisor(self.scale.pixels)
            .with_truce(truce);
        (self.scale.period).map_or(rules, |period| rules.with_period(period))
    }

    #[inline]
    pub(crate) fn piece(&self, figure: usize) -> (Measured<'a>, PieceKind) {
        let Seat { label, piece, .. } = self.seats[figure];
        (self.labels.get(label as usize), piece)
    }

    /// The figure with the icon that this one waits for.
    pub(crate) fn icon_of(&self, figure: usize) -> Option<usize> {
        let (label, piece) = self.piece(figure);
        match (label.pieces()[0], piece) {
            (PieceKind::Icon, PieceKind::Text) => Some(figure - 1),
            (PieceKind::Icon, PieceKind::Short) => Some(figure - 2),
            _ => label.leader().map(|leader| self.leaders[&leader]),
        }
    }
}

fn is_kept(label: &Measured<'_>, piece: PieceKind) -> bool {
    let design = &label.style.design;
    design.is_kept || piece == PieceKind::Icon && design.icons == Icons::Always
}

impl Figures for Cast<'_> {
    fn count(&self) -> usize {
        self.seats.len()
    }

    #[inline]
    fn role(&self, figure: usize) -> Role {
        let (
            Seat {
                label: index,
                follows,
                ..
            },
            (label, piece),
        ) = (self.seats[figure], self.piece(figure));
        Role {
            is_kept: is_kept(&label, piece),
            tier: self.labels.tiers.get(index as usize).copied(),
            owner: (label.pieces().len() > 1).then_some(index),
            follows,
            ends_with: self.icon_of(figure),
            starts_after: (piece == PieceKind::Short).then(|| figure - 1),
            must_reach: self.scale.scaled_time(label.style.design.latest),
        }
    }

    #[inline(always)]
    fn head(&self, figure: usize) -> Head {
        let (label, piece) = self.piece(figure);
        let [from, until] = label.record.range;
        Head {
            anchor: label.record.point,
            birth: self.scale.scaled_time(until),
            death: self.scale.scaled_time(from),
            alternatives: match piece {
                PieceKind::Icon if label.has_text() => 0,
                _ => label.positions(),
            },
        }
    }

    #[inline]
    fn fixed_parts(&self, figure: usize, mut add: impl FnMut(Part)) {
        let (label, piece) = self.piece(figure);
        if label.has_icon_in(piece) {
            label.style.icon_parts.iter().for_each(|&part| add(part));
        }
        let is_named = piece != PieceKind::Icon || !label.has_text();
        if let Some(key) = label.extra.and_then(|extra| extra.key).filter(|_| is_named) {
            let radius = (label.style.design.repeat / 2.0).max(MIN_MAGNITUDE);
            add(Part::disk([0.0; 2], radius).with_key(key));
        }
    }

    #[inline(always)]
    fn alternative(&self, figure: usize, position: usize, add: impl FnMut(Part)) -> Alternative {
        let (label, piece) = self.piece(figure);
        label.parts(piece, position, add);
        Alternative {
            anchor: label.spot(position).map(|spot| spot.point),
            death: label
                .fit(piece, position)
                .map(|zoom| self.scale.scaled_time(zoom)),
        }
    }

    #[inline]
    fn prefetch(&self, figure: usize) {
        let label = self.seats[figure].label as usize;
        let records = self.labels.pages[label / PAGE].records.as_slice();
        // A record is longer than a cache line.
        prefetch_index(records, label % PAGE);
        prefetch_index(records, label % PAGE + 1);
    }
}
