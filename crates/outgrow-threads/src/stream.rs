//! A pipeline: any thread produces, and the calling thread consumes in order.
//!
//! Tasks are claimed one by one, so no thread waits for the end of a batch. A helper that is too far
//! ahead of the consumer returns to the pool, and never blocks there. The caller waits only for a task
//! that another thread is working on.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;

/// The results that may be waiting, for each thread.
const AHEAD: usize = 8;

struct Pipeline<'p, R> {
    produce: &'p (dyn Fn(usize) -> R + Sync),
    claimed: AtomicUsize,
    /// The tasks below this may be claimed.
    limit: AtomicUsize,
    helpers: AtomicUsize,
    results: Mutex<BTreeMap<usize, thread::Result<R>>>,
    has_more: Condvar,
}

/// As [`stream`](crate::stream), for the tasks below `count`.
pub(crate) fn run<R: Send, E>(
    count: usize,
    produce: &(dyn Fn(usize) -> R + Sync),
    consume: &mut dyn FnMut(R) -> Result<(), E>,
) -> Result<(), E> {
    let threads = crate::count();
    let pipeline = Pipeline {
        produce,
        claimed: 0.into(),
        limit: 0.into(),
        helpers: 0.into(),
        results: Mutex::default(),
        has_more: Condvar::new(),
    };
    rayon::in_place_scope(|scope| {
        let consumed = (0..count).try_for_each(|task| {
            let limit = count.min(task + AHEAD * threads);
            pipeline.limit.store(limit, Relaxed);
            let unclaimed = limit - pipeline.claimed.load(Relaxed);
            for _ in pipeline.helpers.load(Relaxed)..unclaimed.min(threads - 1) {
                pipeline.helpers.fetch_add(1, Relaxed);
                scope.spawn(|_| pipeline.help());
            }
            consume(pipeline.take(task))
        });
        pipeline.limit.store(0, Relaxed);
        consumed
    })
}

impl<R> Pipeline<'_, R> {
    fn help(&self) {
        while self.produce_next() {}
        self.helpers.fetch_sub(1, Relaxed);
    }

    /// Returns whether there was a task to claim.
    fn produce_next(&self) -> bool {
        let next = |task| (task < self.limit.load(Relaxed)).then_some(task + 1);
        let Ok(task) = self.claimed.fetch_update(Relaxed, Relaxed, next) else {
            return false;
        };
        // A panic goes to the caller, who would otherwise wait for ever.
        let result = catch_unwind(AssertUnwindSafe(|| (self.produce)(task)));
        self.results().insert(task, result);
        self.has_more.notify_one();
        true
    }

    /// The result of `task`, which must be below the limit. Until it is there, produces others.
    fn take(&self, task: usize) -> R {
        let is_missing = |results: &mut BTreeMap<_, _>| !results.contains_key(&task);
        while is_missing(&mut self.results()) && self.produce_next() {}
        let results = self.has_more.wait_while(self.results(), is_missing);
        let result = results
            .unwrap_or_else(PoisonError::into_inner)
            .remove(&task);
        (result.expect("the wait has ended")).unwrap_or_else(|panic| resume_unwind(panic))
    }

    fn results(&self) -> MutexGuard<'_, BTreeMap<usize, thread::Result<R>>> {
        self.results.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
