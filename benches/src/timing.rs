//! Wall-clock timing, and the yardstick that all times are divided by.
//!
//! Sorting reduces to the elimination order, so the time to sort as many keys stands for the limit.
//! A ratio of two times from one run also carries over between machines better than either time.

use std::hint::black_box;
use std::time::Instant;

/// The seconds that one call of `work` takes, without dropping its result.
pub fn seconds<T>(work: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    let _result = black_box(work());
    start.elapsed().as_secs_f64()
}

/// The middle one of `samples`, of which there must be at least one.
pub fn median(samples: impl IntoIterator<Item = f64>) -> f64 {
    let mut samples = Vec::from_iter(samples);
    samples.sort_by(f64::total_cmp);
    samples[(samples.len() - 1) / 2]
}

/// The median time of `runs` calls of `work`, and of one call at least.
pub fn median_seconds<T>(runs: usize, mut work: impl FnMut() -> T) -> f64 {
    median((0..runs.max(1)).map(|_| seconds(&mut work)))
}

/// Like [`median_seconds`], for work that can fail.
///
/// # Errors
///
/// The first error of `work`.
pub fn try_median_seconds<T, E>(
    runs: usize,
    mut work: impl FnMut() -> Result<T, E>,
) -> Result<f64, E> {
    let run = |_| {
        let start = Instant::now();
        black_box(work()).map(|_result| start.elapsed().as_secs_f64())
    };
    Ok(median(
        (0..runs.max(1)).map(run).collect::<Result<Vec<_>, E>>()?,
    ))
}

/// The median time of as many calls of `work` as it takes to fill `patience` seconds, and of three
/// unless each is longer than that.
///
/// # Errors
///
/// The first error of `work`.
pub fn typical_seconds<T, E>(
    patience: f64,
    mut work: impl FnMut() -> Result<T, E>,
) -> Result<f64, E> {
    let first = try_median_seconds(1, &mut work)?;
    if first >= patience {
        return Ok(first);
    }
    try_median_seconds(((patience / first) as usize).clamp(3, 10_001), work)
}

/// The `n` random pairs that the sort baseline sorts.
pub fn random_pairs(n: usize) -> Vec<(u64, u32)> {
    let mut rng = fastrand::Rng::with_seed(1);
    (0..n).map(|i| (rng.u64(..), i as u32)).collect()
}

/// The work of the sort baseline.
pub fn sort_pairs(pairs: &mut [(u64, u32)]) {
    pairs.sort_unstable_by_key(|pair| pair.0);
}

/// The sort baseline: the seconds that `sort_unstable_by_key` takes on `n` random `(u64, u32)` pairs
/// on one thread. It is the median of several runs, fewer as `n` grows.
pub fn sort_baseline(n: usize) -> f64 {
    let runs = (30_000_000 / n.max(1)).clamp(1, 9);
    median((0..runs).map(|_| sort_once(n)))
}

/// One run of the [`sort_baseline`].
pub fn sort_once(n: usize) -> f64 {
    let mut pairs = random_pairs(n);
    seconds(|| sort_pairs(black_box(&mut pairs)))
}

/// The median seconds of `runs` calls of `work`, and their median multiple of the sort baseline for
/// `n`. Each call is compared with a sort just before it, so that a change in the machine's speed
/// affects both.
///
/// # Errors
///
/// The first error of `work`.
pub fn against_sort<T, E>(
    n: usize,
    runs: usize,
    mut work: impl FnMut() -> Result<T, E>,
) -> Result<(f64, f64), E> {
    let (mut times, mut multiples) = (Vec::new(), Vec::new());
    for _ in 0..runs.max(1) {
        let sort = sort_once(n);
        let time = try_median_seconds(1, &mut work)?;
        times.push(time);
        multiples.push(time / sort);
    }
    Ok((median(times), median(multiples)))
}

/// Runs `work` in a rayon pool of its own with this many threads.
///
/// # Panics
///
/// If the threads cannot be started.
pub fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    pool.expect("the threads start").install(work)
}
