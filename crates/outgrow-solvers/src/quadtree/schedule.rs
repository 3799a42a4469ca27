//! The main loop of both quadtree algorithms: the order in which the shapes grow.
//!
//! The paper goes by priority, which visits the tree at random and spends most of its time waiting
//! for memory. But a climb depends only on the more important shapes in the partners that it meets.
//! So shapes can also start in the order of the tree, if a climb pauses at such a partner until they
//! have grown. Each climb then takes exactly the steps that it takes in priority order.
//!
//! A pause starts another climb, so there are fewer than n. Keeping track of who has yet to grow
//! costs O(depth) a shape, so a tree that is deeper than O(log n) is solved in priority order.

use outgrow_quadtree::{Node, Quadtree};

use super::growth::Growth;
use crate::SolveError;
use crate::meter::{Halt, Meter};

/// Hears how many more shapes are settled, and may cancel the solve.
pub(crate) type Advance<'a> = &'a mut dyn FnMut(usize) -> Result<(), SolveError>;

/// The most climbs that are paused at once.
pub(super) const MAX_PAUSED: usize = 1000;

/// The order in which climbs start. It has no effect on the result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Schedule {
    Priority,
    Tree,
}

impl Schedule {
    /// The quicker schedule that keeps within the paper's bounds on `tree`. Costs O(1) a node.
    pub(super) fn suited_to<const D: usize>(tree: &Quadtree<D>) -> Self {
        let mut depths = vec![0u16; tree.nodes().len()];
        for node in tree.nodes().rev() {
            depths[node.index()] = node.parent().map_or(0, |above| depths[above.index()] + 1);
        }
        let shallow = 4 * tree.len().max(1).ilog2();
        if depths.into_iter().all(|depth| u32::from(depth) <= shallow) {
            Self::Tree
        } else {
            Self::Priority
        }
    }

    /// Grows every shape of `growth`, whose anchors make up `tree`.
    /// `advance` is told, from time to time, how many more shapes have grown.
    pub(super) fn run<'t, const D: usize>(
        self,
        growth: &mut Growth<'t, D>,
        tree: &'t Quadtree<D>,
        meter: &Meter,
        advance: Advance<'_>,
    ) -> Result<(), Halt> {
        // The leaf of each shape, and its rank.
        let turns: &mut dyn Iterator<Item = (Node<'t, D>, usize)> = match self {
            Self::Priority => &mut (0..).map_while(|rank| Some((tree.leaf(rank)?, rank))),
            Self::Tree => {
                growth.register.track_pending();
                &mut (tree.nodes()).flat_map(|node| node.points().map(move |rank| (node, rank)))
            }
        };

        // Each climb waits for the next, whose shape is more important.
        let (mut climbs, mut unreported) = (Vec::new(), 0);
        for (leaf, rank) in turns {
            if self == Self::Priority || growth.register.pending(leaf) == rank as u32 {
                climbs.push(growth.start(leaf));
            }
            while let Some(climb) = climbs.last_mut() {
                if unreported == 256 {
                    advance(std::mem::take(&mut unreported))?;
                }
                let Err(partner) = growth.grow(climb) else {
                    unreported += 1;
                    meter.charge(climb.steps)?;
                    climbs.pop();
                    continue;
                };
                // The most important pending shape of all waits for nobody.
                let root = tree.root().filter(|_| climbs.len() >= MAX_PAUSED);
                climbs.push(growth.start(growth.register.pending_leaf(root.unwrap_or(partner))));
            }
        }
        Ok(advance(unreported)?)
    }
}
