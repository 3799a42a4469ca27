//! The pairs that a sweep found, to be read in order of their later box.
//!
//! Each thread has sorted its pairs by the leading bits of that index, which name a *part*. Reading a
//! part gathers it from all threads and sorts it by the other bits, in linear time.

use std::ops::Range;

use crate::bins::Bins;

/// The pairs of so many boxes are sorted within the cache.
const CACHED: usize = 1 << 13;

/// The indices of two boxes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Pair {
    /// The lesser index.
    pub earlier: u32,
    /// The greater index.
    pub later: u32,
}

/// The result of [`Sweep::overlaps`](crate::Sweep::overlaps).
///
/// Pairs come in order of their [`later`](Pair::later) box, so one pass can apply a greedy rule:
///
/// ```
/// use outgrow_sweep::{Extent, Sweep};
///
/// // Keep each box that overlaps no earlier box that was kept.
/// let extent = |index: usize| Extent { min: [index as f64, 0.0], max: [index as f64 + 1.5, 1.0] };
/// let mut kept = [true; 5];
/// for pair in Sweep::new().overlaps(5, extent)?.pairs() {
///     kept[pair.later as usize] &= !kept[pair.earlier as usize];
/// }
/// assert_eq!(kept, [true, false, true, false, true]);
/// # Ok::<(), outgrow_sweep::TooMuchWork>(())
/// ```
#[derive(Clone, Debug)]
pub struct Overlaps {
    pub(crate) parts: Parts,
    pub(crate) found: Vec<Bins<Pair>>,
    pub(crate) steps: u64,
}

impl Overlaps {
    /// The number of pairs.
    pub fn len(&self) -> usize {
        self.found.iter().map(|pairs| pairs.items.len()).sum()
    }

    /// Whether there are no pairs.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The steps that the sweep took, as [its limit](crate::Sweep::with_step_limit) counts them.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// All pairs, in order of their later box.
    pub fn pairs(&self) -> impl Iterator<Item = Pair> {
        (0..self.part_count()).flat_map(|part| self.part(part).1)
    }

    /// Into how many parts the pairs are cut, so that threads can read them side by side.
    pub fn part_count(&self) -> usize {
        self.parts.count()
    }

    /// A range of boxes, and the pairs whose later box is one of these, in order of that box. The
    /// ranges of the parts follow each other, and cover all boxes.
    ///
    /// # Panics
    ///
    /// If there is no such part.
    pub fn part(&self, part: usize) -> (Range<usize>, Vec<Pair>) {
        assert!(part < self.part_count(), "there is no part {part}");
        let start = part << self.parts.bits;
        let boxes = start..self.parts.boxes.min(start + (1 << self.parts.bits));
        let pieces = Vec::from_iter(self.found.iter().map(|pairs| pairs.bin(part)));
        let sorted = Bins::sort(&pieces, boxes.len(), |pair| pair.later as usize - start);
        (boxes, sorted.items)
    }
}

/// How the boxes are cut into parts.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Parts {
    boxes: usize,
    /// The low bits of an index, which name a box within its part.
    bits: u32,
}

impl Parts {
    /// Parts that are sorted within the cache, unless that would make too many. If there are several,
    /// they are enough for a reader to use the first while others are still being prepared.
    pub(crate) fn new(boxes: usize) -> Self {
        let len = match boxes {
            ..=CACHED => CACHED,
            _ => (boxes / 64).clamp(CACHED / 8, CACHED.max(boxes / 1024)),
        };
        let bits = len.ilog2();
        Self { boxes, bits }
    }

    fn count(self) -> usize {
        self.boxes.div_ceil(1 << self.bits)
    }

    pub(crate) fn sort(self, pairs: &[Pair]) -> Bins<Pair> {
        let part = |pair: &Pair| (pair.later >> self.bits) as usize;
        Bins::sort(&[pairs], self.count(), part)
    }
}
