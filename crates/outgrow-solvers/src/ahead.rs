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
