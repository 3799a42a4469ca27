//! Finds the first contact of each part of a figure with the settled figures.
//!
//! The search climbs from the figure's own slot and descends into each sibling that it passes,
//! nearest first. The hull of the parts picks among eight children at once; a child is entered only
//! if some single part could meet it before its first contact so far, and while it exists.
//!
//! All arithmetic here is rounded, with true signs and a relative error far below [`MARGIN`]. It
//! discards or accepts a contact only by that margin, and leaves the rest to [`Standing::challenge`].

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x4, f64x8, u32x8};

use crate::cast::Frames;
use crate::fate::Fate;
use crate::figure::MAX_PARTS;
use crate::moment::{MARGIN, Moment};
use crate::part::Frame;
use crate::stage::Stage;
use crate::standing::{Rival, Standing};
use crate::tree::{Extent, Node, Tree, WIDTH};

/// Eleven levels hold 2³¹ slots, and each leaves at most this many children waiting.
const STACK: usize = 11 * WIDTH;

pub(crate) struct Search<'a> {
    pub(crate) stage: &'a Stage<'a>,
    pub(crate) tree: &'a Tree,
    pub(crate) fate_of: &'a (dyn Fn(usize) -> Fate + Sync),
    pub(crate) level: Level,
    /// Whether the parts are boxes, so that their frames tell when they meet.
    pub(crate) are_boxes: bool,
}

/// The copies of the settled figures that one pass looks at.
#[derive(Clone, Copy)]
struct View {
    /// The anchor as seen by the sides that face it from above, and from below, on each axis.
    above: [f64; 2],
    below: [f64; 2],
    is_direct: bool,
}

/// A child that waits to be entered.
#[derive(Clone, Copy, Default)]
struct Visit {
    time: f64,
    level: u32,
    index: u32,
}

/// When four lanes overlap an extent.
struct Windows<S: Simd> {
    from: f64x4<S>,
    until: f64x4<S>,
    /// The lanes in which that may come first.
    open: u32,
}

impl Search<'_> {
    /// Offers `standing` every figure of a rank above `since` that may change it.
    pub(crate) fn run(&self, standing: &mut Standing, slot: usize, since: u32) {
        let anchor @ [x, y] = standing.head.anchor;
        let direct = View {
            above: anchor,
            below: anchor,
            is_direct: true,
        };
        self.pass(standing, slot, since, &direct);
        let Some(period) = self.stage.period else {
            return;
        };
        let reach = self.tree.reach + standing.hull.max[0].max(-standing.hull.min[0]);
        let slack = 4.0 * f64::EPSILON * period;
        if standing.horizon * reach * MARGIN + slack < period / 2.0 - x.abs() {
            return;
        }
        // Whatever meets any copy to the east has reached the west side of the nearest such copy.
        let turn = period - slack;
        for (above, below) in [(x - turn, f64::NEG_INFINITY), (f64::INFINITY, x + turn)] {
            let view = View {
                above: [above, y],
                below: [below, y],
                is_direct: false,
            };
            self.pass(standing, slot, since, &view);
        }
    }

    fn pass(&self, standing: &mut Standing, slot: usize, since: u32, view: &View) {
        dispatch!(self.level, simd => self.climb(simd, standing, slot, since, view));
    }

    #[inline(always)]
    fn climb<S: Simd>(
        &self,
        simd: S,
        standing: &mut Standing,
        slot: usize,
        since: u32,
        view: &View,
    ) {
        let levels = &self.tree.levels;
        let mut stack = [Visit::default(); STACK];
        let mut own = slot;
        for top in 0..levels.len() {
            let (mut level, mut index) = (top, own / WIDTH);
            let mut allowed = !(1 << (own % WIDTH));
            own = index;
            let mut len = 0;
            'subtree: loop {
                let node = &levels[level][index];
                let newer = u32x8::load_array_ref(simd, &node.newest).simd_gt(since);
                allowed &= newer.to_bitmask() as u32;
                if allowed != 0 {
                    let (times, near) = entry_times(simd, node, standing, view);
                    let base = len;
                    for child in bits(near & allowed) {
                        let mut at = len;
                        while at > base && stack[at - 1].time <= times[child] {
                            stack[at] = stack[at - 1];
                            at -= 1;
                        }
                        let index = (index * WIDTH + child) as u32;
                        stack[at] = Visit {
                            time: times[child],
                            level: level as u32,
                            index,
                        };
                        len += 1;
                    }
                }
                while len > 0 {
                    len -= 1;
                    let visit = stack[len];
                    if visit.time > standing.horizon * MARGIN {
                        continue;
                    }
                    let (at, child) = (visit.index as usize, visit.index as usize % WIDTH);
                    let parent = &levels[visit.level as usize][at / WIDTH];
                    let (extent, oldest) = (parent.extent(child), parent.oldest[child]);
                    if !may_come_first(simd, standing, &extent, oldest, view) {
                        continue;
                    }
                    if visit.level == 0 {
                        self.meet(simd, standing, at, extent, oldest, view);
                    } else {
                        (level, index, allowed) = (visit.level as usize - 1, at, u32::MAX);
                        continue 'subtree;
                    }
                }
                break;
            }
        }
    }

    /// Offers `standing` each part of the figure in `slot`.
    #[inline(always)]
    fn meet<S: Simd>(
        &self,
        simd: S,
        standing: &mut Standing,
        slot: usize,
        mut extent: Extent,
        rank: u32,
        view: &View,
    ) {
        let member = self.tree.members[slot];
        let (figure, alternative) = (member.figure as usize, member.alternative.into());
        let mut frames: Frames = [Frame::EMPTY; MAX_PARTS];
        let head = self.stage.cast.load(figure, Some(alternative), &mut frames);
        let end = extent.end;
        let lasts_beyond = |time: &Moment| {
            time.value() * MARGIN < end || *time < self.stage.end(figure, &(self.fate_of)(figure))
        };
        for (place, part) in head.parts(alternative).enumerate() {
            extent.outline = frames[place];
            let rival = Rival {
                rank,
                part: part as u8,
                figure: member.figure,
            };
            for first in (0..standing.lanes).step_by(4) {
                let Windows { from, until, open } = windows(simd, standing, first, &extent, view);
                let held = quad(simd, &standing.times, first);
                let clear = (from * MARGIN).simd_lt(until.min(held)).to_bitmask() as u32;
                // A pass around the cylinder may yet find that the same rival comes sooner.
                let certain = if self.are_boxes && view.is_direct {
                    open & clear
                } else {
                    0
                };
                let from = from.to_array();
                for lane in bits(certain) {
                    standing.times[first + lane] = from[lane];
                    standing.rivals[first + lane] = rival;
                }
                for lane in bits(open & !certain) {
                    standing.challenge(self.stage, first + lane, rival, &lasts_beyond);
                }
            }
        }
        standing.tighten();
    }
}

#[inline(always)]
fn bits(mut set: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (set != 0).then(|| set.trailing_zeros() as usize % WIDTH);
        set &= set.wrapping_sub(1);
        bit
    })
}

#[inline(always)]
fn quad<S: Simd>(simd: S, lanes: &[f64; MAX_PARTS], first: usize) -> f64x4<S> {
    f64x4::from_slice(simd, &lanes[first..first + 4])
}

/// No part meets a child before its time. The set has the children for which that is soon enough.
#[inline(always)]
fn entry_times<S: Simd>(
    simd: S,
    node: &Node,
    standing: &Standing,
    view: &View,
) -> ([f64; WIDTH], u32) {
    let zero = f64x8::splat(simd, 0.0);
    let mut from = f64x8::load_array_ref(simd, &node.birth).max(standing.debut);
    for axis in 0..2 {
        let above = f64x8::load_array_ref(simd, &node.low[axis]) - view.above[axis];
        let below =
            f64x8::splat(simd, view.below[axis]) - f64x8::load_array_ref(simd, &node.high[axis]);
        let upward = f64x8::splat(simd, standing.hull.max[axis])
            - f64x8::load_array_ref(simd, &node.min[axis]);
        let downward = f64x8::load_array_ref(simd, &node.max[axis]) - standing.hull.min[axis];
        let is_above = above.simd_gt(below);
        let time = is_above.select(above, below) / is_above.select(upward, downward).max(zero);
        from = time.simd_gt(from).select(time, from);
    }
    let until = f64x8::load_array_ref(simd, &node.end).min(standing.horizon);
    (
        from.to_array(),
        from.simd_le(until * MARGIN).to_bitmask() as u32,
    )
}

/// Whether a figure within `extent`, of rank `oldest` or later, could come first in any lane.
#[inline(always)]
fn may_come_first<S: Simd>(
    simd: S,
    standing: &Standing,
    extent: &Extent,
    oldest: u32,
    view: &View,
) -> bool {
    for first in (0..standing.lanes).step_by(4) {
        let open = windows(simd, standing, first, extent, view).open;
        let blocked = standing.blocked >> first;
        if open & !blocked != 0
            || bits(open).any(|lane| oldest <= standing.rivals[first + lane].rank)
        {
            return true;
        }
    }
    false
}

/// Each of four sides asks that `gap ≤ t · speed`, which opens a window or, for a side that moves
/// away, closes it. A gap and a speed of 0 give NaN, which passes no comparison and so asks nothing.
#[inline(always)]
fn windows<S: Simd>(
    simd: S,
    standing: &Standing,
    first: usize,
    extent: &Extent,
    view: &View,
) -> Windows<S> {
    let mut from = f64x4::splat(simd, extent.birth).max(standing.debut);
    let mut until = f64x4::splat(simd, extent.end);
    for axis in 0..2 {
        let upward = quad(simd, &standing.max[axis], first) - extent.outline.min[axis];
        let downward =
            f64x4::splat(simd, extent.outline.max[axis]) - quad(simd, &standing.min[axis], first);
        let above = extent.anchors.min[axis] - view.above[axis];
        let below = view.below[axis] - extent.anchors.max[axis];
        for (gap, speed) in [(above, upward), (below, downward)] {
            let time = f64x4::splat(simd, gap) / speed;
            from = (speed.simd_ge(0.0) & time.simd_gt(from)).select(time, from);
            until = (speed.simd_lt(0.0) & time.simd_lt(until)).select(time, until);
        }
    }
    let limit = until
        .min(quad(simd, &standing.times, first))
        .min(standing.horizon);
    let open = from.simd_le(limit * MARGIN) & until.simd_gt(0.0) & from.simd_lt(f64::INFINITY);
    Windows {
        from,
        until,
        open: open.to_bitmask() as u32,
    }
}
