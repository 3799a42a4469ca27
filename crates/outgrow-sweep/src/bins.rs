//! The counting sort behind every step of the sweep.
//!
//! Each thread sorts its own items into [`Bins`], and a later step reads one bin of every thread's.
//! So no two threads write to the same memory, and the order of items never depends on timing.

use prefetch_index::prefetch_index;

/// The most items of a piece that are loaded before its turn.
const AHEAD: usize = 256;

const CACHE_LINE: usize = 64;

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
        for (at, piece) in pieces.iter().enumerate() {
            // The pieces are too short for the processor to follow them by itself.
            let next = pieces.get(at + 1).copied().unwrap_or_default();
            for item in (0..next.len().min(AHEAD)).step_by(CACHE_LINE.div_ceil(size_of::<T>())) {
                prefetch_index(next, item);
            }
            piece.iter().for_each(|item| places[key(item)] += 1);
        }
        let mut items = vec![T::default(); counts_to_starts(&mut places)];
        let sorted = &mut items[..];
        for piece in pieces {
            scatter(piece, &mut places, &key, |at, item| sorted[at] = item);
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

/// Calls `put` with each item and the next free place of its key.
#[inline(always)]
pub(crate) fn scatter<T: Copy>(
    items: &[T],
    places: &mut [usize],
    key: impl Fn(&T) -> usize,
    mut put: impl FnMut(usize, T),
) {
    // If keys repeat, the processor learns to hold every load until it knows where the stores before
    // it go. Taking several places before any item is stored lets their waits overlap.
    let (groups, rest) = items.as_chunks::<4>();
    for &[a, b, c, d] in groups {
        let keys = [key(&a), key(&b), key(&c), key(&d)];
        let mut take = |key: usize| take_place(&mut places[key]);
        let at = [take(keys[0]), take(keys[1]), take(keys[2]), take(keys[3])];
        put(at[0], a);
        put(at[1], b);
        put(at[2], c);
        put(at[3], d);
    }
    for item in rest {
        put(take_place(&mut places[key(item)]), *item);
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
