//! The overlapping pairs among boxes that do not grow.
//!
//! The tree has the implicit shape of a [`Bvh`](crate::Bvh), but a box is only its sides. So a test is
//! a few comparisons, and nothing is rounded. Each packet of eight boxes goes down level by level, and
//! only towards earlier packets, which finds each pair once.
//!
//! Building takes O(n) time. A packet takes O(n) tests at worst, and few beyond its hits if the
//! boxes are alike and neighbours in the order are near in space.

use outgrow_threads as threads;

use crate::column::{Column, LANES};
use crate::instruction_set::{InstructionSet, dispatch, vectorize};
use crate::list::{ONES, split};
use crate::search::Hit;
use crate::vector::{Lanes, Simd, Vector};

/// The lower and the upper side on each axis.
type Sides<const D: usize> = [[f64; 2]; D];

/// Eight boxes. An absent one is inside out, and overlaps nothing.
#[derive(Clone, Debug)]
struct Group<const D: usize>([[Column; 2]; D]);

impl<const D: usize> Group<D> {
    /// The group at `index` among `count` boxes.
    fn of(index: usize, count: usize, sides: impl Fn(usize) -> Sides<D>) -> Self {
        let absent = [f64::INFINITY, f64::NEG_INFINITY].map(|side| Column([side; LANES]));
        let mut group = Self([absent; D]);
        for (lane, at) in (index * LANES..count).take(LANES).enumerate() {
            for ([lows, highs], [low, high]) in group.0.iter_mut().zip(sides(at)) {
                (lows.0[lane], highs.0[lane]) = (low, high);
            }
        }
        group
    }

    fn hull(&self) -> Sides<D> {
        self.0.each_ref().map(|[lows, highs]| {
            let low = lows.0.into_iter().fold(f64::INFINITY, f64::min);
            [low, highs.0.into_iter().fold(low, f64::max)]
        })
    }

    /// The lanes whose boxes overlap the one in a `lane` of `other`.
    #[inline(always)]
    fn overlapping<S: Simd>(&self, simd: S, other: &Self, lane: usize) -> u8 {
        let mut lanes = simd.mask(u8::MAX);
        for ([lows, highs], [low, high]) in self.0.iter().zip(&other.0) {
            let (low, high) = (simd.splat(low.0[lane]), simd.splat(high.0[lane]));
            lanes = lanes & simd.load(lows).at_most(high) & low.at_most(simd.load(highs));
        }
        lanes.bits()
    }
}

/// A tree that lists the overlapping pairs among boxes that do not grow.
///
/// A box is named by its *slot*, and eight slots make a *packet*. Searches are quick if neighbouring
/// slots are near in space, as after [`curve_order`](crate::curve_order).
///
/// ```
/// use outgrow_bvh::{Findings, FixedTree, InstructionSet};
///
/// let intervals = [[0.0, 2.0], [5.0, 6.0], [1.0, 3.0]];
/// let tree = FixedTree::new(3, |slot| [intervals[slot]], InstructionSet::default());
/// let mut findings = Findings::default();
/// tree.search(0, &mut findings);
/// assert!(findings.hits.iter().map(|hit| (hit.slot(), hit.lane())).eq([(0, 2)]));
/// ```
#[derive(Clone, Debug)]
pub struct FixedTree<const D: usize> {
    /// From the boxes up to a single group. There are two at least.
    levels: Vec<Vec<Group<D>>>,
    instruction_set: InstructionSet,
}

/// The memory of a search, which the next one can use again.
#[derive(Clone, Debug, Default)]
pub struct Findings {
    /// The pairs that the last search found: a lane of its packet, and an earlier slot.
    pub hits: Vec<Hit>,
    reached: Vec<u32>,
    children: Vec<u32>,
}

impl<const D: usize> FixedTree<D> {
    /// The tree over `count` boxes, with the finite `sides` of each slot.
    ///
    /// # Panics
    ///
    /// If `count` does not fit in 32 bits.
    pub fn new(
        count: usize,
        sides: impl Fn(usize) -> Sides<D> + Sync,
        instruction_set: InstructionSet,
    ) -> Self {
        assert!(u32::try_from(count).is_ok(), "a slot must fit in 32 bits");
        let leaves = threads::tabulate(count.div_ceil(LANES), |at| Group::of(at, count, &sides));
        let mut levels = vec![leaves];
        while let Some(below) = levels.last().filter(|it| it.len() > 1 || levels.len() < 2) {
            let parent = |at| Group::of(at, below.len(), |child| below[child].hull());
            levels.push(threads::tabulate(below.len().div_ceil(LANES), parent));
        }
        Self {
            levels,
            instruction_set,
        }
    }

    /// Finds the boxes that overlap or touch one in `packet`, and have an earlier slot than that one.
    /// Returns the number of tests of eight pairs that it made.
    ///
    /// # Panics
    ///
    /// If there is no such packet.
    pub fn search(&self, packet: usize, findings: &mut Findings) -> usize {
        dispatch!(self.instruction_set, simd => self.descend(simd, packet, findings))
    }

    #[inline(always)]
    fn descend<S: Simd>(&self, simd: S, packet: usize, findings: &mut Findings) -> usize {
        let Findings {
            hits,
            reached,
            children,
        } = findings;
        let (parent, own_lane) = split(packet as u32);
        let (queries, hulls) = (&self.levels[0][packet], &self.levels[1][parent]);
        let mut tests = 0;
        reached.clear();
        reached.push(0);
        for (height, groups) in self.levels[1..].iter().enumerate().rev() {
            let ancestor = packet >> (height * LANES.ilog2() as usize);
            gather(
                reached,
                children,
                #[inline(always)]
                |group| {
                    let near = groups[group as usize].overlapping(simd, hulls, own_lane);
                    let near = near & lanes_before(group as usize, ancestor + 1);
                    (near, move |lane| group * LANES as u32 + lane)
                },
            );
            tests += reached.len() + children.len();
            // The hull may be loose, so some query must need the child. A leaf is listed for each.
            gather(
                children,
                reached,
                #[inline(always)]
                |child| {
                    let (group, lane) = split(child);
                    let near = queries.overlapping(simd, &groups[group], lane);
                    let (lanes, first) = match height {
                        0 => (near, child * LANES as u32),
                        _ => (u8::from(near != 0), child),
                    };
                    (lanes, move |lane| first + lane)
                },
            );
        }
        gather(
            reached,
            hits,
            #[inline(always)]
            |scan| {
                let (leaf, lane) = split(scan);
                let near = self.levels[0][leaf].overlapping(simd, queries, lane);
                let near = near & lanes_before(leaf, packet * LANES + lane);
                (near, move |item| Hit::new(scan, item))
            },
        );
        tests + reached.len()
    }
}

/// The lanes of `group` whose indices on their level are below `end`. The group must not start later.
#[inline(always)]
fn lanes_before(group: usize, end: usize) -> u8 {
    ((1u16 << (end - group * LANES).min(LANES)) - 1) as u8
}

/// Replaces `found` by an entry for each lane that `test` passes for one of the `sources`.
#[inline(always)]
fn gather<T, E: Fn(u32) -> T>(sources: &[u32], found: &mut Vec<T>, test: impl Fn(u32) -> (u8, E)) {
    found.clear();
    for &source in sources {
        // A branch on the lanes would be random, so all eight are written and only some stay.
        let (lanes, entry) = test(source);
        let len = found.len() + lanes.count_ones() as usize;
        found.extend(ONES[usize::from(lanes)].map(entry));
        found.truncate(len);
    }
}
