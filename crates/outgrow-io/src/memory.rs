//! Running out of memory as an error.
//!
//! Whatever grows with the input is reserved through `try_reserve`. The small allocations between
//! those would still abort, so each pass also checks that some room is left for them.

use std::collections::TryReserveError;
use std::io;

use crate::error::Error;

pub(crate) trait Reserved {
    fn or_too_large(self) -> Result<(), Error>;
}

impl Reserved for Result<(), TryReserveError> {
    fn or_too_large(self) -> Result<(), Error> {
        const CAUSE: &str = "there is not enough memory for a table of this size";
        self.map_err(|_| io::Error::new(io::ErrorKind::OutOfMemory, CAUSE).into())
    }
}

/// An empty vector with room for `len` items.
pub(crate) fn reserved<T>(len: usize) -> Result<Vec<T>, Error> {
    let mut vector = Vec::new();
    vector.try_reserve_exact(len).or_too_large()?;
    Ok(vector)
}

/// Fails unless there is room for the blocks that are under way. No page of it is touched.
pub(crate) fn check_headroom() -> Result<(), Error> {
    reserved::<u8>((16 << 20) + outgrow_threads::count() * (8 << 20))
        .map(|room| drop(std::hint::black_box(room)))
}
