//! The parallel loops of this crate. Without the `parallel` feature they run in order.
//!
//! Jobs are trait objects, so that the thread pool's code is not compiled again for each.

#[cfg(feature = "parallel")]
use rayon::prelude::*;

/// Applies `job` to each of a few large `tasks`.
pub(crate) fn map<T: Send, R: Send>(
    tasks: impl Iterator<Item = T>,
    job: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    let job: &(dyn Fn(T) -> R + Sync) = &job;
    #[cfg(feature = "parallel")]
    let tasks = Vec::from_iter(tasks).into_par_iter().with_max_len(1);
    tasks.map(job).collect()
}

/// The values `item(0)` to `item(count - 1)`.
pub(crate) fn tabulate<R: Send>(count: usize, item: impl Fn(usize) -> R + Sync) -> Vec<R> {
    let item: &(dyn Fn(usize) -> R + Sync) = &item;
    let indices = 0..count;
    #[cfg(feature = "parallel")]
    let indices = indices.into_par_iter().with_min_len(64);
    indices.map(item).collect()
}
