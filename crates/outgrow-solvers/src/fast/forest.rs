//! The strategy for thin boxes of a few proportions: a tree for each two classes.
//!
//! Two boxes touch when their gap is their joint size on every axis. So the nodes of a tree are tight
//! for a query if its curve has cells of that joint size: long ones if both are lying needles, and
//! square ones if they cross. Each class gets one tree for the queries of each class, and the shapes are
//! settled in priority order, each by searches among those before it.
//!
//! For k classes that takes O(k n) space, and k searches a shape.

use outgrow_bvh::{Boxes, Bvh, InstructionSet, LANES, Packet, Search};

use super::classes::{Classes, curve_for, widths};
use super::fates::Fates;
use super::meter::{CHALLENGE, Halt, Meter};
use super::progress::{Progress, STEPS};
use crate::ledger::Fate;
use crate::referee::Referee;

/// The classes are widened until there are no more than this.
const MAX_CLASSES: usize = 6;

/// A class that crosses another loses its front first. If the short-lived front shared its nodes with
/// the lasting rear, none could be passed over. So it is first cut into bands along its own curve.
const BANDS: usize = 8;

/// The shapes between two reports of progress.
const CHUNK: usize = 1024;

pub(super) struct Forest<'a, const D: usize> {
    pub(super) referee: &'a dyn Referee<D>,
    pub(super) fates: &'a Fates,
    pub(super) progress: &'a Progress<'a>,
    pub(super) instruction_set: InstructionSet,
}

/// The members of one class, of which only the settled are present.
struct Tree<const D: usize> {
    nodes: Bvh<Boxes, D>,
    /// The index in the input, by slot.
    shapes: Vec<u32>,
    /// The slots, in priority order.
    slots: Vec<u32>,
}

impl<const D: usize> Forest<'_, D> {
    /// Sets the fates of the `alive`, which are ascending. Halts at once if one tree suits them all.
    pub(super) fn settle(&self, alive: &[u32], meter: &Meter) -> Result<(), Halt> {
        let bounds = |place: usize| self.referee.bounds(alive[place]);
        let classes = Classes::at_most(MAX_CLASSES, alive.len(), &bounds);
        if !classes.are_worthwhile() {
            return Err(Halt::OverBudget);
        }
        // For each shape, its class and how many of that class are more important.
        let (mut homes, mut members) = (vec![(0, 0); alive.len()], Vec::new());
        for (class, places) in classes.members().enumerate() {
            for (rank, &place) in places.iter().enumerate() {
                homes[place as usize] = (class, rank);
            }
            members.push(Vec::from_iter(places.iter().map(|&at| alive[at as usize])));
        }
        let mut trees = Vec::from_iter(members.iter().map(|shapes| {
            Vec::from_iter(members.iter().map(|queries| self.plant(shapes, queries[0])))
        }));

        for (shapes, homes) in alive.chunks(CHUNK).zip(homes.chunks(CHUNK)) {
            for (&shape, &(class, rank)) in shapes.iter().zip(homes) {
                // Its own class is searched first, from its own slot: that tends to shorten it most.
                let (own, mut fate) = (&trees[class][class], Fate::SURVIVES);
                let near = Search::nearest_first().starting_at([own.slots[rank]; LANES]);
                let mut steps = self.search(own, &near, shape, &mut fate);
                for other in (0..trees.len()).filter(|&other| other != class) {
                    let tree = &trees[other][class];
                    steps += self.search(tree, &Search::nearest_first(), shape, &mut fate);
                }
                self.fates.set(shape as usize, fate);
                for tree in trees[class].iter_mut().filter(|_| fate.time > 0.0) {
                    let until = fate.time * self.referee.allowance();
                    tree.nodes.revive(tree.slots[rank] as usize, until);
                }
                meter.charge(steps)?;
            }
            self.progress.advance(STEPS * shapes.len())?;
        }
        Ok(())
    }

    /// A tree of the `members`, all absent, that suits queries like the shape `query`.
    fn plant(&self, members: &[u32], query: u32) -> Tree<D> {
        let bounds = |rank: usize| self.referee.bounds(members[rank]);
        let mut order = curve_for(widths(&bounds(0)), members.len(), &bounds);
        if query != members[0] {
            let joint = widths(&bounds(0)) + widths(&self.referee.bounds(query));
            for band in order.chunks_mut(members.len().div_ceil(BANDS)) {
                let ranks = band.to_vec();
                let places = curve_for(joint, ranks.len(), &|at| bounds(ranks[at] as usize));
                for (rank, place) in band.iter_mut().zip(places) {
                    *rank = ranks[place as usize];
                }
            }
        }
        let mut slots = vec![0; members.len()];
        let mut packets = vec![Packet::new(); members.len().div_ceil(LANES)];
        for (slot, &rank) in order.iter().enumerate() {
            slots[rank as usize] = slot as u32;
            packets[slot / LANES].set(slot % LANES, &bounds(rank as usize), 0.0);
            packets[slot / LANES].retire(slot % LANES);
        }
        let nodes = Bvh::with_instruction_set(packets, self.instruction_set);
        Tree {
            nodes: match bounds(0).period() {
                Some(period) => nodes.wrapped(period),
                None => nodes,
            },
            shapes: Vec::from_iter(order.iter().map(|&rank| members[rank as usize])),
            slots,
        }
    }

    /// Lets the shapes that are present in `tree` try to eliminate `shape`. Returns the steps taken.
    fn search(&self, tree: &Tree<D>, search: &Search<'_>, shape: u32, fate: &mut Fate) -> usize {
        let (mut query, mut tests, mut challenges) = (Packet::new(), 1, 0);
        let allowance = self.referee.allowance();
        query.set(0, &self.referee.bounds(shape), fate.time * allowance);
        (tree.nodes).search_counting(&mut query, search, &mut tests, |hits, query| {
            challenges += hits.len();
            for rival in hits.iter().map(|hit| tree.shapes[hit.slot()]) {
                (self.referee).challenge(shape, fate, rival, self.fates.get(rival as usize));
            }
            query.set_until(0, fate.time * allowance);
        });
        tests + CHALLENGE * challenges
    }
}
