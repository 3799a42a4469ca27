//! How a figure stands against the settled ones on one anchor: the first contact of each group.
//!
//! Each group of parts has a *lane*: the fixed one is lane 0, and some alternatives follow. A lane
//! keeps a rounded scale and the rival that causes it. Plain boxes are accepted or discarded in
//! vectors, but only by a margin. All else is decided exactly, and so are the contacts that may
//! decide the fate.

use std::ops::Range;

use fearless_simd::prelude::*;

use crate::cast::Outline;
use crate::extent::Seeker;
use crate::fate::Fate;
use crate::lanes::{Bearing, Lanes};
use crate::moment::{MARGIN, Moment};
use crate::node::{Node, WIDTH, bits, octet};
use crate::part::{Kind, Layer, Part};
use crate::search::Scene;
use crate::sides::{self, NOWHERE, least, most};
use crate::stage::{Contact, Group, Life, Stage};
use crate::walk::{Probe, Visitor};

/// Memory that one search hands to the next.
#[derive(Default)]
pub(crate) struct Scratch {
    lanes: Vec<Lanes>,
    /// The parts of each lane and then of a rival, with the figure and group that they belong to.
    drawn: Vec<(Option<(usize, Option<usize>)>, Vec<Part>)>,
}

pub(crate) struct Standing<'a> {
    pub(crate) scene: &'a Scene<'a>,
    pub(crate) figure: usize,
    pub(crate) life: &'a Life,
    pub(crate) fixed: &'a Outline,
    /// Of some alternatives on one anchor, from the one with the index `first`.
    pub(crate) outlines: &'a [Outline],
    pub(crate) first: usize,
    pub(crate) probe: Probe,
    pub(crate) layer: Layer,
    /// Whether the figure's outlines in this layer are its parts.
    pub(crate) is_plain: bool,
    pub(crate) scratch: &'a mut Scratch,
}

/// The fixed or the chosen `half` of the member in a slot.
#[derive(Clone, Copy)]
struct Holder {
    slot: usize,
    layer: Layer,
    half: usize,
}

impl Holder {
    #[inline]
    fn word(self) -> u64 {
        (self.slot as u64) << 2 | (self.layer as u64) << 1 | self.half as u64
    }

    #[inline]
    fn from_word(word: u64) -> Option<Self> {
        (word != Lanes::NO_HOLDER).then(|| Self {
            slot: (word >> 2) as usize,
            layer: [Layer::Common, Layer::Keyed][(word >> 1) as usize & 1],
            half: word as usize & 1,
        })
    }
}

impl Standing<'_> {
    /// Meets every member that may change the prospect, or stops once the probe has enough.
    pub(crate) fn search(&mut self) {
        let (stage, count) = (self.scene.stage, 1 + self.outlines.len());
        self.scratch.lanes.clear();
        self.scratch
            .lanes
            .resize(count.div_ceil(WIDTH), Lanes::EMPTY);
        for lane in 0..count {
            self.scratch.lanes[lane / WIDTH].scales[lane % WIDTH] =
                stage.divisor / self.outline(lane).death.abs();
        }
        self.tighten();
        if self.life.death <= self.life.debut {
            return;
        }
        for &layer in stage.layers(self.figure) {
            (self.layer, self.is_plain, self.probe.hull) = (layer, layer == Layer::Common, NOWHERE);
            for lane in 0..count {
                let outline = self.outline(lane);
                let (reach, is_plain) = (outline.reach(layer), outline.is_plain);
                self.is_plain &= is_plain;
                self.probe.hull = sides::union(self.probe.hull, reach);
                for (column, side) in self.scratch.lanes[lane / WIDTH].reach.iter_mut().zip(reach) {
                    column[lane % WIDTH] = side;
                }
            }
            if self.probe.hull != NOWHERE && !self.probe.has_enough() {
                let scene = self.scene;
                scene
                    .tree
                    .walk(&scene.seat(self.figure, layer), stage.period, self);
            }
        }
    }

    /// The best prospect, after a whole search.
    pub(crate) fn prospect(&mut self) -> Fate {
        let floor = self.probe.floor;
        let first_in = |this: &mut Self, lane: usize| {
            let matters = this.scale(lane) * MARGIN >= floor;
            matters
                .then(|| this.held(lane))
                .flatten()
                .map(|held| held.0)
        };
        let shared = first_in(self, 0);
        let mut best: Option<Fate> = None;
        for lane in 1..=self.outlines.len() {
            if self.scale(lane) > floor * MARGIN {
                continue;
            }
            let own = first_in(self, lane);
            let first = shared.iter().chain(&own).min();
            let death = self.scene.stage.death(self.life, self.outline(lane));
            let prospect = Stage::prospect(death, first, self.first + lane - 1);
            let limit = shared.as_ref().map_or(&self.life.death, |it| &it.time);
            let is_unbeatable = prospect.end >= *limit;
            if best.as_ref().is_none_or(|best| prospect.end > best.end) {
                best = Some(prospect);
            }
            if is_unbeatable {
                break;
            }
        }
        best.expect("the floor is at least the scale of the best alternative")
    }

    #[inline]
    fn outline(&self, lane: usize) -> &Outline {
        lane.checked_sub(1)
            .map_or(self.fixed, |at| &self.outlines[at])
    }

    #[inline]
    fn scale(&self, lane: usize) -> f64 {
        self.scratch.lanes[lane / WIDTH].scales[lane % WIDTH]
    }

    /// Raises the floor to the end that the contacts so far would give.
    #[inline(always)]
    fn tighten(&mut self) {
        let [first, rest @ ..] = &self.scratch.lanes[..] else {
            return;
        };
        let lowest = |lowest: f64, scales: &[f64]| scales.iter().copied().fold(lowest, least);
        let best = lowest(f64::INFINITY, &first.scales[1..]);
        let best = rest
            .iter()
            .fold(best, |best, lanes| lowest(best, &lanes.scales));
        self.probe.floor = most(self.probe.floor, most(first.scales[0], best));
    }

    fn seeker(&self, lane: usize, layer: Layer) -> Seeker<'_> {
        Seeker {
            anchor: self.outlines[0].anchor,
            reach: self.outline(lane).reach(layer),
            debut: &self.life.debut,
            layer,
        }
    }

    /// The exact first contact so far in `lane`, and the half of the rival that causes it.
    fn held(&mut self, lane: usize) -> Option<(Contact, usize)> {
        let holder = Holder::from_word(self.scratch.lanes[lane / WIDTH].holders[lane % WIDTH])?;
        let time = 1.0 / self.scale(lane);
        Some((self.contact(lane, holder, time..time)?, holder.half))
    }

    /// The exact contact of `lane` with `holder`, if it lies within the rounded `times`.
    fn contact(&mut self, lane: usize, holder: Holder, times: Range<f64>) -> Option<Contact> {
        let (
            Scene {
                stage, tree, fates, ..
            },
            Holder { slot, layer, half },
        ) = (self.scene, holder);
        let member = tree.member(slot);
        let rival = member.figure as usize;
        let time = if member.is_plain && self.outline(lane).is_plain {
            stage.earliest(&self.seeker(lane, layer), &member.extent, half)?
        } else {
            let own = (self.figure, lane.checked_sub(1).map(|at| self.first + at));
            let theirs = (rival, (half == 1).then(|| fates[rival].alternative()));
            let drawn = &mut self.scratch.drawn;
            drawn.resize_with(drawn.len().max(lane + 2), Default::default);
            for (at, group) in [(0, theirs), (lane + 1, own)] {
                if drawn[at].0.replace(group) != Some(group) {
                    stage.cast.draw(group.0, group.1, &mut drawn[at].1);
                }
            }
            let groups = [
                (self.outlines[0].anchor, lane + 1),
                (member.extent.anchor(), 0),
            ];
            let groups = groups.map(|(anchor, at)| Group {
                anchor,
                parts: &drawn[at].1,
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

    /// Decides exactly whether `holder`, which is not met above the scale `entry`, comes first.
    #[inline(never)]
    fn challenge(&mut self, lane: usize, holder: Holder, entry: f64) {
        let scale = self.scale(lane);
        let times = 1.0 / entry..1.0 / most(scale, self.probe.floor);
        let Some(contact) = self.contact(lane, holder, times) else {
            return;
        };
        let (new, contact) = (contact.time.scale(), (contact, holder.half));
        let is_tie = |this: &mut Self| this.held(lane).is_none_or(|held| contact < held);
        if new > scale * MARGIN || new * MARGIN >= scale && is_tie(self) {
            let lanes = &mut self.scratch.lanes[lane / WIDTH];
            lanes.scales[lane % WIDTH] = most(scale, new);
            lanes.holders[lane % WIDTH] = holder.word();
        }
    }

    /// Decides exactly whether anything in one `half` of a child could come first in `lane`.
    #[inline(never)]
    fn is_threatened(&mut self, lane: usize, node: &Node, child: usize, half: usize) -> bool {
        let (stage, extent) = (self.scene.stage, node.extent(child));
        let Some(time) = stage.earliest(&self.seeker(lane, self.layer), &extent, half) else {
            return false;
        };
        let (scale, bar) = (time.scale(), self.scale(lane));
        if scale * MARGIN < most(most(bar, self.probe.floor), extent.end_scale) {
            return false;
        }
        let is_before = |held: &Moment, rank| (&time, extent.oldest) <= (held, rank);
        scale > bar * MARGIN
            || match self.held(lane) {
                Some((held, _)) => is_before(&held.time, held.rank),
                None => is_before(&stage.death(self.life, self.outline(lane)), 0),
            }
    }
}

impl Visitor for Standing<'_> {
    #[inline(always)]
    fn probe(&mut self) -> &mut Probe {
        &mut self.probe
    }

    #[inline(always)]
    fn admits<S: Simd>(&mut self, simd: S, node: &Node, child: usize) -> bool {
        let bearing = Bearing::new(&self.probe, node, child);
        let is_loose = self.scene.stage.kind(self.layer) == Kind::CentredDisks;
        for half in [1, 0] {
            for block in 0..self.scratch.lanes.len() {
                let lanes = &self.scratch.lanes[block];
                let windows =
                    bearing.windows(simd, lanes, (&node.reach[half], child), self.probe.floor);
                let is_earlier = windows.highest.simd_gt(octet(simd, &lanes.scales) * MARGIN);
                if (windows.possible & is_earlier).to_bitmask() != 0 && !is_loose {
                    return true;
                }
                let mut doubtful = bits(windows.possible.to_bitmask() as u32);
                if doubtful.any(|lane| self.is_threatened(block * WIDTH + lane, node, child, half))
                {
                    return true;
                }
            }
        }
        false
    }

    #[inline(always)]
    fn meet<S: Simd>(&mut self, simd: S, node: &Node, slot: usize) {
        let child = slot % WIDTH;
        if !(self.scene.stage.schedule).are_strangers(self.figure, node.figures[child] as usize) {
            return;
        }
        let bearing = Bearing::new(&self.probe, node, child);
        let is_final = self.is_plain && node.are_plain[child] && !self.probe.is_wrapped;
        for half in [1, 0] {
            let holder = Holder {
                slot,
                layer: self.layer,
                half,
            };
            for block in 0..self.scratch.lanes.len() {
                let lanes = &mut self.scratch.lanes[block];
                let windows =
                    bearing.windows(simd, lanes, (&node.reach[half], child), self.probe.floor);
                let mut doubtful = windows.possible;
                if is_final {
                    lanes.yield_to(simd, &windows, holder.word());
                    doubtful ^= windows.certain;
                }
                for lane in bits(doubtful.to_bitmask() as u32) {
                    self.challenge(
                        block * WIDTH + lane,
                        holder,
                        windows.highest.to_array()[lane],
                    );
                }
            }
        }
        self.tighten();
    }
}
