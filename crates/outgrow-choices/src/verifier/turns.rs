//! Checks that the order within a tier is the greedy one: at no turn may a waiting leader have
//! lasted longer than the one that was taken.
//!
//! A leader's prospects only fall, so from each turn it is safe to skip those who outlast any bound
//! on the prospect at that turn. In a [pile](crate::pile) that would skip one turn at a time, so the
//! leaders that each end at the debut of the one before form a *chain*, which is skipped as a whole.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use crate::fate::Fate;
use crate::moment::{MARGIN, Moment};
use crate::pile::{Core, can_pile_up};
use crate::verifier::case::Case;
use crate::verifier::claim::{Fault, FaultKind};
use crate::verifier::record::Record;

/// Leaders of one tier, each of which ends at the debut of the one before.
#[derive(Clone)]
struct Chain {
    /// The turns after that of the first, up to that of the last.
    turns: RangeInclusive<usize>,
    /// The highest index of any but the first.
    highest: u32,
    core: Core,
}

pub(super) struct Turns<'a> {
    record: &'a Record<'a>,
    /// The place of each leader among the leaders.
    places: Vec<Option<u32>>,
    /// The rounded end of the leader of each turn, or 0 if it never lives.
    times: Vec<f64>,
    /// By their last leaders.
    chains: BTreeMap<usize, Chain>,
}

impl<'a> Turns<'a> {
    pub(super) fn new(record: &'a Record<'a>) -> Self {
        let time = |&leader: &u32| {
            record.ends[leader as usize]
                .as_ref()
                .map_or(0.0, Moment::value)
        };
        let mut turns = Self {
            record,
            times: record.leaders.iter().map(time).collect(),
            places: vec![None; record.claims.len()],
            chains: BTreeMap::new(),
        };
        let mut start = 0;
        for tier in record.stage.schedule.tiers() {
            let can_pile_up = tier.len() > 1 && can_pile_up(record.stage, tier);
            for turn in start..start + tier.len() {
                let leader = record.leaders[turn] as usize;
                if can_pile_up && let Some(chain) = turns.chain_to(turn) {
                    turns.chains.insert(leader, chain);
                }
                turns.places[leader] = Some(turn as u32);
            }
            start += tier.len();
        }
        turns
    }

    /// The chain that ends with the leader of `turn`, given those of the earlier turns.
    fn chain_to(&self, turn: usize) -> Option<Chain> {
        let (record, leader) = (self.record, self.record.leaders[turn]);
        let rival = record.eliminator(leader as usize)?;
        let before = self.places[rival].filter(|&place| place >= record.tier_starts[turn])?;
        let end = record.ends[leader as usize].as_ref()?;
        if *end != record.life(rival).debut || Some(end) >= record.ends[rival].as_ref() {
            return None;
        }
        let core = Core::of(record.stage, leader as usize)?;
        let (start, highest, others) = match self.chains.get(&rival) {
            Some(chain) if chain.core.meets(&core, end) => {
                (*chain.turns.start(), chain.highest, chain.core)
            }
            _ => (before as usize + 1, 0, Core::of(record.stage, rival)?),
        };
        Some(Chain {
            turns: start..=turn,
            highest: highest.max(leader),
            core: core.union(others),
        })
    }

    /// The turns at which a chain that ends with its eliminator surely keeps a leader waiting.
    fn covered(
        &self,
        case: &Case<'_, '_>,
        turn: usize,
        fate: &Fate,
    ) -> Option<RangeInclusive<usize>> {
        let (record, rival) = (self.record, fate.eliminator()?);
        let chain = self.chains.get(&rival)?;
        let is_covered = *chain.turns.start() > record.tier_starts[turn] as usize
            && chain.highest < case.figure as u32
            && (chain.core).meets(
                &Core::of(record.stage, case.figure)?,
                &record.life(rival).debut,
            );
        is_covered.then(|| chain.turns.clone())
    }

    /// The fault of a figure that has the right `fate` for its turn, if it should have had an
    /// earlier one.
    pub(super) fn missed(&self, case: &mut Case<'_, '_>, fate: &Fate) -> Option<Fault> {
        let (record, leader) = (self.record, case.figure as u32);
        let own = self.places[case.figure]? as usize;
        let covered = self.covered(case, own, fate);
        let mut turn = record.tier_starts[own] as usize;
        while turn < own {
            if let Some(covered) = covered.as_ref().filter(|covered| covered.contains(&turn)) {
                turn = covered.end() + 1;
                continue;
            }
            let before = record.leaders[turn] as usize;
            let (seniors, end) = (record.ranks[before], record.ends[before].as_ref());
            let times = &self.times[turn..own];
            let outlasting = |time: f64| times.partition_point(|&other| other > time * MARGIN);
            let bounds = [true, false]
                .into_iter()
                .map(|is_bare| case.bound(seniors, end, is_bare));
            let mut skipped = bounds.map(outlasting).find(|&it| it > 0).unwrap_or(0);
            if skipped == 0 {
                let expected = case.fate(seniors, end);
                let own_turn = (Reverse(expected.lives.then_some(&expected.end)), leader);
                let is_earlier = |&other: &u32| record.turn(other) < own_turn;
                skipped = match outlasting(expected.time()) {
                    0 => record.leaders[turn..own].partition_point(is_earlier),
                    clearly => clearly,
                };
                if skipped == 0 {
                    return Some(case.fault(FaultKind::OutOfTurn { before }, expected));
                }
            }
            turn += skipped;
        }
        None
    }
}
