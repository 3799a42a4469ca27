//! One level of the tree: points sorted along an axis, under a balanced binary tree.
//!
//! A node stands for a run of that order. It may carry a payload: the same points as a level on the
//! next axis or, on the last axis, the user's structure. A query uses the payload of each highest
//! node inside its range, and passes through nodes that have none, so leaving payloads out never
//! changes what it finds. With all payloads in place it meets O(log n) nodes of a level, and so
//! O(log^D n) in all.

use std::iter::FusedIterator;
use std::ops::Range;
use std::slice;

use crate::{RangeTreeBuilder, Toward};

/// A point in rank space.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry<const D: usize> {
    pub(crate) ranks: [u32; D],
    pub(crate) point: u32,
}

/// The indices of the points in a canonical set, by increasing last key and then by index.
#[derive(Clone, Debug)]
pub struct Members<'a, const D: usize>(slice::Iter<'a, Entry<D>>);

impl<const D: usize> Iterator for Members<'_, D> {
    type Item = usize;

    fn next(&mut self) -> Option<usize> {
        self.0.next().map(|entry| entry.point as usize)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl<const D: usize> DoubleEndedIterator for Members<'_, D> {
    fn next_back(&mut self) -> Option<usize> {
        self.0.next_back().map(|entry| entry.point as usize)
    }
}

impl<const D: usize> ExactSizeIterator for Members<'_, D> {}
impl<const D: usize> FusedIterator for Members<'_, D> {}

/// One of the disjoint parts into which a query cuts the points of its range.
#[derive(Debug)]
pub enum RangePart<'a, A, const D: usize> {
    /// The index of one point, found by scanning a small set.
    Point(usize),
    /// A canonical set that lies wholly in the range.
    Set {
        /// What was built for this set.
        structure: &'a A,
        /// Its points.
        members: Members<'a, D>,
    },
}

#[derive(Clone, Debug)]
pub(crate) struct Level<A, const D: usize> {
    entries: Box<[Entry<D>]>,
    root: Subtree<A, D>,
}

/// `None` for a run short enough to scan.
type Subtree<A, const D: usize> = Option<Box<Node<A, D>>>;

#[derive(Clone, Debug)]
pub(crate) struct Node<A, const D: usize> {
    halves: [Subtree<A, D>; 2],
    payload: Option<Payload<A, D>>,
}

#[derive(Clone, Debug)]
enum Payload<A, const D: usize> {
    Level(Level<A, D>),
    Structure(A),
}

impl<A: Send, const D: usize> Level<A, D> {
    pub(crate) fn build(
        settings: &RangeTreeBuilder<D>,
        mut entries: Box<[Entry<D>]>,
        axis: usize,
        structure: &(impl Fn(Members<'_, D>) -> A + Sync),
    ) -> Self {
        entries.sort_unstable_by_key(|entry| entry.ranks[axis]);
        let root = Self::build_subtree(settings, &entries, axis, None, structure);
        Self { entries, root }
    }

    fn build_subtree(
        settings: &RangeTreeBuilder<D>,
        run: &[Entry<D>],
        axis: usize,
        half: Option<Toward>,
        structure: &(impl Fn(Members<'_, D>) -> A + Sync),
    ) -> Subtree<A, D> {
        if settings.scans(run.len()) {
            return None;
        }
        let (lower, higher) = run.split_at(run.len() / 2);
        let child = |run, half| Self::build_subtree(settings, run, axis, Some(half), structure);
        let halves = || {
            join(
                run.len(),
                || child(lower, Toward::Lower),
                || child(higher, Toward::Higher),
            )
        };
        let payload = || {
            settings.equips(axis, half).then(|| {
                if axis + 1 == D {
                    Payload::Structure(structure(Members(run.iter())))
                } else {
                    Payload::Level(Self::build(settings, run.into(), axis + 1, structure))
                }
            })
        };
        let (halves, payload) = join(run.len(), halves, payload);
        Some(Box::new(Node {
            halves: halves.into(),
            payload,
        }))
    }
}

impl<A, const D: usize> Level<A, D> {
    /// Visits the points in `window`, given that all of this level's are within it on the axes
    /// before `axis`.
    pub(crate) fn query<'a>(
        &'a self,
        axis: usize,
        window: &[Range<u32>; D],
        visit: &mut impl FnMut(RangePart<'a, A, D>),
    ) {
        Self::query_subtree(&self.root, &self.entries, axis, window, visit);
    }

    fn query_subtree<'a>(
        subtree: &'a Subtree<A, D>,
        run: &'a [Entry<D>],
        axis: usize,
        window: &[Range<u32>; D],
        visit: &mut impl FnMut(RangePart<'a, A, D>),
    ) {
        let (Some(first), Some(last)) = (run.first(), run.last()) else {
            return;
        };
        let (first, last, range) = (first.ranks[axis], last.ranks[axis], &window[axis]);
        if last < range.start || range.end <= first {
            return;
        }
        let Some(node) = subtree else {
            let inside = |entry: &&Entry<D>| {
                window
                    .iter()
                    .zip(&entry.ranks)
                    .all(|(range, rank)| range.contains(rank))
            };
            run.iter()
                .filter(inside)
                .for_each(|entry| visit(RangePart::Point(entry.point as usize)));
            return;
        };
        let covered = range.start <= first && last < range.end;
        match &node.payload {
            Some(Payload::Level(next)) if covered => next.query(axis + 1, window, visit),
            Some(Payload::Structure(structure)) if covered => {
                visit(RangePart::Set {
                    structure,
                    members: Members(run.iter()),
                });
            }
            _ => {
                let (lower, higher) = run.split_at(run.len() / 2);
                Self::query_subtree(&node.halves[0], lower, axis, window, visit);
                Self::query_subtree(&node.halves[1], higher, axis, window, visit);
            }
        }
    }
}

/// Runs two jobs on `len` points, side by side if that is enough work to pay for a task.
fn join<X: Send, Y: Send>(
    len: usize,
    x: impl FnOnce() -> X + Send,
    y: impl FnOnce() -> Y + Send,
) -> (X, Y) {
    const SHORTEST_PARALLEL_RUN: usize = 512;
    if len >= SHORTEST_PARALLEL_RUN {
        outgrow_threads::join(x, y)
    } else {
        (x(), y())
    }
}
