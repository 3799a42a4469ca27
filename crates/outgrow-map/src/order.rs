//! Which of the caller's items each label is made from, and in which order they are visited.
//!
//! The ranks of a table are scattered over its rows. To follow them would wait for memory once in
//! every column. So each task owns a range of ranks and goes through the rows from first to last: it
//! reads every column in order, and only its one write for a label is scattered.

use std::ops::Range;

use outgrow_solvers::Ranking;
use outgrow_threads as threads;

use crate::block::BLOCK;

/// Fewer labels than this are not worth a task.
pub(crate) const CHUNK: usize = 4096;

/// Each task of a ranking looks at the rank of every item, so they must be few.
const MAX_TASKS: usize = 32;

#[derive(Clone, Copy)]
pub(crate) enum Order<'r> {
    /// So many items, most important first.
    Given(usize),
    Ranked(&'r Ranking),
}

/// An item, and the place of its label within a range of ranks.
#[derive(Clone, Copy, Default)]
pub(crate) struct Seat {
    pub(crate) item: usize,
    pub(crate) place: usize,
}

impl<'r> Order<'r> {
    #[inline]
    pub(crate) fn ranking(self) -> Option<&'r Ranking> {
        match self {
            Self::Given(_) => None,
            Self::Ranked(ranking) => Some(ranking),
        }
    }

    /// The number of labels.
    pub(crate) fn len(self) -> usize {
        match self {
            Self::Given(count) => count,
            Self::Ranked(ranking) => ranking.len(),
        }
    }

    pub(crate) fn item(self, rank: usize) -> usize {
        match self {
            Self::Given(_) => rank,
            Self::Ranked(ranking) => ranking.item(rank),
        }
    }

    #[inline]
    fn rank(self, item: usize) -> Option<usize> {
        match self {
            Self::Given(_) => Some(item),
            Self::Ranked(ranking) => ranking.rank(item),
        }
    }

    /// A range that holds the items of these `ranks`.
    fn span(self, ranks: Range<usize>) -> Range<usize> {
        match self {
            Self::Given(_) => ranks,
            Self::Ranked(ranking) => 0..ranking.item_count(),
        }
    }

    /// Does a `job`, and meanwhile lets a large ranking find the rank of each item.
    pub(crate) fn prepared_beside<R: Send>(self, job: impl FnOnce() -> R + Send) -> R {
        match self {
            Self::Ranked(ranking) if ranking.len() > CHUNK => {
                threads::join(job, || ranking.rank(0)).0
            }
            _ => job(),
        }
    }

    /// The number of ranks that one task should own.
    pub(crate) fn task_len(self) -> usize {
        match self {
            Self::Given(_) => CHUNK,
            Self::Ranked(_) => (self.len().div_ceil(threads::count().min(MAX_TASKS))).max(CHUNK),
        }
    }

    /// Visits the seats of these `ranks` in order of their items, at most a [`BLOCK`] at a time.
    pub(crate) fn visit<E>(
        self,
        ranks: Range<usize>,
        mut visit: impl FnMut(&[Seat]) -> Result<(), E>,
    ) -> Result<(), E> {
        let (mut seats, mut len) = ([Seat::default(); BLOCK], 0);
        let mut items = self.span(ranks.clone());
        while !items.is_empty() {
            for item in items.by_ref() {
                // Whose rank it is cannot be foreseen, so every seat is written and only some count.
                let place = (self.rank(item)).map_or(usize::MAX, |it| it.wrapping_sub(ranks.start));
                seats[len] = Seat { item, place };
                len += usize::from(place < ranks.len());
                if len == BLOCK {
                    break;
                }
            }
            visit(&seats[..std::mem::take(&mut len)])?;
        }
        Ok(())
    }
}
