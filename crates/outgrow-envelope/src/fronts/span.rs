//! The nodes of a complete binary tree over a row of items. They need no memory.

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
