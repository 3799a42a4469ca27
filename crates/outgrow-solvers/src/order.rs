//! Puts fates in order: by true time, then most important first.
//!
//! Non-negative floats order as their bits do. So the leading bits of each time and the index of its
//! shape make one integer, and the integers are sorted. Where neighbouring keys are too close to
//! trust, that run is sorted again by exact comparisons.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use outgrow_bvh::radix_sort;
use outgrow_geometry::{Shape, TouchTime};
use outgrow_threads as threads;

use crate::Elimination;

/// The keys that one thread takes at a time.
const CHUNK: usize = 1 << 14;

pub(crate) fn finish<S: Shape>(
    shapes: &[S],
    times: Vec<f64>,
    eliminators: Vec<u32>,
) -> Elimination {
    // Two keys must differ by more than the error of two times, counted in last places.
    let error = (8.0 * S::TOUCH_TIME_ERROR / f64::EPSILON) as usize + 8;
    let index_bits = shapes.len().max(error).ilog2() + 1;
    let index = |entry: u64| (entry % (1 << index_bits)) as usize;
    let mut entries = vec![0; shapes.len()];
    threads::map(entries.chunks_mut(CHUNK).enumerate(), |(chunk, entries)| {
        for (shape, entry) in (chunk * CHUNK..).zip(entries) {
            *entry = times[shape].to_bits() >> index_bits << index_bits | shape as u64;
        }
    });
    radix_sort(&mut entries);

    let close = |a: &u64, b: &u64| (b >> index_bits) - (a >> index_bits) <= 1;
    let pair = |shape: usize| [&shapes[shape], &shapes[eliminators[shape] as usize]];
    let exactly = |&a: &u64, &b: &u64| {
        let (a, b) = (index(a), index(b));
        TouchTime::<S>::cmp_values(times[a], times[b])
            .unwrap_or_else(|| S::cmp_touch_times(pair(a), pair(b)))
            .then(a.cmp(&b))
    };
    threads::map(
        split_between_runs(&mut entries, close).into_iter(),
        |part| {
            for run in part.chunk_by_mut(close).filter(|run| run.len() > 1) {
                threads::sort_unstable_by(run, &exactly as &(dyn Fn(&u64, &u64) -> _ + Sync));
            }
        },
    );

    let ranks: Vec<_> = vec![0; shapes.len()]
        .into_iter()
        .map(AtomicU32::new)
        .collect();
    let mut order = vec![0; shapes.len()];
    threads::map(order.chunks_mut(CHUNK).enumerate(), |(chunk, order)| {
        for (rank, shape) in (chunk * CHUNK..).zip(order) {
            *shape = index(entries[rank]) as u32;
            ranks[*shape as usize].store(rank as u32, Relaxed);
        }
    });
    Elimination {
        times,
        eliminators,
        order,
        ranks: ranks.into_iter().map(AtomicU32::into_inner).collect(),
    }
}

/// Splits `entries` into parts for the threads, never between two that are `close`.
fn split_between_runs(
    mut entries: &mut [u64],
    close: impl Fn(&u64, &u64) -> bool,
) -> Vec<&mut [u64]> {
    let mut parts = Vec::new();
    while !entries.is_empty() {
        let end = (CHUNK..entries.len()).find(|&end| !close(&entries[end - 1], &entries[end]));
        let part;
        (part, entries) = entries.split_at_mut(end.unwrap_or(entries.len()));
        parts.push(part);
    }
    parts
}
