//! Loading ahead of a loop that jumps through memory, so that its waits overlap.
//!
//! WebAssembly has no instruction for that. There, a loop of its own reads a batch at a time: it is so
//! short that the processor has many of its turns under way at once.

use std::hint::black_box;

use prefetch_index::prefetch_index;

/// How many turns ahead of their use items are loaded. The shortest loops take a few nanoseconds a
/// turn, and a load from memory over a hundred.
const AHEAD: usize = 48;

const CAN_PREFETCH: bool = !cfg!(target_family = "wasm");

/// To be called in each `turn` of a loop over `items`. It shows nearly all of them to `prepare` in
/// good time.
#[inline(always)]
pub(crate) fn look_ahead<T>(items: &[T], turn: usize, prepare: impl Fn(&T)) {
    if CAN_PREFETCH {
        items.get(turn + AHEAD).into_iter().for_each(prepare);
    } else if turn.is_multiple_of(AHEAD) {
        for item in &items[turn..items.len().min(turn + AHEAD)] {
            prepare(item);
        }
    }
}

/// Brings the start of `values[at]` into the cache, if there is one. `read` reads some of it.
#[inline(always)]
pub(crate) fn load<T, R>(values: &[T], at: usize, read: impl Fn(&T) -> R) {
    if CAN_PREFETCH {
        prefetch_index(values, at);
    } else if let Some(value) = values.get(at) {
        black_box(read(value));
    }
}

/// As [`load`], and the end of the value too, which may lie in the next line of the cache.
#[inline(always)]
pub(crate) fn load_whole<T, R>(values: &[T], at: usize, read: impl Fn(&T) -> R) {
    load(values, at, &read);
    if CAN_PREFETCH {
        // Only a slice of bytes has an index for the last byte. Any will do, as nothing is read.
        let bytes: &[u8] = &[];
        let end = values.as_ptr().wrapping_add(at + 1).addr();
        prefetch_index(bytes, end.wrapping_sub(bytes.as_ptr().addr() + 1));
    } else {
        load(values, at + 1, read);
    }
}
