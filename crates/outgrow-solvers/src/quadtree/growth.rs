//! The growth of one shape, which is the body of the main loop of both quadtree algorithms.
//!
//! A shape climbs from its leaf for as long as it lives to cover the next cell. It *occupies* the
//! nodes on its way, and meets the occupants of their candidate partners.
//!
//! Two shapes whose centres share a cell touch before either covers it. So no node has two
//! occupants, none is searched from twice, and all climbs together cost at most as much as listing
//! the candidate pairs once.

use std::cmp::Ordering;

use outgrow_geometry::TouchTime;
use outgrow_quadtree::{CandidatePairs, Candidates, Node};

use super::NormBall;
use super::register::{Register, Resident};
use crate::ledger::{Fate, Ledger};

/// Far above the rounding of a length or a time, and far below the slack of [`CandidatePairs`].
/// It only ever adds to the pairs of shapes that are compared.
const MARGIN: f64 = 1.0 + 1e-10;

/// What all climbs share.
pub(super) struct Growth<'s, 't, S, const D: usize> {
    pub(super) pairs: &'t CandidatePairs<'t, D>,
    /// The largest rate.
    pub(super) fastest: f64,
    pub(super) register: Register<S>,
    pub(super) ledger: Ledger<'s, S>,
}

/// A shape on its way up.
pub(super) struct Climb<'t, S, const D: usize> {
    shape: S,
    index: u32,
    leaf: Node<'t, D>,
    /// The earliest elimination found so far.
    fate: Fate,
    /// The rival that was met last.
    met: u32,
    /// The node that the shape is at, and when it leaves for the parent.
    node: Node<'t, D>,
    moves_up: f64,
    /// The partners of `node` that are still to be met: `awaited`, then the rest.
    awaited: Option<Node<'t, D>>,
    partners: Candidates<'t, D>,
}

impl<'t, S: NormBall<D>, const D: usize> Growth<'_, 't, S, D> {
    /// The climb of the resident of `leaf`, at time 0.
    pub(super) fn start(&self, leaf: Node<'t, D>) -> Climb<'t, S, D> {
        let &Resident { shape, index, .. } = self.register.resident(leaf);
        let mut climb = Climb {
            shape,
            index,
            leaf,
            fate: Fate::SURVIVES,
            met: Fate::SURVIVES.eliminator,
            node: leaf,
            moves_up: departure(&shape, leaf),
            awaited: None,
            partners: self.pairs.of(leaf),
        };
        self.narrow(&mut climb);
        climb
    }

    /// Continues `climb` until the shape's fate is settled.
    ///
    /// # Errors
    ///
    /// A node whose occupant is not known until its [pending](Register::pending) shape has grown.
    /// That shape is the more important, so in priority order this never happens.
    pub(super) fn grow(&mut self, climb: &mut Climb<'t, S, D>) -> Result<(), Node<'t, D>> {
        self.meet_partners(climb)?;
        while let Some(parent) = climb.node.parent()
            && climb.fate.time >= climb.moves_up
        {
            self.register.occupy(parent, climb.leaf);
            climb.node = parent;
            climb.moves_up = departure(&climb.shape, parent);
            climb.partners = self.pairs.of(parent);
            self.narrow(climb);
            self.meet_partners(climb)?;
        }
        self.register.settle(climb.leaf, climb.fate.time);
        self.ledger.record(climb.index as usize, climb.fate);
        for duplicate in climb.leaf.points().skip(1) {
            self.ledger.offer(duplicate, climb.index as usize);
        }
        Ok(())
    }

    /// Lets the occupants of the remaining partners try to eliminate the shape. Subtrees are passed
    /// over if they hold no more important shape, or only the one just met.
    fn meet_partners(&self, climb: &mut Climb<'t, S, D>) -> Result<(), Node<'t, D>> {
        let register = &self.register;
        while let Some(partner) = climb.awaited.take().or_else(|| {
            let holds_rival = |node| register.first_except(node, climb.met) < climb.index;
            climb.partners.next_where(holds_rival)
        }) {
            if let Some(rival) = register.occupant(partner).filter(|rival| rival.has_grown) {
                if rival.index < climb.index && rival.index != climb.met {
                    self.meet(climb, rival);
                }
            } else if register.pending(partner) < climb.index {
                climb.awaited = Some(partner);
                return Err(partner);
            }
        }
        Ok(())
    }

    fn meet(&self, climb: &mut Climb<'t, S, D>, rival: &Resident<S>) {
        climb.met = rival.index;
        let (time, fate) = (climb.shape.touch_time(&rival.shape), &mut climb.fate);
        // Only a near tie goes to the ledger, where the two shapes lie far apart in memory.
        match TouchTime::<S>::cmp_values(time, fate.time.min(rival.time)) {
            Some(Ordering::Greater) => return,
            Some(Ordering::Less) => (fate.time, fate.eliminator) = (time, rival.index),
            _ => _ = (self.ledger).challenge(climb.index as usize, rival.index as usize, fate),
        }
        self.narrow(climb);
    }

    /// Passes over the partners that even the fastest shape cannot arrive from before this one dies
    /// or moves up.
    fn narrow(&self, climb: &mut Climb<'t, S, D>) {
        let speed = (climb.shape.rate() + self.fastest) * MARGIN;
        let reach = speed * climb.moves_up.min(climb.fate.time);
        climb.partners.restrict(climb.shape.center(), reach);
    }
}

/// When `shape` has certainly covered the lowest cell that the parent of `node` stands for: τ and
/// τ_C in the paper.
///
/// Rounding up keeps occupants unique. It makes a shape stay in a cell a little too long, which the
/// slack of the candidate pairs allows for.
fn departure<S: NormBall<D>, const D: usize>(shape: &S, node: Node<'_, D>) -> f64 {
    node.parent().map_or(f64::INFINITY, |parent| {
        let cell = parent.lowest_cell();
        cell.covering_radius(shape.center(), S::NORM) / shape.rate() * MARGIN
    })
}
