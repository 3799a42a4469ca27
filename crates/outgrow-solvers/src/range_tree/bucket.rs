//! Elimination queries against a set of cubes whose fates are final.
//!
//! Within a cone around the query, only heights along the cone's axis matter. Against time, the
//! near face of a rival is a falling segment that ends when the rival vanishes, and the query's
//! face is a rising ray. So the first segment that the ray hits is the eliminator. A range tree
//! cuts the cone into O(log^D m) canonical sets, and each has the lower envelope of its segments.
//!
//! The envelope's tie rules are the problem's: a segment excludes its end, and the least id wins.

use std::cmp::Ordering::Greater;
use std::ops::Range;

use outgrow_envelope::{Abscissa, Line, Segment, SegmentEnvelope};
use outgrow_geometry::{Cube, Shape, TouchTime};
use outgrow_rangetree::{RangePart, RangeTreeBuilder, Toward};
use outgrow_threads as threads;

use super::cones::{Cone, KeyRanks};
use crate::elimination::NOBODY;
use crate::ledger::{Fate, Ledger};

/// A cube that asks a bucket, and the earliest elimination found for it so far.
pub(super) struct Query {
    pub(super) cube: usize,
    pub(super) fate: Fate,
}

pub(super) struct Bucket<'a, const D: usize> {
    cubes: &'a [Cube<D>],
    ledger: &'a Ledger<'a, Cube<D>>,
    ranks: &'a KeyRanks,
    scan_limit: usize,
    /// The members that outlive time 0, each with the exact time at which it vanishes.
    rivals: Vec<(usize, Abscissa)>,
}

impl<'a, const D: usize> Bucket<'a, D> {
    pub(super) fn new(
        cubes: &'a [Cube<D>],
        ledger: &'a Ledger<'a, Cube<D>>,
        ranks: &'a KeyRanks,
        members: Range<usize>,
        scan_limit: usize,
    ) -> Self {
        let vanishes = |cube: usize| match ledger.fate(cube).eliminator {
            NOBODY => Abscissa::INFINITY,
            eliminator => exact_touch_time(&cubes[cube], &cubes[eliminator as usize]),
        };
        let lasting = members.filter(|&cube| ledger.fate(cube).time > 0.0);
        let rivals = lasting.map(|cube| (cube, vanishes(cube))).collect();
        Self {
            cubes,
            ledger,
            ranks,
            scan_limit,
            rivals,
        }
    }

    /// The memory that a bucket of `len` cubes needs if all its envelopes are as large as can be.
    pub(super) fn max_bytes(len: usize, scan_limit: usize) -> u64 {
        let tree = Self::builder(scan_limit).footprint::<u32, SegmentEnvelope>(len);
        let arrays = len as u64
            * size_of::<((usize, Abscissa), [u32; D], (usize, Cube<D>), Segment)>() as u64;
        // Envelopes under construction hold two growing buffers each.
        let segments = tree.members.saturating_add(4 * len as u64);
        SegmentEnvelope::max_heap_bytes(segments)
            .saturating_add(tree.bytes)
            .saturating_add(arrays)
    }

    /// Improves the fates of the `queries` by the members in their `cone`.
    ///
    /// For m members, takes O(m log^(D+1) m) time, and O(log^(D+1) m) more for each query.
    pub(super) fn challenge_in_cone(&mut self, cone: Cone<D>, queries: &mut [Query]) {
        let keys = self.ranks.in_cone(cone);
        // In the order of the first key, a subtree's members lie side by side in memory, and one
        // query leaves its path in the cache for the next.
        self.rivals.sort_by_cached_key(|&(rival, _)| keys(rival)[0]);
        queries.sort_by_cached_key(|query| keys(query.cube)[0]);
        let (points, copies, segments): (Vec<_>, Vec<_>, Vec<_>) = (self.rivals.iter())
            .map(|&(rival, end)| {
                let cube = self.cubes[rival];
                let near_face = face(cone.height(&cube), -cube.rate());
                (
                    keys(rival),
                    (rival, cube),
                    Segment::new(rival, near_face, end),
                )
            })
            .collect();
        let tree = Self::builder(self.scan_limit)
            .build(&points, |set| {
                SegmentEnvelope::new(set.map(|member| segments[member]))
            })
            .expect("the ledger takes fewer shapes than a tree");

        let answer = |query: &mut Query| {
            let cube = &self.cubes[query.cube];
            let ray = face(cone.height(cube), cube.rate());
            tree.query_orthant(&keys(query.cube), [Toward::Higher; D], |part| {
                let (rival, time) = match part {
                    RangePart::Point(member) => {
                        let (rival, copy) = &copies[member];
                        (*rival, cube.touch_time(copy))
                    }
                    RangePart::Set { structure, .. } => match structure.shoot(ray) {
                        // The same quotient, rounded in the same way, as their touch time.
                        Some(hit) => (hit.id(), hit.x().value()),
                        None => return,
                    },
                };
                // Most rivals are clearly too late, and looking them up would miss the cache.
                if TouchTime::<Cube<D>>::cmp_values(time, query.fate.time) != Some(Greater) {
                    self.ledger.challenge(query.cube, rival, &mut query.fate);
                }
            });
        };
        threads::for_each(queries, 128, answer);
    }

    fn builder(scan_limit: usize) -> RangeTreeBuilder<D> {
        RangeTreeBuilder::new()
            .with_scan_limit(scan_limit)
            .for_orthants([Toward::Higher; D])
    }
}

/// The position of a cube's face, as a function of time.
fn face(coordinate: f64, velocity: f64) -> Line {
    Line::new(coordinate, velocity).expect("cubes and lines take the same range of numbers")
}

/// Two cubes touch when the last of the gaps between their faces closes.
fn exact_touch_time<const D: usize>(a: &Cube<D>, b: &Cube<D>) -> Abscissa {
    let gap_closes = |axis: usize| {
        let (x, y) = (a.center()[axis], b.center()[axis]);
        let toward_b = if x < y { 1.0 } else { -1.0 };
        Abscissa::of_crossing(face(x, toward_b * a.rate()), face(y, -toward_b * b.rate()))
    };
    (0..D).map(gap_closes).fold(Abscissa::ZERO, Abscissa::max)
}
