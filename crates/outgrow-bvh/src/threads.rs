//! The two parallel loops of this crate. Without the `parallel` feature they run in order.

#[cfg(feature = "parallel")]
use rayon::prelude::*;

/// Applies `job` to each of a few large `tasks`.
pub(crate) fn map<T: Send, R: Send>(
    tasks: impl Iterator<Item = T>,
    job: impl Fn(T) -> R + Send + Sync,
) -> Vec<R> {
    #[cfg(feature = "parallel")]
    let tasks = tasks.collect::<Vec<T>>().into_par_iter();
    tasks.map(job).collect()
}

/// The values `item(0)` to `item(count - 1)`.
pub(crate) fn tabulate<R: Send>(count: usize, item: impl Fn(usize) -> R + Send + Sync) -> Vec<R> {
    let indices = 0..count;
    #[cfg(feature = "parallel")]
    let indices = indices.into_par_iter().with_min_len(64);
    indices.map(item).collect()
}
