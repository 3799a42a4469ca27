//! The times at which two convex parts overlap: those at which no side of one has a gap left.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use crate::moment::Moment;

/// The times after `after`, from `from` to `until` with both included.
#[derive(Clone)]
pub(super) struct Window<'a> {
    after: &'a Moment,
    from: Option<Moment>,
    until: Option<Moment>,
}

impl<'a> Window<'a> {
    #[inline]
    pub(super) fn after(after: &'a Moment) -> Self {
        Self {
            after,
            from: None,
            until: None,
        }
    }

    #[inline]
    pub(super) fn start(&self) -> &Moment {
        self.from.as_ref().unwrap_or(self.after)
    }

    /// Keeps the times t with `length ≤ t · speed`, given the signs of the two. `None` if there is
    /// no positive one. `time` gives their quotient, and is told whether both are negative.
    #[inline]
    pub(super) fn require(
        &mut self,
        [length, speed]: [Ordering; 2],
        time: impl FnOnce(bool) -> Moment,
    ) -> Option<()> {
        match (length, speed) {
            (Greater, Greater) => {
                let opening = time(false);
                if opening > *self.start() {
                    self.from = Some(opening);
                }
            }
            (Less, Less) => {
                let closing = time(true);
                if self.until.as_ref().is_none_or(|until| closing < *until) {
                    self.until = Some(closing);
                }
            }
            (Less | Equal, Equal | Greater) => {}
            _ => return None,
        }
        Some(())
    }

    /// The infimum of the times, if there are any.
    #[inline]
    pub(super) fn opening(self) -> Option<Moment> {
        let is_open = |until: &Moment| self.start() <= until && self.after < until;
        let is_open = self.until.as_ref().is_none_or(is_open);
        is_open.then(|| self.from.unwrap_or_else(|| self.after.clone()))
    }
}
