//! What the claims say, made exact: the end of each figure, and the order of settling.
//!
//! A claim's exact time follows from its eliminator. The order within a tier follows from those
//! times, since a tier is settled from the longest life to the shortest.

use std::cmp::Reverse;

use outgrow_threads as threads;

use crate::cast::Outline;
use crate::moment::Moment;
use crate::part::Part;
use crate::stage::{Group, Life, Stage};
use crate::verifier::claim::Claim;

pub(super) struct Record<'a> {
    pub(super) stage: &'a Stage<'a>,
    pub(super) claims: &'a [Claim],
    /// The end of each figure that is claimed to exist.
    pub(super) ends: Vec<Option<Moment>>,
    /// The leaders in the order of settling, and for each the place of the first of its tier.
    pub(super) leaders: Vec<u32>,
    pub(super) tier_starts: Vec<u32>,
    /// The figure of each rank, and the rank of each figure.
    pub(super) order: Vec<u32>,
    pub(super) ranks: Vec<u32>,
}

impl<'a> Record<'a> {
    pub(super) fn new(stage: &'a Stage<'a>, claims: &'a [Claim]) -> Self {
        let mut record = Self {
            stage,
            claims,
            ends: vec![None; claims.len()],
            leaders: Vec::new(),
            tier_starts: Vec::new(),
            order: Vec::new(),
            ranks: vec![0; claims.len()],
        };
        record.find_ends();
        let mut leaders = Vec::new();
        for tier in stage.schedule.tiers() {
            let start = leaders.len();
            leaders.extend(tier);
            threads::sort_unstable_by(&mut leaders[start..], |&a, &b| {
                record.turn(a).cmp(&record.turn(b))
            });
            record.tier_starts.resize(leaders.len(), start as u32);
        }
        for figure in leaders
            .iter()
            .flat_map(|&it| stage.schedule.run(it as usize))
        {
            record.ranks[figure] = record.order.len() as u32;
            record.order.push(figure as u32);
        }
        Self { leaders, ..record }
    }

    /// Earlier turns are less.
    pub(super) fn turn(&self, leader: u32) -> (Reverse<Option<&Moment>>, u32) {
        (Reverse(self.ends[leader as usize].as_ref()), leader)
    }

    pub(super) fn life(&self, figure: usize) -> Life {
        self.stage.life(figure, |other| self.ends[other].as_ref())
    }

    /// The claimed alternative, or the nearest that exists.
    pub(super) fn alternative(&self, figure: usize) -> usize {
        let count = self.stage.cast.head(figure).alternatives;
        self.claims[figure].alternative.min(count.saturating_sub(1))
    }

    /// Of the fixed parts and the claimed alternative.
    pub(super) fn outlines(&self, figure: usize) -> Vec<Outline> {
        let (mut outlines, chosen) = (Vec::with_capacity(2), self.alternative(figure));
        self.stage
            .cast
            .sketch(figure, chosen..chosen + 1, &mut outlines);
        outlines
    }

    pub(super) fn eliminator(&self, figure: usize) -> Option<usize> {
        self.claims[figure]
            .eliminator
            .filter(|&other| other < self.claims.len())
    }

    /// The figures whose ends are needed for that of `figure`.
    fn premises(&self, figure: usize) -> impl Iterator<Item = usize> {
        let role = self.stage.links(figure);
        let rival = self.eliminator(figure).map(|other| self.stage.links(other));
        let premises = [
            role.ends_with,
            role.starts_after,
            rival.and_then(|it| it.starts_after),
        ];
        premises.into_iter().flatten()
    }

    /// Finds each end after its premises. Those of false claims may form a cycle, which is cut
    /// anywhere: every end is later compared with the one that the definition gives.
    fn find_ends(&mut self) {
        let (ends, mut are_found) = threads::unzip(self.claims.len(), 256, |figure| {
            let is_free = self.premises(figure).next().is_none();
            (is_free.then(|| self.implied_end(figure)).flatten(), is_free)
        });
        self.ends = ends;
        let mut path = Vec::new();
        for figure in 0..are_found.len() {
            let mut next = Some(figure).filter(|&figure| !are_found[figure]);
            while let Some(figure) = next.or_else(|| path.pop()) {
                are_found[figure] = true;
                next = self.premises(figure).find(|&other| !are_found[other]);
                match next {
                    Some(_) => path.push(figure),
                    None => self.ends[figure] = self.implied_end(figure),
                }
            }
        }
    }

    /// The exact time that the claim implies, or the stated one if the two disagree.
    fn implied_end(&self, figure: usize) -> Option<Moment> {
        let (claim, life) = (&self.claims[figure], self.life(figure));
        let stated = claim.end.as_ref()?;
        let implied = match self.eliminator(figure) {
            None => Some(self.stage.death(&life, &self.outlines(figure)[1])),
            Some(other) => {
                let after = life.debut.max(self.life(other).debut);
                let (own, theirs) = (self.parts(figure), self.parts(other));
                let groups = [&own, &theirs].map(|(anchor, parts)| Group {
                    anchor: *anchor,
                    parts,
                });
                let contact = |&layer| {
                    self.stage
                        .contact(groups, layer, &after, 0.0..stated.end().max(0.0))
                };
                self.stage.layers(figure).iter().filter_map(contact).min()
            }
        };
        let implied = implied.filter(|time| claim.allows(time, self.stage.schedule.kind));
        Some(implied.unwrap_or(Moment::quotient(stated.start().max(0.0), 1.0)))
    }

    /// The anchor and all parts that a figure is claimed to have.
    fn parts(&self, figure: usize) -> ([f64; 2], Vec<Part>) {
        let (mut parts, mut chosen) = (Vec::new(), Vec::new());
        self.stage.cast.draw(figure, None, &mut parts);
        self.stage
            .cast
            .draw(figure, Some(self.alternative(figure)), &mut chosen);
        parts.append(&mut chosen);
        (self.outlines(figure)[1].anchor, parts)
    }
}
