//! The parallel loops of this crate. Without the `parallel` feature they run in order.
//!
//! Jobs become trait objects, so that the thread pool's code is not compiled again for each shape.

use std::cmp::Ordering;
use std::sync::atomic::{AtomicU32, AtomicU64};

#[cfg(feature = "parallel")]
use rayon::prelude::*;

/// Runs `job` on a thread of the pool. Each parallel loop that starts outside it has to wake one.
pub(crate) fn in_pool<R: Send>(job: impl FnOnce() -> R + Send) -> R {
    #[cfg(feature = "parallel")]
    return rayon::scope(|_| job());
    #[cfg(not(feature = "parallel"))]
    job()
}

/// Applies `job` to each of a few large `tasks`. A single task stays on the calling thread.
pub(crate) fn map<T: Send, R: Send>(
    tasks: impl ExactSizeIterator<Item = T>,
    job: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    #[cfg(feature = "parallel")]
    if tasks.len() > 1 {
        let tasks = Vec::from_iter(tasks).into_par_iter().with_max_len(1);
        return tasks.map(&job as &(dyn Fn(T) -> R + Sync)).collect();
    }
    tasks.map(job).collect()
}

/// The values `item(0)` to `item(count - 1)`.
pub(crate) fn tabulate<R: Send>(count: usize, item: impl Fn(usize) -> R + Sync) -> Vec<R> {
    #[cfg(feature = "parallel")]
    if count > 256 {
        let indices = (0..count).into_par_iter().with_min_len(128);
        return indices.map(&item as &(dyn Fn(usize) -> R + Sync)).collect();
    }
    (0..count).map(item).collect()
}

/// Sorts `keys` by a comparison that may be costly.
pub(crate) fn sort(keys: &mut [u64], compare: &(dyn Fn(&u64, &u64) -> Ordering + Sync)) {
    #[cfg(feature = "parallel")]
    if keys.len() > 1 << 12 {
        return keys.par_sort_unstable_by(compare);
    }
    keys.sort_unstable_by(compare);
}

/// Runs both jobs.
pub(crate) fn join(first: impl FnOnce() + Send, second: impl FnOnce() + Send) {
    #[cfg(feature = "parallel")]
    rayon::join(first, second);
    #[cfg(not(feature = "parallel"))]
    {
        first();
        second();
    }
}

/// Zeros that threads can write in any order. No memory is touched until they do.
pub(crate) fn shared_u32(count: usize) -> Vec<AtomicU32> {
    vec![0; count].into_iter().map(AtomicU32::new).collect()
}

/// Like [`shared_u32`], in 64 bits.
pub(crate) fn shared_u64(count: usize) -> Vec<AtomicU64> {
    vec![0; count].into_iter().map(AtomicU64::new).collect()
}
