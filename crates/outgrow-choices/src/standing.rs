//! How a figure stands against the settled ones on one anchor: the first contact in each lane.
//!
//! A lane keeps a rounded scale and the rival that causes it. The first walk serves all lanes, and
//! passes over whatever could at best tie. Plain boxes are accepted in vectors, but only by a margin,
//! and all else is decided exactly. That leaves each lane a true contact, which is an upper bound on
//! its first. If the lane that leads has passed over a tie, a second walk settles it for that lane.

use std::ops::Range;

use fearless_simd::prelude::*;

use crate::fate::Fate;
use crate::lanes::{Bearing, Lanes, Windows};
use crate::moment::MARGIN;
use crate::node::{Node, WIDTH, bits};
use crate::part::{Kind, Layer};
use crate::sides::{self, NOWHERE, least, most};
use crate::stage::{Contact, Stage};
use crate::subject::{Drawings, Holder, Subject};
use crate::walk::{Probe, Visitor};

/// An ordinary walk enters fewer nodes than this, and gains nothing by testing each lane first.
const FREE_DESCENTS: usize = 12;

/// Memory that one search hands to the next.
#[derive(Default)]
pub(crate) struct Scratch {
    lanes: Vec<Lanes>,
    drawings: Drawings,
}

pub(crate) struct Standing<'a> {
    subject: Subject<'a>,
    probe: Probe,
    lanes: &'a mut [Lanes],
    drawings: &'a mut Drawings,
    layer: Layer,
    /// Whether the figure's outlines in this layer are its parts.
    is_plain: bool,
    /// In a second walk, the lane that it is for. It serves lane 0 too.
    leader: Option<usize>,
    descents: usize,
}

impl<'a> Standing<'a> {
    #[inline]
    pub(crate) fn new(subject: Subject<'a>, probe: Probe, scratch: &'a mut Scratch) -> Self {
        let (count, divisor) = (1 + subject.outlines.len(), subject.scene.stage.divisor);
        scratch.lanes.resize(count.div_ceil(WIDTH), Lanes::EMPTY);
        scratch.lanes.iter_mut().for_each(Lanes::clear);
        for lane in 0..count {
            scratch.lanes[lane / WIDTH].scales[lane % WIDTH] =
                divisor / subject.outline(lane).death.abs();
        }
        Self {
            subject,
            probe,
            lanes: &mut scratch.lanes,
            drawings: &mut scratch.drawings,
            layer: Layer::Common,
            is_plain: true,
            leader: None,
            descents: 0,
        }
    }

    /// The best prospect or, once the probe has enough, a rounded time by which all end.
    pub(crate) fn prospect(&mut self) -> Result<Fate, f64> {
        let Subject {
            scene,
            figure,
            life,
            first,
            ..
        } = self.subject;
        self.tighten();
        if life.debut < life.death {
            self.walk();
        }
        let (ranks, mut sure) = (self.probe.ranks.clone(), 0_u128);
        while !self.probe.has_enough() {
            let best = self.best();
            let lane = 1 + best.alternative() - first;
            let is_in_doubt = |lane: usize| {
                let doubt = self.lanes[lane / WIDTH].doubts[lane % WIDTH];
                doubt > 0.0 && doubt * MARGIN >= self.probe.floor
            };
            // A kept figure does not ask who blocks it.
            let is_moot = || best.end <= life.debut && scene.stage.schedule.cues[figure].is_kept;
            if !(is_in_doubt(0) || is_in_doubt(lane)) || sure >> lane & 1 == 1 || is_moot() {
                return Ok(best);
            }
            (self.leader, self.probe.ranks, sure) = (Some(lane), ranks.clone(), sure | 1 << lane);
            for lane in [0, lane] {
                self.held(lane).inspect(|(held, _)| self.note(held));
            }
            self.walk();
        }
        Err(1.0 / self.probe.floor)
    }

    fn walk(&mut self) {
        let subject @ Subject { scene, figure, .. } = self.subject;
        for &layer in scene.stage.layers(figure) {
            let (mut hull, mut is_plain) = (NOWHERE, layer == Layer::Common);
            for lane in 0..=subject.outlines.len() {
                let is_served = lane == 0 || self.leader.is_none_or(|leader| leader == lane);
                let reach = if is_served {
                    subject.outline(lane).reach(layer)
                } else {
                    NOWHERE
                };
                (hull, is_plain) = (
                    sides::union(hull, reach),
                    is_plain & subject.outline(lane).is_plain,
                );
                for (column, side) in self.lanes[lane / WIDTH].reach.iter_mut().zip(reach) {
                    column[lane % WIDTH] = side;
                }
            }
            (self.layer, self.probe.hull, self.is_plain) = (layer, hull, is_plain);
            if hull[0] > NOWHERE[0] && !self.probe.has_enough() {
                scene
                    .tree
                    .walk(&scene.seat(figure, layer), scene.stage.period, self);
            }
        }
    }

    /// The best prospect that the contacts so far would give.
    fn best(&mut self) -> Fate {
        let (subject, floor) = (self.subject, self.probe.floor);
        let first_in = |this: &mut Self, lane: usize| {
            let matters = this.scale(lane) * MARGIN >= floor;
            matters
                .then(|| this.held(lane))
                .flatten()
                .map(|held| held.0)
        };
        let shared = first_in(self, 0);
        let limit = shared.as_ref().map_or(&subject.life.death, |it| &it.time);
        let mut best: Option<Fate> = None;
        for lane in 1..=subject.outlines.len() {
            if self.scale(lane) > floor * MARGIN {
                continue;
            }
            let own = first_in(self, lane);
            let first = shared.iter().chain(&own).min();
            let prospect = Stage::prospect(subject.death(lane), first, subject.first + lane - 1);
            if prospect.end >= *limit {
                return prospect;
            }
            if best.as_ref().is_none_or(|best| prospect.end > best.end) {
                best = Some(prospect);
            }
        }
        best.expect("the floor is at least the scale of the best alternative")
    }

    #[inline]
    fn scale(&self, lane: usize) -> f64 {
        self.lanes[lane / WIDTH].scales[lane % WIDTH]
    }

    /// Raises the floor to the end that the contacts so far would give.
    #[inline]
    fn tighten(&mut self) {
        let mut scales = self.lanes[0].scales;
        let fixed = std::mem::replace(&mut scales[0], f64::INFINITY);
        for lanes in &self.lanes[1..] {
            scales = std::array::from_fn(|lane| least(scales[lane], lanes.scales[lane]));
        }
        let [a, b, c, d] = [0, 1, 2, 3].map(|lane| least(scales[lane], scales[lane + 4]));
        self.probe.floor = most(
            most(self.probe.floor, fixed),
            least(least(a, b), least(c, d)),
        );
    }

    /// The exact contact that `lane` holds, and the half of the rival that causes it.
    fn held(&mut self, lane: usize) -> Option<(Contact, usize)> {
        let holder = Holder::from_word(self.lanes[lane / WIDTH].holders[lane % WIDTH])?;
        let time = 1.0 / self.scale(lane);
        Some((self.contact(lane, holder, time..time)?, holder.half))
    }

    fn contact(&mut self, lane: usize, holder: Holder, times: Range<f64>) -> Option<Contact> {
        self.subject.contact(lane, holder, times, self.drawings)
    }

    /// In a second walk, nothing but an older rival can beat a `contact` at the debut.
    fn note(&mut self, contact: &Contact) {
        if self.leader.is_some() && contact.time == self.subject.life.debut {
            self.probe.ranks.end = self.probe.ranks.end.min(contact.rank + 1);
        }
    }

    /// Decides exactly whether `holder`, which is not met above the scale `entry`, comes first.
    #[inline(never)]
    fn challenge(&mut self, lane: usize, holder: Holder, entry: f64) {
        let scale = self.scale(lane);
        let times = 1.0 / entry..1.0 / most(scale, self.probe.floor);
        let Some(contact) = self.contact(lane, holder, times) else {
            return;
        };
        self.note(&contact);
        let (new, contact) = (contact.time.scale(), (contact, holder.half));
        let wins_tie = |this: &mut Self| this.held(lane).is_none_or(|held| contact < held);
        if new > scale * MARGIN || new * MARGIN >= scale && wins_tie(self) {
            let lanes = &mut self.lanes[lane / WIDTH];
            lanes.scales[lane % WIDTH] = most(scale, new);
            lanes.holders[lane % WIDTH] = holder.word();
        }
    }

    /// Decides exactly whether anything in one `half` of a child could come first in `lane`.
    #[inline(never)]
    fn is_threatened(&mut self, lane: usize, node: &Node, child: usize, half: usize) -> bool {
        let extent = node.extent(child);
        let Some(time) = self.subject.earliest(lane, self.layer, &extent, half) else {
            return false;
        };
        let (scale, bar) = (time.scale(), self.scale(lane));
        let is_first =
            |(held, _): (Contact, usize)| (&time, extent.oldest) <= (&held.time, held.rank);
        scale * MARGIN >= most(most(bar, self.probe.floor), extent.end_scale)
            && (scale > bar * MARGIN
                || time < self.subject.death(lane) && self.held(lane).is_none_or(is_first))
    }

    /// The lanes of a block in which this walk has to follow up `windows`.
    #[inline(always)]
    fn open_lanes<S: Simd>(&mut self, simd: S, block: usize, windows: &Windows<S>) -> u32 {
        if self.leader.is_some() {
            return windows.possible.to_bitmask() as u32;
        }
        self.lanes[block].pass_over(simd, windows);
        windows.earlier.to_bitmask() as u32
    }
}

impl Visitor for Standing<'_> {
    #[inline]
    fn probe(&mut self) -> &mut Probe {
        &mut self.probe
    }

    #[inline(always)]
    fn admits<S: Simd>(&mut self, simd: S, node: &Node, child: usize) -> bool {
        self.descents += 1;
        if self.descents <= FREE_DESCENTS {
            return true;
        }
        let bearing = Bearing::new(&self.probe, node, child);
        // The box around a disk is met sooner than the disk, so it can't show a tie.
        let is_tight = self.subject.scene.stage.kind(self.layer) != Kind::CentredDisks;
        for half in [1, 0] {
            for block in 0..self.lanes.len() {
                let reach = (&node.reach[half], child);
                let windows = bearing.windows(simd, &self.lanes[block], reach, self.probe.floor);
                let mut open = bits(self.open_lanes(simd, block, &windows));
                if is_tight && windows.earlier.to_bitmask() != 0
                    || open.any(|lane| self.is_threatened(block * WIDTH + lane, node, child, half))
                {
                    return true;
                }
            }
        }
        false
    }

    #[inline(always)]
    fn meet<S: Simd>(&mut self, simd: S, leaf: &Node, first: usize, near: u32) {
        let (schedule, figure) = (&self.subject.scene.stage.schedule, self.subject.figure);
        for child in bits(near) {
            if !schedule.are_strangers(figure, leaf.figures[child] as usize) {
                continue;
            }
            let bearing = Bearing::new(&self.probe, leaf, child);
            let is_final = self.is_plain && leaf.are_plain[child] && !self.probe.is_wrapped;
            for half in [1, 0] {
                let holder = Holder {
                    slot: first + child,
                    layer: self.layer,
                    half,
                };
                for block in 0..self.lanes.len() {
                    let reach = (&leaf.reach[half], child);
                    let windows =
                        bearing.windows(simd, &self.lanes[block], reach, self.probe.floor);
                    let mut open = self.open_lanes(simd, block, &windows);
                    if is_final {
                        self.lanes[block].yield_to(simd, &windows, holder.word());
                        open ^= windows.certain.to_bitmask() as u32;
                    }
                    for lane in bits(open) {
                        self.challenge(
                            block * WIDTH + lane,
                            holder,
                            windows.highest.to_array()[lane],
                        );
                    }
                }
            }
            if !is_final {
                self.tighten();
            }
        }
        self.tighten();
    }
}
