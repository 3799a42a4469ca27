#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod radix;
#[cfg(feature = "parallel")]
mod stream;

use std::cmp::Ordering;

#[cfg(feature = "parallel")]
use rayon::prelude::*;

pub use radix::radix_sort;

// Jobs become trait objects where that costs no time, so that the pool's code is not compiled again
// for each of them.

/// The most indices that a thread takes at a time. With more, one that is held up keeps all waiting.
#[cfg(feature = "parallel")]
const MAX_RUN: usize = 1 << 15;

/// The number of threads that a loop may use.
pub fn count() -> usize {
    #[cfg(feature = "parallel")]
    return rayon::current_num_threads();
    #[cfg(not(feature = "parallel"))]
    1
}

/// Runs `job` on a thread of the pool. Each loop that starts outside the pool has to wake one.
pub fn in_pool<R: Send>(job: impl FnOnce() -> R + Send) -> R {
    #[cfg(feature = "parallel")]
    return rayon::scope(|_| job());
    #[cfg(not(feature = "parallel"))]
    job()
}

/// Runs both jobs.
pub fn join<A: Send, B: Send>(
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    #[cfg(feature = "parallel")]
    return rayon::join(first, second);
    #[cfg(not(feature = "parallel"))]
    (first(), second())
}

/// Applies `job` to each of a few large `tasks`, such as the chunks of a slice. A single task stays
/// on the calling thread.
pub fn map<T: Send, R: Send>(
    tasks: impl IntoIterator<Item = T>,
    job: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    let tasks = Vec::from_iter(tasks);
    let job: &(dyn Fn(T) -> R + Sync) = &job;
    #[cfg(feature = "parallel")]
    if tasks.len() > 1 {
        return tasks.into_par_iter().with_max_len(1).map(job).collect();
    }
    tasks.into_iter().map(job).collect()
}

/// The values `item(0)` to `item(count - 1)`.
pub fn tabulate<R: Send>(count: usize, item: impl Fn(usize) -> R + Sync) -> Vec<R> {
    #[cfg(feature = "parallel")]
    if count > 256 {
        let indices = (0..count).into_par_iter().with_min_len(128);
        return indices.with_max_len(MAX_RUN).map(&item).collect();
    }
    (0..count).map(item).collect()
}

/// `(0..count).map(pair).unzip()`, with no buffer between. A thread takes at least `grain` indices
/// at a time.
pub fn unzip<A: Send, B: Send>(
    count: usize,
    grain: usize,
    pair: impl Fn(usize) -> (A, B) + Sync,
) -> (Vec<A>, Vec<B>) {
    if count > grain {
        #[cfg(feature = "parallel")]
        {
            let (mut first, mut second) = (Vec::new(), Vec::new());
            let indices = (0..count).into_par_iter().with_min_len(grain);
            indices
                .with_max_len(MAX_RUN)
                .map(&pair)
                .unzip_into_vecs(&mut first, &mut second);
            return (first, second);
        }
    }
    let mut columns = (Vec::with_capacity(count), Vec::with_capacity(count));
    columns.extend((0..count).map(pair));
    columns
}

/// Applies `job` to each of `items`. A thread takes at least `grain` of them at a time.
pub fn for_each<T: Send>(items: &mut [T], grain: usize, job: impl Fn(&mut T) + Sync) {
    if items.len() > grain {
        #[cfg(feature = "parallel")]
        return items.par_iter_mut().with_min_len(grain).for_each(&job);
    }
    items.iter_mut().for_each(job);
}

/// Sorts `items`. Only an order without ties gives the same result on any number of threads.
pub fn sort_unstable_by<T: Send>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering + Sync) {
    #[cfg(feature = "parallel")]
    if items.len() > 1 << 12 {
        return items.par_sort_unstable_by(compare);
    }
    items.sort_unstable_by(compare);
}

/// Hands `consume` the result of `produce` for each of `tasks`, in order and on the calling thread,
/// while the next are produced. Only a few results for each thread are held at a time.
///
/// # Errors
/// The first error of `consume`, which ends the loop.
pub fn stream<T: Sync, R: Send, E>(
    tasks: &[T],
    produce: impl Fn(&T) -> R + Sync,
    consume: impl FnMut(R) -> Result<(), E>,
) -> Result<(), E> {
    #[cfg(feature = "parallel")]
    if tasks.len() > 1 && count() > 1 {
        return stream::run(tasks.len(), &|task| produce(&tasks[task]), &mut { consume });
    }
    tasks.iter().map(produce).try_for_each(consume)
}
