//! Finds the pairs of shapes that may touch within both their lifetimes.
//!
//! Sort by lifetime and halve. Each short-lived shape searches a k-d tree of the long-lived half for
//! what it may touch before its own end; then both halves recurse. So every pair is looked at once.
//! A tree holds only shapes that outlive the searcher, and in a true result those do not overlap
//! while it lives. That keeps searches short however much rates and lifetimes vary.
//!
//! There are log n levels, each of which builds trees on n/2 shapes and searches n/2 times.

use outgrow_geometry::Bounds;
use outgrow_threads as threads;

use super::kd_tree::{KdTree, Reach};

/// A shape and the time at which it ends.
pub(super) struct Life<const D: usize> {
    index: usize,
    reach: Reach<D>,
    end: f64,
    /// Only partners with a lower index are of interest.
    limit: usize,
    partner: Option<usize>,
}

impl<const D: usize> Life<D> {
    pub(super) fn new(index: usize, bounds: Bounds<D>, end: f64, limit: usize) -> Self {
        Self {
            index,
            reach: Reach::of(index, &bounds),
            end,
            limit,
            partner: None,
        }
    }
}

impl<const D: usize> AsRef<Reach<D>> for Life<D> {
    fn as_ref(&self) -> &Reach<D> {
        &self.reach
    }
}

/// Pairs of indices for which `is_wanted` holds, at least one if there is any, and at most n.
///
/// `is_wanted` must be false for shapes that do not touch by the earlier of their ends, and for two
/// that both end at 0.
pub(super) fn find_pairs<const D: usize>(
    mut lives: Vec<Life<D>>,
    is_wanted: impl Fn(usize, usize) -> bool + Sync,
) -> Vec<(usize, usize)> {
    lives.sort_unstable_by(|a, b| b.end.total_cmp(&a.end).then(a.index.cmp(&b.index)));
    // Duplicates all touch each other at 0, so they stay out of the trees.
    let lasting = lives.partition_point(|life| life.end > 0.0);
    let (lasting, instant) = lives.split_at_mut(lasting);
    search_within(lasting, &is_wanted);
    search_across(lasting, instant, &is_wanted);
    lives
        .iter()
        .filter_map(|life| Some((life.index, life.partner?)))
        .collect()
}

fn search_within<const D: usize>(
    lives: &mut [Life<D>],
    is_wanted: &(impl Fn(usize, usize) -> bool + Sync),
) {
    if lives.len() < 2 {
        return;
    }
    let (long, short) = lives.split_at_mut(lives.len() / 2);
    // The recursion comes first because it needs the order by lifetime, which building a tree
    // destroys. It leaves the searchers roughly in spatial order, which suits the cache.
    threads::join(
        || search_within(long, is_wanted),
        || search_within(short, is_wanted),
    );
    search_across(long, short, is_wanted);
}

fn search_across<const D: usize>(
    long: &mut [Life<D>],
    short: &mut [Life<D>],
    is_wanted: &(impl Fn(usize, usize) -> bool + Sync),
) {
    if long.is_empty() || short.is_empty() {
        return;
    }
    let tree = KdTree::new(long);
    // Stopping at the first find keeps a result in which everything overlaps from taking n² steps.
    threads::for_each(short, 256, |life| {
        if life.partner.is_none() {
            let found = tree.find(&life.reach, life.end, life.limit, &|other| {
                is_wanted(life.index, other.index)
            });
            life.partner = found.map(|other| other.index);
        }
    });
}
