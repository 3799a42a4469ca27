//! Some shapes, ready for either quadtree algorithm. Nothing here depends on their type.

use outgrow_quadtree::{CandidatePairs, Quadtree, QuadtreeError};

use super::frame::{Frame, Hull};
use super::growth::Growth;
use super::register::{Register, Resident};
use super::schedule::{Advance, Schedule};
use crate::ahead::look_ahead;
use crate::ledger::Fate;
use crate::meter::{Halt, Meter};
use crate::referee::Referee;

pub(crate) struct Site<'a, const D: usize> {
    referee: &'a dyn Referee<D>,
    /// Ascending indices in the input.
    members: &'a [u32],
    pub(super) frame: Frame<D>,
}

impl<'a, const D: usize> Site<'a, D> {
    /// The `members` must be ascending, and include their own eliminators. Takes O(n) time.
    pub(crate) fn new(referee: &'a dyn Referee<D>, members: &'a [u32]) -> Self {
        Self {
            referee,
            members,
            frame: Frame::of(referee, members),
        }
    }

    pub(super) fn hull(&self, shape: u32) -> Hull<D> {
        self.frame.hull(&self.referee.bounds(shape))
    }

    pub(super) fn anchors(&self) -> impl ExactSizeIterator<Item = [f64; D]> {
        (self.members.iter()).map(|&shape| self.hull(shape).sides.anchor)
    }

    /// The sum of F^d over the members, as far as their bounds show F, and with no term above their
    /// number. It estimates the steps that thin shapes add, and is within the proven bound.
    pub(crate) fn steps_for_thinness(&self) -> u64 {
        let steps = |&shape: &u32| self.hull(shape).thinness().powi(D as i32) as u64;
        let count = self.members.len() as u64;
        self.members
            .iter()
            .map(|shape| steps(shape).min(count))
            .sum()
    }

    /// The compressed quadtree of the anchors.
    pub(crate) fn compressed(&self) -> Result<Quadtree<D>, QuadtreeError> {
        Quadtree::compressed(self.anchors())
    }

    /// Gives `record` each member with its fate, unless it halts.
    pub(crate) fn settle(
        &self,
        tree: &Quadtree<D>,
        meter: &Meter,
        advance: Advance<'_>,
        record: &mut dyn FnMut(usize, Fate),
    ) -> Result<(), Halt> {
        let register = self.grow(tree, Schedule::suited_to(tree), meter, advance)?;
        for resident in register.residents() {
            record(resident.shape as usize, resident.fate);
        }
        Ok(())
    }

    /// The members in the order of the leaves of `tree`.
    fn residents(&self, tree: &Quadtree<D>) -> Vec<Resident<D>> {
        let ranks = tree.nodes().flat_map(|node| node.points());
        let members = Vec::from_iter(ranks.map(|rank| (rank as u32, self.members[rank])));
        let resident = |(turn, &(rank, shape))| {
            look_ahead(&members, turn, |&(_, next)| self.referee.prefetch(next));
            let (hull, fate) = (self.hull(shape), Fate::SURVIVES);
            Resident {
                hull,
                rank,
                shape,
                fate,
            }
        };
        members.iter().enumerate().map(resident).collect()
    }

    /// The fates and the occupants once all have grown.
    pub(super) fn grow(
        &self,
        tree: &Quadtree<D>,
        schedule: Schedule,
        meter: &Meter,
        advance: Advance<'_>,
    ) -> Result<Register<D>, Halt> {
        let register = Register::new(tree, self.residents(tree));
        let radii = register.residents().iter().map(|shape| shape.hull.radius);
        let fastest = radii.clone().fold(0.0, f64::max);
        let ratio = radii.map(|radius| fastest / radius).fold(1.0, f64::max);
        let pairs = CandidatePairs::new(tree, self.frame.norm, ratio);
        let mut growth = Growth {
            referee: self.referee,
            frame: self.frame,
            pairs: &pairs.expect("the ratio is at least 1"),
            fastest,
            register,
        };
        schedule.run(&mut growth, tree, meter, advance)?;
        Ok(growth.register)
    }
}
