//! A decoder's panic on damaged bytes, as an error.
//!
//! Catching a panic does not stop its message. So the first use wraps the process's panic hook, in
//! one that is silent inside a decoder and calls the old hook everywhere else.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use super::shared_file::cut_short;
use crate::error::Error;

thread_local!(static IS_DECODING: Cell<bool> = const { Cell::new(false) });

/// What `decode` has changed must not be used after an error.
pub(super) fn caught<T>(decode: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    static WRAP_HOOK: Once = Once::new();
    WRAP_HOOK.call_once(|| {
        let hook = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !IS_DECODING.get() {
                hook(info);
            }
        }));
    });
    let outer = IS_DECODING.replace(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(decode));
    IS_DECODING.set(outer);
    outcome.unwrap_or_else(|_| Err(cut_short()))
}
