//! The crate's one parallel loop. Without the `parallel` feature it runs in order.

#[cfg(feature = "parallel")]
use rayon::prelude::*;

/// `(0..count).map(pair).unzip()`, written in place with no intermediate buffer. A thread takes at
/// least `grain` indices at a time.
pub(crate) fn unzip<A: Send, B: Send>(
    count: usize,
    grain: usize,
    pair: impl Fn(usize) -> (A, B) + Sync,
) -> (Vec<A>, Vec<B>) {
    unzip_with(count, grain, |(), index| pair(index))
}

/// Like [`unzip`], with a state that lasts for a run of consecutive indices.
#[cfg(feature = "parallel")]
pub(crate) fn unzip_with<T: Default, A: Send, B: Send>(
    count: usize,
    grain: usize,
    pair: impl Fn(&mut T, usize) -> (A, B) + Sync,
) -> (Vec<A>, Vec<B>) {
    let (mut first, mut second) = (Vec::new(), Vec::new());
    (0..count)
        .into_par_iter()
        .with_min_len(grain)
        .map_init(T::default, &pair)
        .unzip_into_vecs(&mut first, &mut second);
    (first, second)
}

#[cfg(not(feature = "parallel"))]
pub(crate) fn unzip_with<T: Default, A: Send, B: Send>(
    count: usize,
    _grain: usize,
    pair: impl Fn(&mut T, usize) -> (A, B) + Sync,
) -> (Vec<A>, Vec<B>) {
    let mut state = T::default();
    (0..count).map(|index| pair(&mut state, index)).unzip()
}
