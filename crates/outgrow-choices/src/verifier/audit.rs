//! Checks each claim against the claims about the figures before it. By induction on the order,
//! claims that all pass are the solution.

use std::collections::BTreeMap;

use outgrow_threads as threads;

use crate::cast::Outline;
use crate::extent::{Extent, Seeker};
use crate::fate::{Fate, NOBODY};
use crate::figures::MAX_ALTERNATIVES;
use crate::moment::Moment;
use crate::part::{Layer, Part};
use crate::sides::NOWHERE;
use crate::stage::{Contact, Group, Life, Stage};
use crate::verifier::claim::{Claim, Fault, FaultKind};
use crate::verifier::kd_tree::{KdTree, Quest};
use crate::verifier::record::Record;
use crate::verifier::turns::Turns;

pub(crate) fn faults(stage: &Stage<'_>, claims: &[Claim]) -> Vec<Fault> {
    const CHUNK: usize = 256;
    let audit = Audit::new(Record::new(stage, claims));
    let turns = Turns::new(&audit.record);
    // Neighbours search the same part of the tree, which then stays in the cache.
    let faults = threads::map(stage.cast.curve_order().chunks(CHUNK), |figures| {
        let faults = figures.iter().filter_map(|&figure| {
            let mut case = Case::new(&audit, figure as usize);
            let expected = case.fate(audit.record.ranks[figure as usize]);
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
    /// For the parts with no key, and for those of each key.
    trees: BTreeMap<Option<u32>, KdTree>,
}

impl<'a> Audit<'a> {
    fn new(record: Record<'a>) -> Self {
        let (stage, mut extents) = (record.stage, BTreeMap::<_, Vec<Extent>>::new());
        for (figure, end) in record.ends.iter().enumerate() {
            let life = record.life(figure);
            let Some(end) = end.as_ref().filter(|&end| *end > life.debut) else {
                continue;
            };
            let (outlines, birth) = (record.outlines(figure), stage.birth_bound(figure, &life));
            for &layer in stage.layers(figure) {
                let extent =
                    Extent::new(&outlines, layer, birth, end.value(), record.ranks[figure]);
                let extents = extents.entry(key(stage, figure, layer));
                extents
                    .or_insert_with(|| Vec::with_capacity(1))
                    .push(extent);
            }
        }
        let trees = threads::map(extents, |(key, mut extents)| {
            (key, KdTree::new(&mut extents))
        });
        let trees = trees.into_iter().collect();
        Self { record, trees }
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

fn key(stage: &Stage<'_>, figure: usize, layer: Layer) -> Option<u32> {
    stage.schedule.cues[figure]
        .makeup
        .key
        .filter(|_| layer == Layer::Keyed)
}

/// One figure under examination.
pub(super) struct Case<'a> {
    audit: &'a Audit<'a>,
    pub(super) figure: usize,
    pub(super) life: Life,
    /// Of the fixed parts, and of each alternative.
    outlines: Vec<Outline>,
    /// Room for a group of its own, and for one of a rival.
    parts: [Vec<Part>; 2],
}

impl<'a> Case<'a> {
    fn new(audit: &'a Audit<'a>, figure: usize) -> Self {
        let mut outlines = Vec::new();
        audit
            .record
            .stage
            .cast
            .sketch(figure, 0..MAX_ALTERNATIVES, &mut outlines);
        Self {
            audit,
            figure,
            life: audit.record.life(figure),
            outlines,
            parts: Default::default(),
        }
    }

    pub(super) fn fault(&self, kind: FaultKind, expected: Fate) -> Fault {
        Fault {
            figure: self.figure,
            kind,
            expected,
        }
    }

    /// The definition: the fate against the first `seniors` in the order. The claimed alternative
    /// is tried first, since any contact before its end then rules out another.
    pub(super) fn fate(&mut self, seniors: u32) -> Fate {
        let (record, count) = (&self.audit.record, self.outlines.len() - 1);
        let (stage, claimed) = (record.stage, record.alternative(self.figure));
        let seniors = match count == 1 && stage.schedule.cues[self.figure].is_kept {
            true => 0,
            false => seniors,
        };
        let (mut best, mut shared) = (None::<Fate>, None::<([f64; 2], Contact)>);
        for alternative in [claimed]
            .into_iter()
            .chain((0..count).filter(|&it| it != claimed))
        {
            let Outline { anchor, .. } = self.outlines[1 + alternative];
            let death = stage.death(&self.life, &self.outlines[1 + alternative]);
            let loses = |time: &Moment| {
                (best.as_ref())
                    .is_some_and(|best| (time, best.alternative()) < (&best.end, alternative))
            };
            if loses(&death) {
                continue;
            }
            if shared.as_ref().is_none_or(|shared| shared.0 != anchor) {
                shared = Some((
                    anchor,
                    self.first(None, anchor, seniors, self.deadline(), &|_| false),
                ));
            }
            let first = shared
                .as_ref()
                .map_or(self.deadline(), |shared| shared.1.clone());
            let first = self.first(Some(alternative), anchor, seniors, first, &loses);
            let prospect = Stage::prospect(death, Some(&first), alternative);
            if !loses(&prospect.end) {
                best = Some(prospect);
            }
        }
        let best = best.expect("the first alternative loses to none");
        stage.conclude(
            self.figure,
            &self.life,
            &self.outlines[1 + best.alternative()],
            best,
        )
    }

    /// A time by which the figure ends against the first `seniors`, from its fixed parts alone.
    pub(super) fn fixed_bound(&mut self, seniors: u32) -> Moment {
        let anchor = self.outlines[1].anchor;
        if self.outlines[1..]
            .iter()
            .any(|outline| outline.anchor != anchor)
        {
            return self.life.death.clone();
        }
        self.first(None, anchor, seniors, self.deadline(), &|_| false)
            .time
    }

    /// Less than any contact that comes too late to count.
    fn deadline(&self) -> Contact {
        Contact {
            time: self.life.death.clone(),
            rank: 0,
            layer: Layer::Common,
            rival: NOBODY,
        }
    }

    /// The first contact of an alternative or the fixed parts, unless it comes after `first`. Any
    /// contact at a time that `is_enough` will do.
    fn first(
        &mut self,
        group: Option<usize>,
        anchor: [f64; 2],
        seniors: u32,
        mut first: Contact,
        is_enough: &dyn Fn(&Moment) -> bool,
    ) -> Contact {
        let (Audit { record, trees }, figure) = (self.audit, self.figure);
        let (stage, [own, theirs], debut) = (record.stage, &mut self.parts, &self.life.debut);
        stage.cast.draw(figure, group, own);
        for &layer in stage.layers(figure) {
            let reach = self.outlines[group.map_or(0, |at| at + 1)].reach(layer);
            let tree = trees.get(&key(stage, figure, layer));
            let Some(tree) = tree.filter(|_| {
                reach != NOWHERE && !is_enough(&first.time) && *debut < self.life.death
            }) else {
                continue;
            };
            let seeker = Seeker {
                anchor,
                reach,
                debut,
                layer,
            };
            let mut quest = Quest {
                stage,
                seeker,
                seniors,
                first,
            };
            tree.search(&mut quest, &mut |quest, extent, half, entry| {
                let (rank, rival) = (extent.oldest, record.order[extent.oldest as usize]);
                let other = rival as usize;
                stage.cast.draw(
                    other,
                    (half == 1).then(|| record.alternative(other)),
                    theirs,
                );
                let groups = [(anchor, &*own), (extent.anchor(), &*theirs)];
                let groups = groups.map(|(anchor, parts)| Group { anchor, parts });
                let (life, times) = (record.life(other), entry..quest.first.time.value());
                if stage.schedule.are_strangers(figure, other)
                    && let Some(time) = stage.contact(groups, layer, debut.max(&life.debut), times)
                    && Some(&time) < record.ends[other].as_ref()
                {
                    let contact = Contact {
                        time,
                        rank,
                        layer,
                        rival,
                    };
                    if contact < quest.first {
                        quest.seniors = if is_enough(&contact.time) { 0 } else { seniors };
                        quest.first = contact;
                    }
                }
            });
            first = quest.first;
        }
        first
    }
}
