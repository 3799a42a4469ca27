//! The growth of one shape, which is the body of the main loop of both quadtree algorithms.
//!
//! A shape climbs from its leaf for as long as it lives until its outer ball covers the next cell.
//! It *occupies* the nodes on its way, and meets the occupants of their candidate partners. Two
//! shapes that touch share a leaf or occupy a candidate pair, whatever their outlines.
//!
//! Fatness decides only the cost. Two balls whose centres share a cell touch before either covers
//! it, so a node has one occupant, but for rounding. If each outline holds a ball of 1/F of its outer
//! radius around its anchor, a node has O(F^d). `docs/guarantee.md` has the proofs.

use outgrow_quadtree::{CandidatePairs, Candidates, Node};

use super::frame::Frame;
use super::register::{Register, Resident};
use crate::elimination::NOBODY;
use crate::referee::{ALLOWANCE, Referee};

/// What all climbs share.
pub(super) struct Growth<'t, const D: usize> {
    pub(super) referee: &'t dyn Referee<D>,
    pub(super) frame: Frame<D>,
    pub(super) pairs: &'t CandidatePairs<'t, D>,
    /// The largest radius.
    pub(super) fastest: f64,
    pub(super) register: Register<D>,
}

/// A shape on its way up.
pub(super) struct Climb<'t, const D: usize> {
    /// Its fate is the earliest elimination found so far.
    shape: Resident<D>,
    slot: u32,
    leaf: Node<'t, D>,
    /// The rank of the rival that was met last.
    met: u32,
    /// The node that the shape is at, and when it leaves for the parent.
    node: Node<'t, D>,
    moves_up: f64,
    /// The partners of `node` that are still to be met: `awaited`, then the rest.
    awaited: Option<Node<'t, D>>,
    partners: Candidates<'t, D>,
    /// The nodes and the occupants that it has looked at.
    pub(super) steps: usize,
}

impl<'t, const D: usize> Growth<'t, D> {
    /// The climb of the most important resident of `leaf` that has yet to grow, at time 0.
    pub(super) fn start(&self, leaf: Node<'t, D>) -> Climb<'t, D> {
        let slot = self.register.next_slot(leaf);
        let shape = self.register.residents()[slot as usize];
        self.referee.prefetch(shape.shape);
        let mut climb = Climb {
            shape,
            slot,
            leaf,
            met: NOBODY,
            node: leaf,
            moves_up: self.departure(&shape, leaf),
            awaited: None,
            partners: self.pairs.of(leaf),
            steps: 1,
        };
        self.meet_occupants(&mut climb, leaf);
        climb
    }

    /// Continues `climb` until the shape's fate is settled.
    ///
    /// # Errors
    ///
    /// A node whose occupants are not known until its [pending](Register::pending) shape has grown.
    /// That shape is the more important, so in priority order this never happens.
    pub(super) fn grow(&mut self, climb: &mut Climb<'t, D>) -> Result<(), Node<'t, D>> {
        while climb.shape.fate.time > 0.0 {
            self.meet_partners(climb)?;
            let lives_on = climb.shape.fate.time >= climb.moves_up;
            let Some(parent) = climb.node.parent().filter(|_| lives_on) else {
                break;
            };
            self.register.occupy(parent, climb.slot);
            climb.node = parent;
            climb.moves_up = self.departure(&climb.shape, parent);
            climb.partners = self.pairs.of(parent);
        }
        (self.register).settle(climb.leaf, climb.slot, climb.shape.fate);
        Ok(())
    }

    /// Lets the occupants of the remaining partners try to eliminate the shape.
    fn meet_partners(&self, climb: &mut Climb<'t, D>) -> Result<(), Node<'t, D>> {
        while let Some(partner) = climb.awaited.take().or_else(|| self.next_partner(climb)) {
            if self.register.pending(partner) < climb.shape.rank {
                climb.awaited = Some(partner);
                return Err(partner);
            }
            self.meet_occupants(climb, partner);
        }
        Ok(())
    }

    /// Passes over the subtrees that hold no more important shape, or only the one just met, and
    /// those whose fastest shape cannot arrive before this one dies or moves up.
    fn next_partner(&self, climb: &mut Climb<'t, D>) -> Option<Node<'t, D>> {
        let (hull, register) = (&climb.shape.hull, &self.register);
        let horizon = climb.moves_up.min(climb.shape.fate.time) * ALLOWANCE;
        let (anchor, reach) = (hull.sides.anchor, |rate| (hull.radius + rate) * horizon);
        climb.partners.restrict(anchor, reach(self.fastest));
        climb.partners.next_within(|node| {
            climb.steps += 1;
            let holds_rival = register.first_except(node, climb.met) < climb.shape.rank;
            holds_rival.then_some(reach(register.fastest(node)))
        })
    }

    fn meet_occupants(&self, climb: &mut Climb<'t, D>, node: Node<'t, D>) {
        let Resident {
            hull,
            rank,
            shape,
            fate,
        } = &mut climb.shape;
        for rival in self.register.occupants(node) {
            climb.steps += 1;
            if rival.rank >= *rank || rival.rank == climb.met || rival.shape == fate.eliminator {
                continue;
            }
            climb.met = rival.rank;
            if (self.frame).may_touch(hull, &rival.hull, fate.time.min(rival.fate.time)) {
                (self.referee).challenge(*shape, fate, rival.shape, rival.fate);
            }
        }
    }

    /// When the outer ball of `shape` covers the lowest cell that the parent of `node` stands for: τ
    /// and τ_C in the paper. The slack of the candidate pairs allows for its rounding.
    fn departure(&self, shape: &Resident<D>, node: Node<'_, D>) -> f64 {
        node.parent().map_or(f64::INFINITY, |parent| {
            let cell = parent.lowest_cell();
            cell.covering_radius(shape.hull.sides.anchor, self.frame.norm) / shape.hull.radius
        })
    }
}
