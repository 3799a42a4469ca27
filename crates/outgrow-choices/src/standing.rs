//! How one figure stands against the settled ones: for each of its parts, the first contact so far.
//!
//! A contact is kept as a rounded scale, the reciprocal of its time, and the rival that causes it.
//! Its exact time is computed only when the rounded one is too close to another, and for the
//! contacts that may decide the fate.

use std::ops::Range;

use crate::cast::{Head, Lanes};
use crate::fate::Fate;
use crate::figure::MAX_PARTS;
use crate::moment::{MARGIN, Moment};
use crate::node::row;
use crate::part::{least, most};
use crate::sides::{self, NOWHERE, Sides};
use crate::stage::Stage;

/// A part of a settled figure. Among equal times the least counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Rival {
    /// 0 for no rival.
    pub(crate) rank: u32,
    pub(crate) part: u8,
    pub(crate) figure: u32,
}

impl Rival {
    #[inline(always)]
    pub(crate) fn new(rank: u32, figure: u32, part: u8) -> Self {
        Self { rank, part, figure }
    }

    /// As wide as scales, so that one mask selects both.
    #[inline(always)]
    pub(crate) fn words(self) -> [u64; 2] {
        [
            u64::from(self.rank) << 32 | u64::from(self.figure),
            self.part.into(),
        ]
    }
}

/// The figure's parts lie in *lanes*: the fixed ones, then the alternatives that are in question.
#[repr(C, align(32))]
pub(crate) struct Standing {
    /// A lane that is not in use reaches nowhere.
    pub(crate) reach: [Lanes; 4],
    /// 0 before any contact.
    pub(crate) scales: Lanes,
    /// The [words](Rival::words) of each lane's rival.
    pub(crate) rivals: [[u64; MAX_PARTS]; 2],
    pub(crate) hull: Sides,
    /// The highest scale at which the figure can meet another.
    pub(crate) debut: f64,
    /// No contact at a lower scale can change the fate.
    pub(crate) floor: f64,
    /// A search may stop once the floor is above this.
    pub(crate) enough: f64,
    /// Whether the floor was close to its last value from the start.
    pub(crate) is_bounded: bool,
    pub(crate) lanes: usize,
    /// The lanes that are known to be hit at the debut, so that only an older rival matters.
    pub(crate) blocked: u32,
    pub(crate) head: Head,
    figure: usize,
    /// The alternative in the first lane after the fixed parts.
    first_alternative: usize,
}

impl Standing {
    /// Before any contact, for a figure that is known to end by the time `horizon`.
    #[inline(always)]
    pub(crate) fn new(
        stage: &Stage<'_>,
        figure: usize,
        alternatives: Range<usize>,
        horizon: f64,
    ) -> Self {
        let mut reach = [[f64::NEG_INFINITY; MAX_PARTS]; 4];
        let (head, lanes) = stage.cast.load(figure, alternatives.clone(), &mut reach);
        let in_lane = |lane: usize| row(&reach, lane);
        Self {
            hull: (0..lanes).map(in_lane).fold(NOWHERE, sides::union),
            reach,
            scales: [0.0; MAX_PARTS],
            rivals: [[0; MAX_PARTS]; 2],
            debut: stage.debut(&head).scale(),
            floor: most(stage.moment(head.death).scale(), 1.0 / horizon),
            enough: f64::INFINITY,
            is_bounded: horizon < f64::INFINITY,
            lanes,
            blocked: 0,
            head,
            figure,
            first_alternative: alternatives.start,
        }
    }

    /// Raises the floor to the end that the contacts so far would give.
    #[inline(always)]
    pub(crate) fn tighten(&mut self) {
        let (fixed, alternatives) = self.scales[..self.lanes].split_at(self.head.fixed);
        let best = alternatives.iter().copied().reduce(least);
        self.floor = fixed.iter().copied().chain(best).fold(self.floor, most);
    }

    #[inline(always)]
    pub(crate) fn has_enough(&self) -> bool {
        self.floor > self.enough
    }

    /// The figure whose contact sets the floor.
    #[inline]
    pub(crate) fn nearest(&self) -> Option<usize> {
        let lane = self.scales.iter().position(|&scale| scale == self.floor)?;
        Some(self.rival(lane).figure as usize)
    }

    #[inline]
    fn rival(&self, lane: usize) -> Rival {
        let (word, part) = (self.rivals[0][lane], self.rivals[1][lane]);
        Rival::new((word >> 32) as u32, word as u32, part as u8)
    }

    /// Whether any of a set of `lanes` has a rival of `rank` or later.
    pub(crate) fn has_rival_from(&self, lanes: u32, rank: u32) -> bool {
        (0..self.lanes).any(|lane| lanes >> lane & 1 == 1 && self.rival(lane).rank >= rank)
    }

    /// Decides exactly whether `rival`, which ends as `lasts_beyond` tells, comes first in `lane`.
    #[inline(never)]
    pub(crate) fn challenge(
        &mut self,
        stage: &Stage<'_>,
        lane: usize,
        rival: Rival,
        lasts_beyond: &dyn Fn(&Moment) -> bool,
    ) {
        let Some(time) = self.contact(stage, lane, rival).filter(lasts_beyond) else {
            return;
        };
        let mut first = (time, rival);
        if self.scales[lane] * MARGIN >= time.scale() {
            let holder = self.rival(lane);
            first = self
                .contact(stage, lane, holder)
                .map_or(first, |held| first.min((held, holder)));
        }
        self.scales[lane] = first.0.scale();
        [self.rivals[0][lane], self.rivals[1][lane]] = first.1.words();
        if first.0 == stage.debut(&self.head) {
            self.blocked |= 1 << lane;
        }
    }

    fn contact(&self, stage: &Stage<'_>, lane: usize, rival: Rival) -> Option<Moment> {
        let figures = [self.figure, rival.figure as usize];
        let part = self.head.part(lane, self.first_alternative);
        stage.contact(figures, [part, rival.part.into()])
    }

    /// The fate, once all alternatives have met every rival down to the floor.
    pub(crate) fn fate(&self, stage: &Stage<'_>) -> Fate {
        let exact = |lane: usize| {
            let rival = self.rival(lane);
            let matters = rival.rank > 0 && self.scales[lane] * MARGIN >= self.floor;
            let time = if matters {
                self.contact(stage, lane, rival)
            } else {
                None
            };
            Some((time?, rival, lane))
        };
        let (fixed, death) = (self.head.fixed, stage.moment(self.head.death));
        let shared = (0..fixed).filter_map(exact).min();
        let mut best: Option<((Moment, Rival, usize), usize)> = None;
        for alternative in 0..self.head.alternatives.max(1) {
            let lane = Some(fixed + alternative).filter(|&lane| lane < self.lanes);
            if lane.is_some_and(|lane| self.scales[lane] > self.floor * MARGIN) {
                continue;
            }
            let first = match (shared, lane.and_then(exact)) {
                (Some(shared), Some(own)) => Some(shared.min(own)),
                (shared, own) => shared.or(own),
            };
            let Some(first) = first.filter(|first| first.0 < death) else {
                return stage.full_life(&self.head, alternative);
            };
            if best.is_none_or(|(best, _)| first.0 > best.0) {
                best = Some((first, alternative));
            }
            if first.2 < fixed {
                break;
            }
        }
        let ((time, rival, lane), alternative) =
            best.expect("the floor is at least the scale of the best alternative");
        Fate {
            time: time.value(),
            eliminator: rival.figure,
            alternative: alternative as u8,
            parts: [lane as u8, rival.part],
            lives: time > stage.moment(self.head.birth),
        }
    }
}
