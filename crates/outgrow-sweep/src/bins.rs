//! The counting sort behind every step of the sweep.
//!
//! Each thread sorts its own items into [`Bins`], and a later step reads one bin of every thread's.
//! So no two threads write to the same memory, and the order of items never depends on timing.

/// Items in order of a small key.
#[derive(Clone, Debug)]
pub(crate) struct Bins<T> {
    pub(crate) items: Vec<T>,
    /// Where each bin ends.
    pub(crate) ends: Vec<usize>,
}

impl<T: Copy + Default> Bins<T> {
    /// Sorts the items of all `pieces` by `key`, which is below `keys`. Equal keys keep their order.
    #[inline(always)]
    pub(crate) fn sort(pieces: &[&[T]], keys: usize, key: impl Fn(&T) -> usize) -> Self {
        let mut places = vec![0; keys];
        for piece in pieces {
            piece.iter().for_each(|item| places[key(item)] += 1);
        }
        let mut items = vec![T::default(); counts_to_starts(&mut places)];
        for piece in pieces {
            for item in *piece {
                items[take_place(&mut places[key(item)])] = *item;
            }
        }
        Self {
            items,
            ends: places,
        }
    }

    #[inline]
    pub(crate) fn bin(&self, key: usize) -> &[T] {
        let start = key.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.items[start..self.ends[key]]
    }
}

/// Replaces each count by the sum of those before it, and returns the total.
#[inline(always)]
pub(crate) fn counts_to_starts(counts: &mut [usize]) -> usize {
    let mut total = 0;
    for count in counts {
        total += std::mem::replace(count, total);
    }
    total
}

/// The next free place of a bin, which is then taken.
#[inline(always)]
pub(crate) fn take_place(next: &mut usize) -> usize {
    std::mem::replace(next, *next + 1)
}
