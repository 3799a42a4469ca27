//! Prefetching for loops that jump through memory, so that their waits overlap.

use prefetch_index::prefetch_index;

/// How many turns ahead of their use items are loaded. The shortest loops take a few nanoseconds a
/// turn, and a load from memory over a hundred.
const AHEAD: usize = 48;

/// To be called in each `turn` of a loop over `items`. It shows nearly all of them to `prepare` in
/// good time.
#[inline]
pub(crate) fn look_ahead<T>(items: &[T], turn: usize, prepare: impl Fn(&T)) {
    items.get(turn + AHEAD).into_iter().for_each(prepare);
}

/// Starts loading `values[at]`, which may lie in two lines of the cache.
#[inline]
pub(crate) fn prefetch_whole<T>(values: &[T], at: u32) {
    // The start of the next value stands in for the end of this one.
    prefetch_index(values, at as usize);
    prefetch_index(values, at as usize + 1);
}
