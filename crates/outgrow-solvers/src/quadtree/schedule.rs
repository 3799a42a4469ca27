//! The main loop of both quadtree algorithms: the order in which the shapes grow.
//!
//! The paper goes by priority, which visits the tree at random and spends most of its time waiting
//! for memory. But a climb depends only on the more important shapes in the partners that it meets.
//! So shapes can also start in the order of the tree, if a climb pauses at such a partner until they
//! have grown. Each climb then takes exactly the steps that it takes in priority order.
//!
//! A pause starts another climb, so there are fewer than n. Keeping track of who has yet to grow
//! costs O(depth) a shape, so a tree that is deeper than O(log n) is solved in priority order.

use outgrow_quadtree::{CandidatePairs, Node, Quadtree, rate_ratio};

use super::growth::Growth;
use super::register::Register;
use super::{NormBall, refusal};
use crate::ledger::Ledger;
use crate::{Monitor, SolveError};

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

    /// Grows all `shapes`, given a `tree` of their centres. Returns their fates, and who occupied
    /// each node.
    pub(super) fn run<'s, S: NormBall<D>, const D: usize>(
        self,
        shapes: &'s [S],
        tree: &Quadtree<D>,
        monitor: &Monitor<'_>,
    ) -> Result<(Ledger<'s, S>, Register<S>), SolveError> {
        let rates = shapes.iter().map(S::rate);
        let ratio = rate_ratio(rates.clone()).map_err(refusal)?;
        let mut growth = Growth {
            pairs: &CandidatePairs::new(tree, S::NORM, ratio).map_err(refusal)?,
            fastest: rates.fold(0.0, f64::max),
            register: Register::new(shapes, tree),
            ledger: Ledger::new(shapes)?,
        };
        let leaves: &mut dyn Iterator<Item = Node<'_, D>> = match self {
            Self::Priority => &mut (0..).map_while(|shape| tree.leaf(shape)),
            Self::Tree => {
                growth.register.track_pending();
                &mut tree.nodes().filter(Node::is_leaf)
            }
        };

        // Each climb waits for the next, whose shape is more important.
        let mut climbs = Vec::new();
        let (mut done, mut next_report) = (0, 0);
        for leaf in leaves {
            if !growth.register.resident(leaf).has_grown {
                climbs.push(growth.start(leaf));
            }
            while let Some(climb) = climbs.last_mut() {
                if done >= next_report {
                    monitor.report(done as f64 / shapes.len() as f64)?;
                    next_report = done + 256;
                }
                let Err(partner) = growth.grow(climb) else {
                    climbs.pop();
                    done += 1;
                    continue;
                };
                // The most important pending shape of all waits for nobody.
                let root = tree.root().filter(|_| climbs.len() >= MAX_PAUSED);
                let pending = growth.register.pending(root.unwrap_or(partner));
                let leaf = tree
                    .leaf(pending as usize)
                    .expect("a climb waits for a shape");
                climbs.push(growth.start(leaf));
            }
        }
        monitor.report(1.0)?;
        Ok((growth.ledger, growth.register))
    }
}
