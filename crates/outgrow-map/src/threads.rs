//! The crate's one parallel loop, and its twin for builds without `parallel`.

/// `(0..count).map(pair).unzip()`, written in place with no intermediate buffer. A thread takes at
/// least `grain` indices at a time.
#[cfg(feature = "parallel")]
pub(crate) fn unzip<A: Send, B: Send>(
    count: usize,
    grain: usize,
    pair: impl Fn(usize) -> (A, B) + Sync,
) -> (Vec<A>, Vec<B>) {
    use rayon::prelude::*;
    let (mut first, mut second) = (Vec::new(), Vec::new());
    (0..count)
        .into_par_iter()
        .with_min_len(grain)
        .map(&pair)
        .unzip_into_vecs(&mut first, &mut second);
    (first, second)
}

#[cfg(not(feature = "parallel"))]
pub(crate) fn unzip<A: Send, B: Send>(
    count: usize,
    _grain: usize,
    pair: impl Fn(usize) -> (A, B) + Sync,
) -> (Vec<A>, Vec<B>) {
    (0..count).map(pair).unzip()
}
