//! The verifier's own spatial index: a plain k-d tree of growing bounds.
//!
//! A node's [`Reach`] covers those of its members at all times. Splits are at the median, so the
//! depth is log n whatever the coordinates. It is scalar, in `f64`, and written to be read, because
//! its job is to be right where a solver's tree is not.

use std::array::from_fn;

use outgrow_geometry::{Bounds, ROUNDING_ALLOWANCE};

const LEAF_SIZE: usize = 8;

/// Wider than any solver's margin, so that a pair which they all prune by mistake is still found.
const MARGIN: f64 = 1.0 + 10.0 * ROUNDING_ALLOWANCE;

/// Where one shape or a group of them can be: at time t, within the box of anchors plus t times the
/// box of offsets, and within t times `radius` of the box of anchors.
#[derive(Clone, Copy)]
pub(super) struct Reach<const D: usize> {
    anchor_min: [f64; D],
    anchor_max: [f64; D],
    offset_min: [f64; D],
    offset_max: [f64; D],
    radius: f64,
    /// The length after which axis 0 repeats: infinite if it does not, and 0 if members disagree.
    period: f64,
    /// The index of the most important member.
    first: usize,
}

fn shared_period(a: f64, b: f64) -> f64 {
    if a == b { a } else { 0.0 }
}

impl<const D: usize> Reach<D> {
    pub(super) fn of(index: usize, bounds: &Bounds<D>) -> Self {
        let anchor = from_fn(|axis| bounds.anchor()[axis]);
        Self {
            anchor_min: anchor,
            anchor_max: anchor,
            offset_min: from_fn(|axis| bounds.min()[axis]),
            offset_max: from_fn(|axis| bounds.max()[axis]),
            radius: bounds.radius(),
            period: bounds.period().unwrap_or(f64::INFINITY),
            first: index,
        }
    }

    fn union(self, other: &Self) -> Self {
        Self {
            anchor_min: from_fn(|axis| self.anchor_min[axis].min(other.anchor_min[axis])),
            anchor_max: from_fn(|axis| self.anchor_max[axis].max(other.anchor_max[axis])),
            offset_min: from_fn(|axis| self.offset_min[axis].min(other.offset_min[axis])),
            offset_max: from_fn(|axis| self.offset_max[axis].max(other.offset_max[axis])),
            radius: self.radius.max(other.radius),
            period: shared_period(self.period, other.period),
            first: self.first.min(other.first),
        }
    }

    /// How far `other` lies ahead on `axis`, and how fast the two close that gap.
    fn approach(&self, other: &Self, axis: usize) -> (f64, f64) {
        (
            other.anchor_min[axis] - self.anchor_max[axis],
            self.offset_max[axis] - other.offset_min[axis],
        )
    }

    /// False only if no member of one touches a member of the other by time `end`.
    fn may_touch(&self, other: &Self, end: f64) -> bool {
        let period = shared_period(self.period, other.period);
        let (mut from, mut until, mut squared_distance) = (0.0_f64, end, 0.0);
        for axis in 0..D {
            let sides = [self.approach(other, axis), other.approach(self, axis)];
            let mut distance = sides[0].0.max(sides[1].0).max(0.0);
            if axis == 0 && period.is_finite() {
                // Boxes may meet either way round and on any later lap, so only the start is bounded.
                let widest = -sides[0].0.min(sides[1].0);
                let far_side = period * (1.0 - 4.0 * f64::EPSILON) - widest;
                distance = distance.min(far_side).max(0.0);
                if distance > 0.0 {
                    from = distance / sides[0].1.max(sides[1].1).max(0.0);
                }
            } else {
                // On each side, gap ≤ t · speed must hold for some t > 0.
                for (gap, speed) in sides {
                    if speed > 0.0 {
                        from = from.max(gap / speed);
                    } else if gap > 0.0 || (gap == 0.0 && speed < 0.0) {
                        return false;
                    } else if speed < 0.0 {
                        until = until.min(gap / speed);
                    }
                }
            }
            squared_distance += distance * distance;
        }
        let balls_apart = squared_distance.sqrt() > end * (self.radius + other.radius) * MARGIN;
        from <= until * MARGIN && !balls_apart
    }
}

/// A balanced tree over a slice, whose node `k` has the children `2k + 1` and `2k + 2` for the two
/// halves of its part of the slice.
pub(super) struct KdTree<'a, T, const D: usize> {
    members: &'a [T],
    nodes: Vec<Reach<D>>,
}

impl<'a, T: AsRef<Reach<D>>, const D: usize> KdTree<'a, T, D> {
    /// Reorders `members`, of which there must be at least one.
    pub(super) fn new(members: &'a mut [T]) -> Self {
        let leaves = members.len().div_ceil(LEAF_SIZE).next_power_of_two();
        let mut tree = Self {
            members: &[],
            nodes: vec![*members[0].as_ref(); 2 * leaves - 1],
        };
        tree.split(0, members);
        Self { members, ..tree }
    }

    fn split(&mut self, node: usize, members: &mut [T]) {
        let all = members
            .iter()
            .map(T::as_ref)
            .fold(*members[0].as_ref(), Reach::union);
        self.nodes[node] = all;
        if members.len() <= LEAF_SIZE {
            return;
        }
        // Shapes on one anchor differ only in their outlines.
        let by_outline = all.anchor_min == all.anchor_max;
        let span = |reach: &Reach<D>, axis: usize| match by_outline {
            true => (reach.offset_min[axis], reach.offset_max[axis]),
            false => (reach.anchor_min[axis], reach.anchor_max[axis]),
        };
        let width = |axis| span(&all, axis).1 - span(&all, axis).0;
        let middle = members.len() / 2;
        if let Some(axis) = (0..D).max_by(|&a, &b| width(a).total_cmp(&width(b))) {
            let key = |member: &T| span(member.as_ref(), axis).0;
            members.select_nth_unstable_by(middle, |a, b| key(a).total_cmp(&key(b)));
        }
        let (left, right) = members.split_at_mut(middle);
        self.split(2 * node + 1, left);
        self.split(2 * node + 2, right);
    }

    /// A member with an index below `limit` that `query` may touch by time `end`, and for which `is_wanted` holds.
    pub(super) fn find(
        &self,
        query: &Reach<D>,
        end: f64,
        limit: usize,
        is_wanted: &impl Fn(&T) -> bool,
    ) -> Option<&'a T> {
        self.find_below(
            0,
            self.members,
            &|reach| reach.first < limit && query.may_touch(reach, end),
            is_wanted,
        )
    }

    fn find_below(
        &self,
        node: usize,
        members: &'a [T],
        is_near: &impl Fn(&Reach<D>) -> bool,
        is_wanted: &impl Fn(&T) -> bool,
    ) -> Option<&'a T> {
        if !is_near(&self.nodes[node]) {
            return None;
        }
        if members.len() <= LEAF_SIZE {
            return members
                .iter()
                .find(|member| is_near(member.as_ref()) && is_wanted(member));
        }
        let (left, right) = members.split_at(members.len() / 2);
        self.find_below(2 * node + 1, left, is_near, is_wanted)
            .or_else(|| self.find_below(2 * node + 2, right, is_near, is_wanted))
    }
}
