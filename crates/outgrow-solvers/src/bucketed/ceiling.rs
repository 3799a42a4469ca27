//! How high a shape's rays go.
//!
//! A ray needs to go no higher than the shape's time so far. But buckets answer in priority order, so
//! that time can be far too late for long. At the centre of a ring, all of the ring's functions are
//! then about as low as the ceiling, and no subdivision tells them apart.
//!
//! So a shape that has had too many such *close calls* bets that its time will at least halve, and
//! halves its ceiling now. If it loses, it must try the shapes that the bet passed over: O(n) pairs,
//! which is what the close calls could have cost.

use std::ops::Range;

/// A query may have this many close calls before they count.
const FREE_CALLS: u32 = 2;

#[derive(Clone, Copy)]
pub(super) struct Ceiling {
    /// The time by which the shape is bet to vanish, or infinity.
    bet: f64,
    /// The first rival that the bet may have passed over.
    since: u32,
    close_calls: u32,
}

impl Ceiling {
    pub(super) const OPEN: Self = Self {
        bet: f64::INFINITY,
        since: 0,
        close_calls: 0,
    };

    /// The ceiling for a shape whose earliest elimination so far is at `time`.
    #[inline]
    pub(super) fn at(self, time: f64) -> f64 {
        if time < self.bet { time } else { self.bet }
    }

    /// Whether a rival that touches at `contact` is a close call for a shape that goes at `time`.
    #[inline]
    pub(super) fn is_close(contact: f64, time: f64) -> bool {
        contact < 2.0 * time
    }

    /// Notes a query with so many `close_calls`, after which the shape goes at `time` and the rivals
    /// from `next` on are still to come. More than `patience` of them in all start a bet.
    #[inline]
    pub(super) fn note(&mut self, close_calls: u32, time: f64, next: usize, patience: usize) {
        if close_calls <= FREE_CALLS || time > self.bet {
            return;
        }
        self.close_calls = self.close_calls.saturating_add(close_calls - FREE_CALLS);
        if self.close_calls as usize > patience {
            (self.bet, self.since, self.close_calls) = (time / 2.0, next as u32, 0);
        }
    }

    /// The rivals before `end` that a shape must still try, if its `time` has lost the bet.
    pub(super) fn passed_over(self, time: f64, end: usize) -> Range<usize> {
        if time > self.bet {
            self.since as usize..end
        } else {
            0..0
        }
    }
}
