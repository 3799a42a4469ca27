//! How one figure stands against the settled ones: for each of its parts, the first contact so far.
//!
//! A contact is kept as a rounded time and the rival that causes it. Its exact time is computed only
//! when the rounded one is too close to another, and for the contacts that may decide the fate.

use crate::cast::{Frames, Head};
use crate::fate::Fate;
use crate::figure::MAX_PARTS;
use crate::moment::{MARGIN, Moment};
use crate::part::{Frame, least, most};
use crate::stage::Stage;

/// A part of a settled figure. Among equal times the least counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Rival {
    /// 0 for no rival.
    pub(crate) rank: u32,
    pub(crate) part: u8,
    pub(crate) figure: u32,
}

/// The figure's parts lie in *lanes*: the fixed ones, then the alternatives that are in question.
pub(crate) struct Standing {
    pub(crate) figure: usize,
    pub(crate) head: Head,
    pub(crate) lanes: usize,
    /// The alternative in the first lane after the fixed parts.
    first_alternative: usize,
    pub(crate) min: [[f64; MAX_PARTS]; 2],
    pub(crate) max: [[f64; MAX_PARTS]; 2],
    pub(crate) hull: Frame,
    pub(crate) debut: f64,
    /// No later contact can change the fate.
    pub(crate) horizon: f64,
    /// Negative in the lanes that are not in use, so that nothing comes before.
    pub(crate) times: [f64; MAX_PARTS],
    pub(crate) rivals: [Rival; MAX_PARTS],
    /// The lanes that are known to be hit at the debut, so that only an older rival matters.
    pub(crate) blocked: u32,
}

impl Standing {
    /// Before any contact, for one alternative or for all.
    #[inline]
    pub(crate) fn new(stage: &Stage<'_>, figure: usize, alternative: Option<usize>) -> Self {
        let mut frames: Frames = [Frame::point([0.0; 2]); MAX_PARTS];
        let head = stage.cast.load(figure, alternative, &mut frames);
        let lanes = head.fixed + head.alternatives.min(alternative.map_or(MAX_PARTS, |_| 1));
        let mut standing = Self {
            figure,
            head,
            lanes,
            first_alternative: alternative.unwrap_or(0),
            min: [[0.0; MAX_PARTS]; 2],
            max: [[0.0; MAX_PARTS]; 2],
            hull: Frame::EMPTY,
            debut: stage.debut(&head).value(),
            horizon: stage.moment(head.death).value(),
            times: [-1.0; MAX_PARTS],
            rivals: [Rival::default(); MAX_PARTS],
            blocked: 0,
        };
        for (lane, frame) in frames[..lanes].iter().enumerate() {
            for axis in 0..2 {
                standing.min[axis][lane] = frame.min[axis];
                standing.max[axis][lane] = frame.max[axis];
            }
            standing.hull = standing.hull.union(*frame);
            standing.times[lane] = f64::INFINITY;
        }
        standing
    }

    /// Lowers the horizon to the end that the contacts so far would give.
    #[inline]
    pub(crate) fn tighten(&mut self) {
        let (fixed, alternatives) = self.times[..self.lanes].split_at(self.head.fixed);
        let best = alternatives.iter().copied().reduce(most);
        self.horizon = fixed.iter().copied().chain(best).fold(self.horizon, least);
    }

    pub(crate) fn has_rival(&self) -> bool {
        self.rivals[..self.lanes].iter().any(|rival| rival.rank > 0)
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
        if self.times[lane] <= time.value() * MARGIN {
            let holder = self.rivals[lane];
            first = self
                .contact(stage, lane, holder)
                .map_or(first, |held| first.min((held, holder)));
        }
        (self.times[lane], self.rivals[lane]) = (first.0.value(), first.1);
        if first.0 == stage.debut(&self.head) {
            self.blocked |= 1 << lane;
        }
    }

    fn part(&self, lane: usize) -> usize {
        lane + if lane < self.head.fixed {
            0
        } else {
            self.first_alternative
        }
    }

    fn contact(&self, stage: &Stage<'_>, lane: usize, rival: Rival) -> Option<Moment> {
        let figures = [self.figure, rival.figure as usize];
        stage.contact(figures, [self.part(lane), rival.part.into()])
    }

    /// The fate, once all alternatives have met every rival up to the horizon.
    pub(crate) fn fate(&self, stage: &Stage<'_>) -> Fate {
        let exact = |lane: usize| {
            let rival = self.rivals[lane];
            let matters = rival.rank > 0 && self.times[lane] <= self.horizon * MARGIN;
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
            if lane.is_some_and(|lane| self.times[lane] * MARGIN < self.horizon) {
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
            best.expect("the horizon is at most the time of the best alternative");
        Fate {
            time: time.value(),
            eliminator: rival.figure,
            alternative: alternative as u8,
            parts: [lane as u8, rival.part],
            lives: time > stage.moment(self.head.birth),
        }
    }
}
