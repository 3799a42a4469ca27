//! The definition, applied to one figure: one alternative at a time, against the claims about others.

use crate::cast::Outline;
use crate::extent::{Extent, Seeker};
use crate::fate::{Fate, NOBODY};
use crate::figures::MAX_ALTERNATIVES;
use crate::moment::{MARGIN, Moment};
use crate::part::{Layer, Part};
use crate::sides::{NOWHERE, least, most};
use crate::stage::{Contact, Group, Life, Stage};
use crate::verifier::audit::{Audit, key};
use crate::verifier::claim::{Fault, FaultKind};
use crate::verifier::kd_tree::{Quest, Subtree, sure_contact};

/// Memory that one case hands to the next.
#[derive(Default)]
pub(super) struct Room<'a> {
    /// Of the fixed parts, and of each alternative.
    outlines: Vec<Outline>,
    /// A group of the figure's own, and one of a rival.
    parts: [Vec<Part>; 2],
    /// All seniors that the parts with no key can meet before the horizon.
    shortlist: Vec<Subtree<'a>>,
}

pub(super) struct Case<'a, 'b> {
    audit: &'a Audit<'a>,
    pub(super) figure: usize,
    pub(super) life: Life,
    /// Only lower ranks count.
    seniors: u32,
    /// No later than the death.
    horizon: Moment,
    room: &'b mut Room<'a>,
}

impl<'a, 'b> Case<'a, 'b> {
    pub(super) fn new(audit: &'a Audit<'a>, figure: usize, room: &'b mut Room<'a>) -> Self {
        let (cast, life) = (audit.record.stage.cast, audit.record.life(figure));
        cast.sketch(figure, 0..MAX_ALTERNATIVES, &mut room.outlines);
        Self {
            audit,
            figure,
            seniors: 0,
            horizon: life.death.clone(),
            life,
            room,
        }
    }

    pub(super) fn fault(&self, kind: FaultKind, expected: Fate) -> Fault {
        Fault {
            figure: self.figure,
            kind,
            expected,
        }
    }

    /// Sets the figure against the first `seniors` in the order, where it should end by `end`. If it
    /// `is_bare`, only its fixed parts are asked about.
    fn look(&mut self, seniors: u32, end: Option<&Moment>, is_bare: bool) {
        let (stage, outlines) = (self.audit.record.stage, &self.room.outlines);
        let end = end.unwrap_or(&self.life.debut);
        let has_no_say = outlines.len() == 2 && stage.schedule.cues[self.figure].is_kept;
        self.seniors = if has_no_say { 0 } else { seniors };
        let beyond = Moment::quotient((end.value() * MARGIN).max(f64::MIN_POSITIVE), 1.0);
        self.horizon = beyond.min(self.life.death.clone());
        let mut own = Extent::around(outlines, self.life.birth_bound, self.horizon.value(), 0);
        if is_bare {
            own.reach[1] = NOWHERE;
        }
        if let Some(tree) = self.audit.trees.get(&None) {
            tree.shortlist(stage, &own, self.seniors, &mut self.room.shortlist);
        }
    }

    /// The fate against the first `seniors`, which is found quickly if it is no later than `end`.
    ///
    /// The claimed alternative is tried first, since any contact before its end rules out another.
    pub(super) fn fate(&mut self, seniors: u32, end: Option<&Moment>) -> Fate {
        self.look(seniors, end, false);
        let (record, count) = (&self.audit.record, self.room.outlines.len() - 1);
        let (stage, claimed) = (record.stage, record.alternative(self.figure));
        let (mut best, mut shared) = (None::<Fate>, None::<([f64; 2], Contact)>);
        for alternative in [claimed]
            .into_iter()
            .chain((0..count).filter(|&it| it != claimed))
        {
            let outline = self.room.outlines[1 + alternative];
            let (anchor, death) = (outline.anchor, stage.death(&self.life, &outline));
            let loses = |time: &Moment| {
                (best.as_ref())
                    .is_some_and(|best| (time, best.alternative()) < (&best.end, alternative))
            };
            if loses(&death) {
                continue;
            }
            let (_, fixed) = match shared.take().filter(|shared| shared.0 == anchor) {
                Some(same) => shared.insert(same),
                None => shared.insert((
                    anchor,
                    self.first(None, anchor, self.deadline(), &|_| false),
                )),
            };
            let first = self.first(Some(alternative), anchor, fixed.clone(), &loses);
            let prospect = Stage::prospect(death, Some(&first), alternative);
            if !loses(&prospect.end) {
                best = Some(prospect);
            }
        }
        let best = best.expect("the first alternative loses to none");
        if best.end >= self.horizon && self.horizon < self.life.death {
            return self.fate(seniors, Some(&self.life.death.clone()));
        }
        stage.conclude(
            self.figure,
            &self.life,
            &self.room.outlines[1 + best.alternative()],
            best,
        )
    }

    /// A rounded time by which plain boxes surely end the figure, or only its fixed parts if it
    /// `is_bare`. It is quick, and of no use unless it comes before `end`.
    pub(super) fn bound(&mut self, seniors: u32, end: Option<&Moment>, is_bare: bool) -> f64 {
        if is_bare && self.room.outlines[0].reach(Layer::Common) == NOWHERE {
            return f64::INFINITY;
        }
        self.look(seniors, end, is_bare);
        let (stage, outlines, debut) = (
            self.audit.record.stage,
            &self.room.outlines,
            &self.life.debut,
        );
        let (owner, layer) = (stage.schedule.cues[self.figure].owner, Layer::Common);
        let first = |outline: &Outline, anchor: [f64; 2], enough: f64| {
            let seeker = Seeker {
                anchor,
                reach: outline.reach(layer),
                debut,
                layer,
            };
            let mut first = outline.death / stage.divisor;
            for subtree in &self.room.shortlist {
                let ([rival], true) = (subtree, outline.is_plain && first > enough) else {
                    break;
                };
                let (other, are_plain) = self.audit.rivals[rival.oldest as usize];
                for (half, is_plain) in are_plain.into_iter().enumerate() {
                    if is_plain && (owner.is_none() || owner != other) {
                        first = least(first, sure_contact(&seeker, rival, half, stage.divisor));
                    }
                }
            }
            first
        };
        let mut latest = 0.0;
        for site in outlines[1..].chunk_by(|a, b| a.anchor == b.anchor) {
            let shared = first(&outlines[0], site[0].anchor, latest);
            for chosen in site {
                let own = if is_bare {
                    shared
                } else {
                    first(chosen, chosen.anchor, latest)
                };
                latest = most(latest, least(shared, own));
            }
        }
        latest
    }

    /// Less than any contact from the horizon on.
    fn deadline(&self) -> Contact {
        Contact {
            time: self.horizon.clone(),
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
        mut first: Contact,
        is_enough: &dyn Fn(&Moment) -> bool,
    ) -> Contact {
        let (Audit { record, trees, .. }, figure, seniors) =
            (self.audit, self.figure, self.seniors);
        let (stage, [own, theirs], debut) = (record.stage, &mut self.room.parts, &self.life.debut);
        for &layer in stage.layers(figure) {
            let reach = self.room.outlines[group.map_or(0, |at| at + 1)].reach(layer);
            if reach == NOWHERE || is_enough(&first.time) || self.life.death <= *debut {
                continue;
            }
            stage.cast.draw(figure, group, own);
            let keyed = (layer == Layer::Keyed)
                .then(|| trees.get(&key(stage, figure, layer)).map(|it| it.whole()));
            let subtrees = keyed
                .as_ref()
                .map_or(&self.room.shortlist[..], Option::as_slice);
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
            quest.search(subtrees, &mut |quest, extent, half, entry| {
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
