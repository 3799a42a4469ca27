//! A figure on one anchor, and its exact contacts with the members of a tree.
//!
//! Each group of its parts has a *lane*: the fixed one is lane 0, and some alternatives follow.

use std::ops::Range;

use crate::cast::Outline;
use crate::extent::{Extent, Seeker};
use crate::moment::{MARGIN, Moment};
use crate::part::{Layer, Part};
use crate::search::Scene;
use crate::stage::{Contact, Group, Life};

#[derive(Clone, Copy)]
pub(crate) struct Subject<'a> {
    pub(crate) scene: &'a Scene<'a>,
    pub(crate) figure: usize,
    pub(crate) life: &'a Life,
    pub(crate) fixed: &'a Outline,
    /// Of some alternatives on one anchor, from the one with the index `first`.
    pub(crate) outlines: &'a [Outline],
    pub(crate) first: usize,
}

/// The fixed or the chosen `half` of the member in a slot.
#[derive(Clone, Copy)]
pub(crate) struct Holder {
    pub(crate) slot: usize,
    pub(crate) layer: Layer,
    pub(crate) half: usize,
}

impl Holder {
    /// The word that stands for no holder.
    pub(crate) const NONE: u64 = u64::MAX;

    /// As wide as a scale, so that one mask selects both.
    #[inline]
    pub(crate) fn word(self) -> u64 {
        (self.slot as u64) << 2 | (self.layer as u64) << 1 | self.half as u64
    }

    #[inline]
    pub(crate) fn from_word(word: u64) -> Option<Self> {
        (word != Self::NONE).then(|| Self {
            slot: (word >> 2) as usize,
            layer: [Layer::Common, Layer::Keyed][(word >> 1) as usize & 1],
            half: word as usize & 1,
        })
    }
}

/// The parts that were last drawn for a rival, and then for each lane.
#[derive(Default)]
pub(crate) struct Drawings(Vec<Drawing>);

#[derive(Default)]
struct Drawing {
    /// The figure and its alternative.
    group: Option<(usize, Option<usize>)>,
    parts: Vec<Part>,
}

impl Subject<'_> {
    #[inline]
    pub(crate) fn outline(&self, lane: usize) -> &Outline {
        lane.checked_sub(1)
            .map_or(self.fixed, |at| &self.outlines[at])
    }

    #[inline]
    pub(crate) fn death(&self, lane: usize) -> Moment {
        self.scene.stage.death(self.life, self.outline(lane))
    }

    /// No part in one `half` of `extent` meets `lane` sooner.
    #[inline]
    pub(crate) fn earliest(
        &self,
        lane: usize,
        layer: Layer,
        extent: &Extent,
        half: usize,
    ) -> Option<Moment> {
        let seeker = Seeker {
            anchor: self.outlines[0].anchor,
            reach: self.outline(lane).reach(layer),
            debut: &self.life.debut,
            layer,
        };
        self.scene.stage.earliest(&seeker, extent, half)
    }

    /// The contact of `lane` with `holder`, if it lies within the rounded `times`.
    pub(crate) fn contact(
        &self,
        lane: usize,
        holder: Holder,
        times: Range<f64>,
        Drawings(drawings): &mut Drawings,
    ) -> Option<Contact> {
        let (
            Scene {
                stage, tree, fates, ..
            },
            Holder { slot, layer, half },
        ) = (self.scene, holder);
        let member = tree.member(slot);
        let rival = member.figure as usize;
        let time = if member.is_plain && self.outline(lane).is_plain {
            self.earliest(lane, layer, &member.extent, half)?
        } else {
            let own = (self.figure, lane.checked_sub(1).map(|at| self.first + at));
            let theirs = (rival, (half == 1).then(|| fates[rival].alternative()));
            drawings.resize_with(drawings.len().max(lane + 2), Drawing::default);
            for (at, group) in [(0, theirs), (lane + 1, own)] {
                if drawings[at].group.replace(group) != Some(group) {
                    stage.cast.draw(group.0, group.1, &mut drawings[at].parts);
                }
            }
            let groups = [
                (self.outlines[0].anchor, lane + 1),
                (member.extent.anchor(), 0),
            ];
            let groups = groups.map(|(anchor, at)| Group {
                anchor,
                parts: &drawings[at].parts,
            });
            let other = stage.life_among(rival, fates).debut;
            stage.contact(groups, layer, (&self.life.debut).max(&other), times)?
        };
        let is_clearly_alive = time.value() * member.extent.end_scale * MARGIN < 1.0;
        (is_clearly_alive || time < fates[rival].end).then_some(Contact {
            time,
            rank: member.extent.oldest,
            layer,
            rival: member.figure,
        })
    }
}
