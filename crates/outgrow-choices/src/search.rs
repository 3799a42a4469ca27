//! Finds the first contact of each part of a figure with the settled figures.
//!
//! The search climbs from the figure's own slot. At first it descends into each sibling that it
//! passes, nearest first, which raises the floor quickly. Once few leaves are near enough to matter,
//! their order does not, and it gathers them breadth first, which lets the tests overlap.
//!
//! The hull of the parts picks among eight children at once. A long descent also asks whether some
//! single part could meet a child before its first contact so far, which is what prunes piles.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};

use crate::fate::Fate;
use crate::figure::MAX_PARTS;
use crate::frontier::Frontier;
use crate::moment::MARGIN;
use crate::node::{Node, WIDTH, row};
use crate::overlap::{Bearing, Children, bits, newer};
use crate::sides::{self, Sides};
use crate::stage::Stage;
use crate::standing::Standing;
use crate::tree::Tree;

/// Ten levels of nodes hold 2³¹ slots, and each leaves at most this many children waiting.
const STACK: usize = 10 * WIDTH;

pub(crate) struct Search<'a> {
    pub(crate) stage: &'a Stage<'a>,
    pub(crate) tree: &'a Tree,
    pub(crate) fate_of: &'a (dyn Fn(usize) -> Fate + Sync),
    pub(crate) level: Level,
    /// Whether the parts are boxes, so that their reach tells when they meet.
    pub(crate) are_boxes: bool,
}

/// The copies of the settled figures that one pass looks at.
pub(crate) struct View {
    /// The figure's anchor as each side sees it.
    pub(crate) origin: Sides,
    /// Whether a contact that is clear of all others can be taken as it is found.
    pub(crate) is_final: bool,
    /// Only higher ranks count.
    pub(crate) since: u32,
}

/// A child of a node, which waits to be entered.
#[derive(Clone, Copy, Default)]
struct Visit {
    /// No contact with it has a higher scale.
    entry: f64,
    level: u32,
    index: u32,
}

impl Search<'_> {
    /// The fate of `figure` if it were settled now. It is known to end by the time `horizon`.
    pub(crate) fn fate(&self, figure: usize, slot: usize, horizon: f64) -> Fate {
        let mut standing = Standing::new(self.stage, figure, 0..MAX_PARTS, horizon);
        if standing.head.death > standing.head.birth.max(self.stage.truce) {
            self.run(&mut standing, slot, 0);
        }
        standing.fate(self.stage)
    }

    /// Whether a figure of a rank above `since` touches the parts of `fate` by its end.
    pub(crate) fn is_upset(&self, figure: usize, slot: usize, fate: &Fate, since: u32) -> bool {
        let chosen = fate.alternative()..fate.alternative() + 1;
        let mut standing = Standing::new(self.stage, figure, chosen, fate.time);
        self.run(&mut standing, slot, since);
        standing.has_rival_from(u32::MAX, 1)
    }

    /// Offers `standing` every figure of a rank above `since` that may change it.
    pub(crate) fn run(&self, standing: &mut Standing, slot: usize, since: u32) {
        let origin @ [x, _, north, south] = sides::of_point(standing.head.anchor);
        let mut view = View {
            origin,
            is_final: self.are_boxes,
            since,
        };
        self.pass(standing, slot, &view);
        let Some(period) = self.stage.period.filter(|_| !standing.has_enough()) else {
            return;
        };
        let (own, others) = (standing.hull, self.tree.reach);
        let speed = (own[0] + others[1]).max(own[1] + others[0]);
        let slack = 4.0 * f64::EPSILON * period;
        if speed * MARGIN < (period / 2.0 - x.abs() - slack) * standing.floor {
            return;
        }
        // Whatever meets any copy to the east has reached the west side of the nearest such copy.
        let turn = period - slack;
        view.is_final = false;
        for [east, west] in [[x - turn, f64::INFINITY], [f64::INFINITY, -x - turn]] {
            view.origin = [east, west, north, south];
            self.pass(standing, slot, &view);
        }
    }

    fn pass(&self, standing: &mut Standing, slot: usize, view: &View) {
        dispatch!(self.level, simd => self.climb(simd, standing, slot, view));
    }

    #[inline(always)]
    fn climb<S: Simd>(&self, simd: S, standing: &mut Standing, slot: usize, view: &View) {
        let own = slot / WIDTH;
        self.scan(simd, standing, own, view);
        for top in 0..self.tree.levels.len() {
            if standing.has_enough() {
                return;
            }
            if top == 1
                && let Some(figure) = standing.nearest()
            {
                self.stage.cast.prefetch(figure);
            }
            if (top > 0 || standing.is_bounded)
                && let Some(leaves) = self.gather(simd, standing, own, top, view)
            {
                if self.tree.is_large() {
                    for (_, leaf) in leaves.clone() {
                        self.tree.prefetch_leaf(leaf);
                    }
                }
                for (_, leaf) in leaves {
                    self.scan(simd, standing, leaf, view);
                }
                return;
            }
            self.descend(simd, standing, own, top, view);
        }
    }

    /// The near leaves below the siblings that a climb from `own` passes from the level `top` on,
    /// unless they are many.
    #[inline(always)]
    fn gather<S: Simd>(
        &self,
        simd: S,
        standing: &Standing,
        own: usize,
        top: usize,
        view: &View,
    ) -> Option<Frontier> {
        let (mut nodes, mut leaves) = (Frontier::default(), Frontier::default());
        for level in top..self.tree.levels.len() {
            let (index, siblings) = ancestor(own, level);
            let near = siblings & near(simd, standing, &self.tree.levels[level][index], view);
            nodes.push(level, index, if level > 0 { near } else { 0 })?;
            leaves.push(level, index, if level > 0 { 0 } else { near })?;
        }
        while let Some((above, index)) = nodes.next() {
            let level = above - 1;
            let near = near(simd, standing, &self.tree.levels[level][index], view);
            let is_last = u32::from(level == 0).wrapping_neg();
            nodes.push(level, index, near & !is_last)?;
            leaves.push(level, index, near & is_last)?;
        }
        Some(leaves)
    }

    /// Searches the siblings that a climb from `own` passes on the level `top`, nearest first.
    #[inline(always)]
    fn descend<S: Simd>(
        &self,
        simd: S,
        standing: &mut Standing,
        own: usize,
        top: usize,
        view: &View,
    ) {
        let levels = &self.tree.levels;
        let (mut stack, mut len) = ([Visit::default(); STACK], 0);
        let (mut level, (mut index, mut allowed)) = (top, ancestor(own, top));
        'subtree: loop {
            let node = &levels[level][index];
            let near = allowed & near(simd, standing, node, view);
            let entries = node.entries(simd, standing, &view.origin);
            for child in bits(near) {
                // Sorting by counting has no branch to mispredict.
                let entry = entries.to_array()[child];
                let further = entries.simd_lt(entry).to_bitmask() as u32;
                let equal = entries.simd_eq(entry).to_bitmask() as u32;
                let place = ((further | equal & !1 << child) & near).count_ones();
                let (level, index) = (level as u32, (index * WIDTH + child) as u32);
                stack[len + place as usize] = Visit {
                    entry,
                    level,
                    index,
                };
            }
            len += near.count_ones() as usize;
            while len > 0 {
                len -= 1;
                let (above, at) = (stack[len].level as usize, stack[len].index as usize);
                if stack[len].entry * MARGIN < standing.floor
                    || top > 0
                        && !may_come_first(
                            simd,
                            standing,
                            &levels[above][at / WIDTH],
                            at % WIDTH,
                            view,
                        )
                {
                    continue;
                }
                if above == 0 {
                    self.scan(simd, standing, at, view);
                } else {
                    (level, index, allowed) = (above - 1, at, u32::MAX);
                    continue 'subtree;
                }
            }
            return;
        }
    }
}

/// The node on `level` above a leaf, and its other children.
#[inline(always)]
fn ancestor(leaf: usize, level: usize) -> (usize, u32) {
    let child = leaf >> (WIDTH.ilog2() as usize * level);
    (child / WIDTH, !(1 << (child % WIDTH)))
}

#[inline(always)]
fn near<S: Simd>(simd: S, standing: &Standing, node: &Node, view: &View) -> u32 {
    newer(simd, &node.newest, view.since) & node.near(simd, standing, &view.origin)
}

/// Whether a figure below a child of `node` could come first in any lane.
#[inline(always)]
fn may_come_first<S: Simd>(
    simd: S,
    standing: &Standing,
    node: &Node,
    child: usize,
    view: &View,
) -> bool {
    let bearing = Bearing::new(&view.origin, &row(&node.anchors, child));
    let (reach, scales) = ((&node.reach, child), row(&node.scales, child));
    let mut open = 0;
    for first in (0..standing.lanes).step_by(4) {
        let windows = bearing.windows(simd, standing, first, reach, scales);
        open |= (windows.possible.to_bitmask() as u32) << first;
    }
    open &= (1 << standing.lanes) - 1;
    open & !standing.blocked != 0 || open != 0 && standing.has_rival_from(open, node.oldest[child])
}
