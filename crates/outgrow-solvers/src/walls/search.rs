//! The first contact of one box, in O(m + (n/m) log² m) time. `docs/walls.md` has the proof.
//!
//! It is right only up to a time before which no two boxes of a slab meet on one of its walls.
//!
//! The box scans its own slab, then walks east and west. Two boxes touch at the later of the times at
//! which they overlap in x and in y. In a slab that the box spans, y decides, so it asks who comes first
//! in y. In one that it has not reached, all rivals cross the nearer wall without meeting, so the nearest
//! that overlaps it in x too soon *blocks* all beyond. That leaves the slab in which its side ends.

use outgrow_envelope::{Arrival, Front, Span};

use super::body::Heading::{self, East, North, South, West};
use super::body::{BOUND, Body, Probe};
use super::slab::{Slab, Slabs};
use crate::chain::Contact;

/// A scan tests so few boxes one by one.
const FEW: usize = 64;

/// So many of those tests count as a step.
const TESTS_A_STEP: usize = 8;

pub(super) struct Search<'a> {
    place: u32,
    body: &'a Body,
    probe: Probe,
    /// The earliest contact so far.
    best: Arrival,
    other: Option<u32>,
    steps: usize,
}

impl<'a> Search<'a> {
    /// The first contact of the box at `place`, which is no later than a `known` one, and the steps taken.
    pub(super) fn run(
        slabs: &'a Slabs,
        place: u32,
        known: Option<Contact<Arrival>>,
    ) -> (Option<Contact<Arrival>>, usize) {
        let (body, (own, _), all) = (slabs.body(place), slabs.locate(place), &slabs.all);
        let mut search = Self {
            place,
            body,
            probe: Probe::new(body, 0.0),
            best: known.map_or(Arrival::NEVER, |contact| contact.time),
            other: known.map(|contact| contact.other),
            steps: 1,
        };
        search.scan(&all[own], Span::root(all[own].bodies.len()));
        search.walk(East, all[own + 1..].iter());
        search.walk(West, all[..own].iter().rev());
        if let Some(period) = slabs.period {
            search.probe = Probe::new(body, -period);
            search.walk(East, all[..=own].iter());
            search.probe = Probe::new(body, period);
            search.walk(West, all[own..].iter().rev());
        }
        let time = search.best;
        let contact = search.other.map(|other| Contact { time, other });
        (contact, search.steps)
    }

    /// Searches the `slabs` that lie toward `heading`, nearest first.
    fn walk(&mut self, heading: Heading, mut slabs: impl Iterator<Item = &'a Slab> + Clone) {
        for slab in slabs.clone() {
            if !self.reaches(heading, slab.vanguard(heading)) {
                break;
            }
            if self.is_reached(slab, Span::root(slab.bodies.len()), heading) {
                self.enter(slab, heading);
            }
        }
        let last = slabs.find(|slab| !self.reaches(heading, slab.wall(heading, heading)));
        let near_wall = |slab: &Slab| slab.wall(heading.reversed(), heading);
        if let Some(slab) = last.filter(|slab| self.reaches(heading, near_wall(slab))) {
            self.scan(slab, Span::root(slab.bodies.len()));
        }
    }

    /// Searches a `slab` that lies toward `heading`, and has a box that is reached in x.
    fn enter(&mut self, slab: &Slab, heading: Heading) {
        let count = slab.bodies.len();
        let own = (self.place.checked_sub(slab.start)).map(|item| item as usize);
        let level = own.filter(|&item| item < count).unwrap_or_else(|| {
            slab.heights[..count - 1].partition_point(|&y| y < self.body.anchor[1])
        });
        let below = level.saturating_sub(1);
        if self.nears(slab, level, North) || self.nears(slab, below, South) {
            self.climb(slab, Span::root(count), level, heading);
        }
    }

    /// Searches `span` outward from the item at the box's `level`. Returns whether all that lies further
    /// south, and further north, is blocked.
    fn climb(&mut self, slab: &Slab, span: Span, level: usize, heading: Heading) -> [bool; 2] {
        let Some(halves @ [_, upper]) = span.halves() else {
            self.offer(slab, level);
            return [false; 2];
        };
        let vertical = if level < upper.items().start {
            North
        } else {
            South
        };
        let [near, far] = [vertical.reversed(), vertical].map(|side| side.pick(halves));
        let mut are_blocked = match self.is_reached(slab, near, heading) {
            true => self.climb(slab, near, level, heading),
            false => [false; 2],
        };
        let nearest = vertical.pick([far.items().end - 1, far.items().start]);
        if nearest < slab.bodies.len()
            && self.nears(slab, nearest, vertical)
            && let Some((item, _)) = self.first(slab, far, vertical)
        {
            self.offer(slab, item);
            let wall = (self.probe.ray(heading)).arrival(slab.wall(heading.reversed(), heading));
            let is_blocked = vertical.pick(are_blocked.each_mut());
            *is_blocked = *is_blocked || self.blocked(slab, far, [heading, vertical], &wall);
        }
        are_blocked
    }

    /// Whether a box from `item` on toward `vertical` could be reached in y before the best.
    #[inline]
    fn nears(&mut self, slab: &Slab, item: usize, vertical: Heading) -> bool {
        let position = vertical.sign() * slab.heights[item];
        let vanguard = |speed| Front {
            position,
            speed,
            rank: BOUND,
        };
        (slab.tree(vertical).least_speed()).is_some_and(|it| self.reaches(vertical, vanguard(it)))
    }

    /// Offers every box of `span` that can be the first contact before the probe is at the `wall`. Returns
    /// whether one of them blocks all boxes further toward `vertical`.
    fn blocked(&mut self, slab: &Slab, span: Span, way: [Heading; 2], wall: &Arrival) -> bool {
        let [heading, vertical] = way;
        let first = self.first(slab, span, heading);
        let Some((item, in_x)) = first.filter(|(_, in_x)| in_x < wall) else {
            return false;
        };
        self.offer(slab, item);
        if self.probe.overlap(&slab.bodies[item], vertical) <= in_x {
            return false;
        }
        if let Some(halves) = span.halves() {
            let [near, far] = [vertical.reversed(), vertical].map(|side| side.pick(halves));
            if !self.blocked(slab, near, way, wall) {
                self.blocked(slab, far, way, wall);
            }
        }
        true
    }

    /// Offers every box of `span` that may come before the best. Takes time linear in their number.
    fn scan(&mut self, slab: &Slab, span: Span) {
        let is_in_reach = |heading| self.is_reached(slab, span, heading);
        if ![North, South, East, West].into_iter().all(is_in_reach) {
            return;
        }
        let items = span.items();
        if let Some([lower, upper]) = span.halves().filter(|_| items.len() > FEW) {
            let middle = slab.heights.get(upper.items().start);
            let is_above = middle.is_some_and(|&y| y <= self.body.anchor[1]);
            for half in if is_above {
                [upper, lower]
            } else {
                [lower, upper]
            } {
                self.scan(slab, half);
            }
            return;
        }
        self.steps += items.len() / TESTS_A_STEP;
        for (item, other) in items.clone().zip(&slab.bodies[items.start..]) {
            if slab.present[item] & !self.probe.clearly_misses(other, &self.best) {
                self.offer(slab, item);
            }
        }
    }

    /// The box of `span` that the probe reaches first toward `heading`, if that is before the best.
    #[inline]
    fn first(&mut self, slab: &Slab, span: Span, heading: Heading) -> Option<(usize, Arrival)> {
        self.steps += 1;
        let first = slab.tree(heading).first(span, self.probe.ray(heading));
        first.filter(|(_, arrival)| *arrival < self.best)
    }

    /// Whether there is a [`first`](Self::first).
    #[inline]
    fn is_reached(&mut self, slab: &Slab, span: Span, heading: Heading) -> bool {
        self.steps += 1;
        (slab.tree(heading)).is_reached(span, self.probe.ray(heading), &self.best)
    }

    /// Whether the probe reaches `front` before the best.
    #[inline]
    fn reaches(&mut self, heading: Heading, front: Front) -> bool {
        self.steps += 1;
        self.probe.ray(heading).arrival(front) < self.best
    }

    fn offer(&mut self, slab: &Slab, item: usize) {
        let place = slab.start + item as u32;
        if place == self.place {
            return;
        }
        self.steps += 1;
        let time = self.probe.touch(&slab.bodies[item]);
        if time < self.best {
            (self.best, self.other) = (time, Some(place));
        }
    }
}
