//! Puts fates in order: by true time, then most important first.
//!
//! Non-negative floats order as their bits do. So the leading bits of each time and the index of its
//! shape make one integer, and the integers are sorted. Where neighbouring keys are too close to
//! trust, that run is sorted again by exact comparisons. A few shapes are sorted by those alone.

use std::cmp::Ordering;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use outgrow_geometry::{Shape, TouchTime};
use outgrow_threads as threads;
use prefetch_index::prefetch_index;

use crate::Elimination;
use crate::ahead::look_ahead;

/// The keys that one thread takes at a time.
const CHUNK: usize = 1 << 14;

/// Up to this many shapes, keys cost more than they save.
const FEW: usize = 16;

/// The order of two shapes: by their true times, then by their indices.
type Exactly<'a> = &'a (dyn Fn(usize, usize) -> Ordering + Sync);

pub(crate) fn finish<S: Shape>(
    shapes: &[S],
    times: Vec<f64>,
    eliminators: Vec<u32>,
) -> Elimination {
    let pair = |shape: usize| [&shapes[shape], &shapes[eliminators[shape] as usize]];
    let exactly = |a: usize, b: usize| {
        TouchTime::<S>::cmp_values(times[a], times[b])
            .unwrap_or_else(|| S::cmp_touch_times(pair(a), pair(b)))
            .then(a.cmp(&b))
    };
    let (order, ranks) = match times.len() {
        count @ ..=FEW => sort_few(count, &exactly),
        _ => sort(&times, S::TOUCH_TIME_ERROR, &exactly),
    };
    Elimination {
        times,
        eliminators,
        order,
        ranks,
    }
}

/// The order and the ranks of `count` shapes.
fn sort_few(count: usize, exactly: Exactly<'_>) -> (Vec<u32>, Vec<u32>) {
    let mut order = Vec::from_iter(0..count as u32);
    order.sort_unstable_by(|&a, &b| exactly(a as usize, b as usize));
    let mut ranks = order.clone();
    for (rank, &shape) in (0..).zip(&order) {
        ranks[shape as usize] = rank;
    }
    (order, ranks)
}

/// The same for shapes whose `times` are off by this relative `error` at most.
fn sort(times: &[f64], error: f64, exactly: Exactly<'_>) -> (Vec<u32>, Vec<u32>) {
    // Two keys must differ by more than the error of two times, counted in last places.
    let error = (8.0 * error / f64::EPSILON) as usize + 8;
    let index_bits = times.len().max(error).ilog2() + 1;
    let index = |entry: u64| (entry % (1 << index_bits)) as usize;

    // 0 and infinity are moved next to the other times, or the first digit would tell only them apart.
    let [least, greatest] = finite_range(times).map(|time| time.to_bits() >> index_bits);
    let (least, greatest) = (least.saturating_sub(2), greatest + 2);
    let (mut entries, _) = threads::unzip(times.len(), CHUNK, |shape| {
        let key = (times[shape].to_bits() >> index_bits).clamp(least, greatest);
        (key << index_bits | shape as u64, ())
    });
    threads::radix_sort(&mut entries);

    let close = |a: &u64, b: &u64| (b >> index_bits) - (a >> index_bits) <= 1;
    let compare = |&a: &u64, &b: &u64| exactly(index(a), index(b));
    threads::map(split_between_runs(&mut entries, close), |part| {
        for run in part.chunk_by_mut(close).filter(|run| run.len() > 1) {
            threads::sort_unstable_by(run, compare);
        }
    });
    // Made only now, they take the place of the sort's scratch.
    let (ranks, _) = threads::unzip(times.len(), CHUNK, |_| (AtomicU32::new(0), ()));
    let (order, _) = threads::unzip(times.len(), CHUNK, |rank| {
        let shape = index(entries[rank]);
        look_ahead(&entries, rank, |&next| prefetch_index(&ranks, index(next)));
        ranks[shape].store(rank as u32, Relaxed);
        (shape as u32, ())
    });
    (
        order,
        ranks.into_iter().map(AtomicU32::into_inner).collect(),
    )
}

/// The least and the greatest of the `times` that are neither 0 nor infinite, or any two in order.
fn finite_range(times: &[f64]) -> [f64; 2] {
    const EMPTY: [f64; 2] = [f64::INFINITY, 0.0];
    let widen = |[least, greatest]: [f64; 2], [low, high]: [f64; 2]| {
        [
            if low > 0.0 && low < least { low } else { least },
            if high < f64::INFINITY && high > greatest {
                high
            } else {
                greatest
            },
        ]
    };
    let ranges = threads::map(times.chunks(CHUNK), |times| {
        // Each step waits for the one before, so several run side by side.
        let (mut lanes, (groups, rest)) = ([EMPTY; 4], times.as_chunks::<4>());
        for times in groups {
            lanes = std::array::from_fn(|lane| widen(lanes[lane], [times[lane]; 2]));
        }
        let rest = rest.iter().map(|&time| [time; 2]);
        lanes.into_iter().chain(rest).fold(EMPTY, widen)
    });
    let [least, greatest] = ranges.into_iter().fold(EMPTY, widen);
    [least.min(greatest), greatest]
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
