//! The nodes of a complete binary tree over a row of items. They need no memory.

use std::iter::successors;
use std::ops::Range;

/// A node of a [`FrontTree`](super::FrontTree): a run of 2^k items that starts at a multiple of 2^k. It may
/// reach past the last item.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    pub(super) start: usize,
    pub(super) height: u32,
}

impl Span {
    /// The least span that holds the first `count` items.
    #[inline]
    pub fn root(count: usize) -> Self {
        let height = count.next_power_of_two().ilog2();
        Self { start: 0, height }
    }

    /// O(log `count`) spans that hold just the items from `start` on, in ascending order.
    #[inline]
    pub fn upward(start: usize, count: usize) -> impl Iterator<Item = Self> {
        let starting_at = move |start: usize| {
            let height = start.trailing_zeros().min(Self::root(count).height);
            (start < count).then_some(Self { start, height })
        };
        successors(starting_at(start), move |span| {
            starting_at(span.items().end)
        })
    }

    /// O(log `count`) spans that hold just the items before `end`, in descending order.
    #[inline]
    pub fn downward(end: usize, count: usize) -> impl Iterator<Item = Self> {
        let ending_at = |end: usize| {
            let (start, height) = (end & end.checked_sub(1)?, end.trailing_zeros());
            Some(Self { start, height })
        };
        let is_all = end >= count && count > 0;
        let end = if is_all {
            count.next_power_of_two()
        } else {
            end
        };
        successors(ending_at(end), move |span| ending_at(span.start))
    }

    /// The indices that it stands for.
    #[inline]
    pub fn items(self) -> Range<usize> {
        self.start..self.start + (1 << self.height)
    }

    /// Its lower and its upper half, unless it is a single item.
    #[inline]
    pub fn halves(self) -> Option<[Self; 2]> {
        let height = self.height.checked_sub(1)?;
        Some([self.start, self.start + (1 << height)].map(|start| Self { start, height }))
    }

    /// The span of this `height` that holds `item`.
    #[inline]
    pub(super) fn around(item: usize, height: u32) -> Self {
        let start = item >> height << height;
        Self { start, height }
    }
}
