//! When two parts first meet after a given time, in O(1).
//!
//! Parts that do not contain their anchors drift, so they overlap in a window of time that may close
//! again. On a cylinder each copy of the second part has a window of its own. The contact is the
//! infimum of the times in any window that are later than the given one.

use outgrow_geometry::{OffsetDisk, Shape, flush_to_zero};

use crate::moment::{Moment, Way};
use crate::part::{Form, Frame, Part};

/// Copies further away than this are never met, which keeps the count of turns exact.
const MAX_TURNS: f64 = (1u64 << 48) as f64;

/// A part on its anchor.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Piece {
    pub(crate) anchor: [f64; 2],
    pub(crate) part: Part,
}

pub(crate) fn first_contact(
    a: &Piece,
    b: &Piece,
    after: &Moment,
    period: Option<f64>,
) -> Option<Moment> {
    let ways = [0, 1].map(|axis| Way::new(a.anchor[axis], b.anchor[axis]));
    match (&a.part.0, &b.part.0) {
        (Form::Rect(a), Form::Rect(b)) => between_boxes([a, b], ways, after, period),
        (
            &Form::Disk { center, radius },
            &Form::Disk {
                center: other,
                radius: reach,
            },
        ) => {
            let pair = Disks {
                centers: [center, other],
                radii: [radius, reach],
                period,
            };
            pair.first_contact([a.anchor, b.anchor], ways, after)
        }
        _ => unreachable!("figures are checked to have one kind of part"),
    }
}

fn between_boxes(
    pair: [&Frame; 2],
    [east, north]: [Way; 2],
    after: &Moment,
    period: Option<f64>,
) -> Option<Moment> {
    let mut vertical = Window {
        from: *after,
        until: None,
    };
    vertical.narrow(pair, 1, north)?;
    let meet = |east: Way| {
        let mut window = vertical;
        window.narrow(pair, 0, east)?;
        let is_open = |until: Moment| window.from <= until && *after < until;
        window.until.is_none_or(is_open).then_some(window.from)
    };
    let direct = meet(east);
    let Some(period) = period else {
        return direct;
    };
    let [a, b] = pair;
    let (eastward, westward) = (a.max[0] - b.min[0], b.max[0] - a.min[0]);
    let is_nearest = |time: &Moment| {
        time.value() * eastward.abs().max(westward.abs()) + east.value().abs() < 0.9 * period
    };
    if direct.as_ref().is_some_and(is_nearest) {
        return direct;
    }
    // If `a` drifts sideways, it has passed some copies by the time the two overlap vertically. The
    // first copy that it meets is next to its trailing side.
    let trailing = if westward < 0.0 {
        -westward
    } else {
        eastward.min(0.0)
    };
    let passed = ((trailing * vertical.from.value() - east.value()) / period).round();
    [passed - 1.0, passed, passed + 1.0]
        .into_iter()
        .filter(|turns| turns.abs() <= MAX_TURNS)
        .filter_map(|turns| meet(east.around(turns, period)))
        .min()
}

/// The times from `from` to `until`, both included.
#[derive(Clone, Copy)]
struct Window {
    from: Moment,
    until: Option<Moment>,
}

impl Window {
    /// Keeps the times at which the boxes overlap on `axis`. `None` if there is no positive one.
    #[inline]
    fn narrow(&mut self, [a, b]: [&Frame; 2], axis: usize, way: Way) -> Option<()> {
        self.require(way, [a.max[axis], -b.min[axis]])?;
        self.require(way.reversed(), [b.max[axis], -a.min[axis]])
    }

    /// Keeps the times t with `gap ≤ t · (speeds[0] + speeds[1])`.
    #[inline]
    fn require(&mut self, gap: Way, speeds: [f64; 2]) -> Option<()> {
        let (length, speed) = (gap.value(), speeds[0] + speeds[1]);
        if length > 0.0 && speed > 0.0 {
            let opening = Moment::closing(gap, speeds);
            if opening > self.from {
                self.from = opening;
            }
        } else if length < 0.0 && speed < 0.0 {
            let closing = Moment::closing(gap.reversed(), speeds.map(|speed| -speed));
            if self.until.is_none_or(|until| closing < until) {
                self.until = Some(closing);
            }
        } else if length > 0.0 || speed < 0.0 {
            return None;
        }
        Some(())
    }
}

struct Disks {
    centers: [[f64; 2]; 2],
    radii: [f64; 2],
    period: Option<f64>,
}

impl Disks {
    fn first_contact(
        &self,
        anchors: [[f64; 2]; 2],
        [east, north]: [Way; 2],
        after: &Moment,
    ) -> Option<Moment> {
        let touching = |east| Moment::touching(east, north, self.radii);
        let around = self
            .period
            .map(|period| east.around(-east.value().signum(), period));
        let east = around
            .filter(|&way| touching(way) < touching(east))
            .unwrap_or(east);
        let first = if self.centers[0] == self.centers[1] {
            touching(east)
        } else {
            Moment::quotient(self.touch_time(anchors, self.period), 1.0)
        };
        let contact = if first > *after {
            first
        } else {
            self.later_contact([east.value(), north.value()], after)
        };
        contact.value().is_finite().then_some(contact)
    }

    /// For disks that first touched no later than `after`: they overlap still, or meet again one
    /// copy further on.
    fn later_contact(&self, [east, north]: [f64; 2], after: &Moment) -> Moment {
        let [x, y] = [0, 1].map(|axis| self.centers[1][axis] - self.centers[0][axis]);
        let (time, reach) = (after.value(), self.radii[0] + self.radii[1]);
        if time == 0.0 || (x * x + y * y).sqrt() <= reach {
            return *after;
        }
        let copies = self.period.map_or([east; 2], |period| {
            let turns = (-(east + time * x) / period).clamp(-MAX_TURNS, MAX_TURNS);
            [turns.floor(), turns.ceil()].map(|turns| east + turns * period)
        });
        let overlaps = |east: &f64| {
            let (across, up) = (east / time + x, north / time + y);
            let distance = (across * across + up * up).sqrt();
            distance < reach || (distance == reach && across * x + up * y < reach * reach)
        };
        if copies.iter().any(overlaps) {
            return *after;
        }
        let entry = |east| self.touch_time([[0.0; 2], [east, north].map(flush_to_zero)], None);
        let later = copies.into_iter().map(entry).filter(|&entry| entry > time);
        Moment::quotient(later.fold(f64::INFINITY, f64::min), 1.0).max(*after)
    }

    /// Infinite for a copy so far off that it is out of range.
    fn touch_time(&self, anchors: [[f64; 2]; 2], period: Option<f64>) -> f64 {
        let disk = |side: usize| {
            let disk = OffsetDisk::new(anchors[side], self.centers[side], self.radii[side])?;
            period.map_or(Ok(disk), |period| disk.wrapped(period))
        };
        match (disk(0), disk(1)) {
            (Ok(a), Ok(b)) => a.touch_time(&b),
            _ => f64::INFINITY,
        }
    }
}
