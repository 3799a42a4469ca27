//! Checks each claim against the claims about the figures before it. By induction on the order,
//! claims that all pass are the solution.

use std::collections::BTreeMap;

use outgrow_threads as threads;

use crate::extent::Extent;
use crate::fate::Fate;
use crate::part::Layer;
use crate::stage::Stage;
use crate::verifier::case::{Case, Room};
use crate::verifier::claim::{Claim, Fault, FaultKind};
use crate::verifier::kd_tree::KdTree;
use crate::verifier::record::Record;
use crate::verifier::turns::Turns;

pub(crate) fn faults(stage: &Stage<'_>, claims: &[Claim]) -> Vec<Fault> {
    const CHUNK: usize = 256;
    let audit = Audit::new(Record::new(stage, claims));
    let turns = Turns::new(&audit.record);
    // Neighbours search the same part of the tree, which then stays in the cache.
    let faults = threads::map(stage.cast.split_order().chunks(CHUNK), |figures| {
        let mut room = Room::default();
        let faults = figures.iter().filter_map(|&figure| {
            let (figure, record) = (figure as usize, &audit.record);
            let mut case = Case::new(&audit, figure, &mut room);
            let expected = case.fate(record.ranks[figure], record.ends[figure].as_ref());
            match audit.flaw(case.figure, &expected) {
                Some(kind) => Some(case.fault(kind, expected)),
                None => turns.missed(&mut case, &expected),
            }
        });
        faults.collect::<Vec<_>>()
    });
    let mut faults = faults.concat();
    faults.sort_unstable_by_key(|fault| fault.figure);
    faults
}

pub(super) struct Audit<'a> {
    pub(super) record: Record<'a>,
    /// By rank, the owner of each figure, and for which halves its extent says all.
    pub(super) rivals: Vec<(Option<u32>, [bool; 2])>,
    /// For the parts with no key, and for those of each key.
    pub(super) trees: BTreeMap<Option<u32>, KdTree>,
}

impl<'a> Audit<'a> {
    fn new(record: Record<'a>) -> Self {
        let (stage, mut extents) = (record.stage, BTreeMap::<_, Vec<Extent>>::new());
        let mut rivals = vec![(None, [false; 2]); record.order.len()];
        for (figure, end) in record.ends.iter().enumerate() {
            let life = record.life(figure);
            let Some(end) = end.as_ref().filter(|&end| *end > life.debut) else {
                continue;
            };
            let (outlines, birth) = (record.outlines(figure), life.birth_bound);
            let is_given = stage.links(figure).starts_after.is_none();
            let are_plain = [0, 1].map(|half| is_given && outlines[half].is_plain);
            rivals[record.ranks[figure] as usize] = (stage.schedule.cues[figure].owner, are_plain);
            for &layer in stage.layers(figure) {
                let extent =
                    Extent::new(&outlines, layer, birth, end.value(), record.ranks[figure]);
                let extents = extents.entry(key(stage, figure, layer));
                extents.or_default().push(extent);
            }
        }
        let trees = threads::map(extents, |(key, mut extents)| {
            (key, KdTree::new(&mut extents))
        });
        let trees = trees.into_iter().collect();
        Self {
            record,
            rivals,
            trees,
        }
    }

    /// The first thing in the claim about `figure` that differs from the `expected` fate.
    fn flaw(&self, figure: usize, expected: &Fate) -> Option<FaultKind> {
        let (claim, end) = (&self.record.claims[figure], &self.record.ends[figure]);
        let is_on_time = match expected.lives {
            true => claim.allows(&expected.end, self.record.stage.schedule.kind),
            false => claim.end.is_none(),
        };
        if !is_on_time {
            Some(FaultKind::Time)
        } else if claim.end.is_none() && claim.eliminator.is_none() {
            None
        } else if claim.alternative != expected.alternative() {
            Some(FaultKind::Alternative)
        } else if claim.eliminator != expected.eliminator() {
            Some(FaultKind::Eliminator)
        } else {
            end.as_ref()
                .filter(|&end| *end != expected.end)
                .map(|_| FaultKind::Time)
        }
    }
}

pub(super) fn key(stage: &Stage<'_>, figure: usize, layer: Layer) -> Option<u32> {
    stage.schedule.cues[figure]
        .makeup
        .key
        .filter(|_| layer == Layer::Keyed)
}
