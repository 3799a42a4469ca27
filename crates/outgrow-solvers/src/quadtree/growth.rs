//! The main loop of both quadtree algorithms.
//!
//! In priority order, each shape climbs from its leaf for as long as it lives to cover the next
//! cell. It *occupies* the nodes on its way, and meets the occupants of their candidate partners.
//!
//! Two shapes whose centres share a cell touch before either covers it. So no node has two
//! occupants, none is searched from twice, and the cost is that of listing all candidate pairs once.

use outgrow_quadtree::{CandidatePairs, Node, Quadtree, rate_ratio};

use super::{NormBall, refusal};
use crate::ledger::{Fate, Ledger};
use crate::{Monitor, SolveError};

/// Far above the rounding of a length or a time, and far below the slack of [`CandidatePairs`].
/// It only ever adds to the pairs that the ledger gets to judge.
const MARGIN: f64 = 1.0 + 1e-10;

const VACANT: u32 = u32::MAX;

/// What is known about a node.
#[derive(Clone, Copy)]
struct Tenancy {
    /// The most important shape whose centre is in the cell.
    first: u32,
    /// The occupant's place among the residents.
    occupant: u32,
}

/// The first shape of a leaf. These copies are in the order of the tree, so that a search reads
/// its rivals from one place in memory.
struct Resident<S> {
    shape: S,
    index: u32,
    /// The rounded elimination time, once the shape has grown.
    time: f64,
}

pub(super) struct Growth<'s, 't, S, const D: usize> {
    tree: &'t Quadtree<D>,
    pairs: CandidatePairs<'t, D>,
    fastest: f64,
    nodes: Vec<Tenancy>,
    residents: Vec<Resident<S>>,
    ledger: Ledger<'s, S>,
}

impl<'s, 't, S: NormBall<D>, const D: usize> Growth<'s, 't, S, D> {
    /// The state before any shape has grown, for a `tree` of the centres of `shapes`.
    pub(super) fn new(shapes: &'s [S], tree: &'t Quadtree<D>) -> Result<Self, SolveError> {
        let rates = shapes.iter().map(S::rate);
        let ratio = rate_ratio(rates.clone()).map_err(refusal)?;

        let mut nodes: Vec<Tenancy> = Vec::with_capacity(tree.nodes().len());
        let mut residents = Vec::with_capacity(shapes.len());
        for node in tree.nodes() {
            let below = node.children().map(|child| nodes[child.index()].first);
            let mut tenancy = Tenancy {
                first: below.fold(VACANT, u32::min),
                occupant: VACANT,
            };
            if let Some(first) = node.points().next() {
                let index = first as u32;
                tenancy = Tenancy {
                    first: index,
                    occupant: residents.len() as u32,
                };
                residents.push(Resident {
                    shape: shapes[first],
                    index,
                    time: f64::INFINITY,
                });
            }
            nodes.push(tenancy);
        }
        Ok(Self {
            tree,
            pairs: CandidatePairs::new(tree, S::NORM, ratio).map_err(refusal)?,
            fastest: rates.fold(0.0, f64::max),
            nodes,
            residents,
            ledger: Ledger::new(shapes)?,
        })
    }

    /// Grows every shape, and returns their fates.
    pub(super) fn run(mut self, monitor: &Monitor<'_>) -> Result<Ledger<'s, S>, SolveError> {
        let tree = self.tree;
        for (shape, leaf) in (0..).map_while(|shape| tree.leaf(shape)).enumerate() {
            if shape % 256 == 0 {
                monitor.report(shape as f64 / tree.len() as f64)?;
            }
            self.grow(shape, leaf);
        }
        monitor.report(1.0)?;
        Ok(self.ledger)
    }

    /// Settles the fate of `shape`, given those of all before it.
    pub(super) fn grow(&mut self, shape: usize, leaf: Node<'t, D>) {
        let Tenancy { first, occupant } = self.nodes[leaf.index()];
        if first as usize != shape {
            // The first shape on this centre outlives time 0, and is the most important that
            // touches then.
            self.ledger.offer(shape, first as usize);
            return;
        }

        let grower = &self.residents[occupant as usize];
        let mut fate = Fate::SURVIVES;
        let mut node = leaf;
        while let Some(parent) = node.parent() {
            let moves_up = occupation_time(&grower.shape, parent);
            self.meet_partners(grower, node, moves_up, &mut fate);
            if fate.time < moves_up {
                break;
            }
            node = parent;
            debug_assert_eq!(self.nodes[node.index()].occupant, VACANT);
            self.nodes[node.index()].occupant = occupant;
        }
        self.residents[occupant as usize].time = fate.time;
        self.ledger.record(shape, fate);
    }

    /// Lets the occupants of the partners of `node` try to eliminate `grower`, which is at that
    /// node `until` it moves up.
    ///
    /// Two kinds of subtree are passed over: those with no shape that has grown yet, and those too
    /// far for the fastest shape to arrive from while `grower` is still alive and at `node`.
    fn meet_partners(&self, grower: &Resident<S>, node: Node<'t, D>, until: f64, fate: &mut Fate) {
        let speed = (grower.shape.rate() + self.fastest) * MARGIN;
        let has_grown = |other: Node<'_, D>| self.nodes[other.index()].first < grower.index;
        let mut partners = self.pairs.of(node);
        partners.restrict(grower.shape.center(), speed * until.min(fate.time));
        while let Some(partner) = partners.next_where(has_grown) {
            if let Some(rival) = self.resident_at(partner)
                && may_eliminate(rival, grower, fate.time)
                && self
                    .ledger
                    .challenge(grower.index as usize, rival.index as usize, fate)
            {
                partners.restrict(grower.shape.center(), speed * until.min(fate.time));
            }
        }
    }

    fn resident_at(&self, node: Node<'_, D>) -> Option<&Resident<S>> {
        let occupant = self.nodes[node.index()].occupant;
        (occupant != VACANT).then(|| &self.residents[occupant as usize])
    }

    #[cfg(test)]
    pub(super) fn occupant(&self, node: Node<'_, D>) -> Option<usize> {
        self.resident_at(node)
            .map(|resident| resident.index as usize)
    }
}

/// When `shape` has certainly covered the lowest cell that `node` stands for: τ and τ_C in the
/// paper.
///
/// Rounding up keeps occupants unique. It makes a shape stay in a cell a little too long, which the
/// slack of the candidate pairs allows for.
fn occupation_time<S: NormBall<D>, const D: usize>(shape: &S, node: Node<'_, D>) -> f64 {
    node.lowest_cell().covering_radius(shape.center(), S::NORM) / shape.rate() * MARGIN
}

/// False only if the two certainly touch after `time`, or after `rival` is gone.
fn may_eliminate<S: NormBall<D>, const D: usize>(
    rival: &Resident<S>,
    grower: &Resident<S>,
    time: f64,
) -> bool {
    grower.shape.touch_time(&rival.shape) <= time.min(rival.time) * MARGIN
}
