//! Elimination queries against a set of cubes whose fates are final.
//!
//! Within a cone around the query, only heights along the cone's axis matter. Against time, the
//! near face of a rival is a falling segment that ends when the rival vanishes, and the query's
//! face is a rising ray. So the first segment that the ray hits is the eliminator. A range tree
//! cuts the cone into O(log^D m) canonical sets, and each has the lower envelope of its segments.
//!
//! The envelope's tie rules are the problem's: a segment excludes its end, and the least id wins.

use std::ops::Range;

use outgrow_envelope::{Abscissa, Line, Segment, SegmentEnvelope};
use outgrow_geometry::Cube;
use outgrow_rangetree::{RangePart, RangeTreeBuilder, Toward};
#[cfg(feature = "parallel")]
use rayon::prelude::*;

use super::cones::{Cone, KeyRanks};
use crate::elimination::NOBODY;
use crate::ledger::{Fate, Ledger};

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
        let arrays = len as u64 * size_of::<(usize, Abscissa, [u32; D], Segment)>() as u64;
        // Envelopes under construction hold two growing buffers each.
        let segments = tree.members.saturating_add(4 * len as u64);
        SegmentEnvelope::max_heap_bytes(segments)
            .saturating_add(tree.bytes)
            .saturating_add(arrays)
    }

    /// Improves the `fates` of the cubes from `first` on, by the members in their `cone`.
    ///
    /// For m members, takes O(m log^(D+1) m) time, and O(log^(D+1) m) more for each query.
    pub(super) fn challenge_in_cone(&self, cone: Cone<D>, first: usize, fates: &mut [Fate]) {
        let keys = self.ranks.in_cone(cone);
        let (points, segments): (Vec<_>, Vec<_>) = (self.rivals.iter())
            .map(|&(rival, end)| {
                let cube = &self.cubes[rival];
                (
                    keys(rival),
                    Segment::new(rival, face(cone.height(cube), -cube.rate()), end),
                )
            })
            .unzip();
        let tree = Self::builder(self.scan_limit)
            .build(&points, |set| {
                SegmentEnvelope::new(set.map(|member| segments[member]))
            })
            .expect("the ledger takes fewer shapes than a tree");

        let answer = |(offset, fate): (usize, &mut Fate)| {
            let query = first + offset;
            let cube = &self.cubes[query];
            let ray = face(cone.height(cube), cube.rate());
            tree.query_orthant(&keys(query), [Toward::Higher; D], |part| {
                let rival = match part {
                    RangePart::Point(member) => Some(self.rivals[member].0),
                    RangePart::Set { structure, .. } => structure.shoot(ray).map(|hit| hit.id()),
                };
                if let Some(rival) = rival {
                    self.ledger.challenge(query, rival, fate);
                }
            });
        };
        #[cfg(feature = "parallel")]
        fates
            .par_iter_mut()
            .enumerate()
            .with_min_len(128)
            .for_each(answer);
        #[cfg(not(feature = "parallel"))]
        fates.iter_mut().enumerate().for_each(answer);
    }

    fn builder(scan_limit: usize) -> RangeTreeBuilder<D> {
        RangeTreeBuilder::new()
            .scan_limit(scan_limit)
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
