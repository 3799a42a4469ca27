//! The strategy for thin boxes of a few proportions: a chain of first contacts, in a tree for each two
//! classes.
//!
//! The [`chain`] orders ties by the less important shape of a contact and then by the other. For the
//! [`contacts`] of one shape, that is the order of priority.
//!
//! The [`trees`] hold only shapes that may still matter, and no lifetimes. So they stay tight where
//! short-lived shapes lie among lasting ones, as when two stacks of needles wear each other down.

mod class;
mod contacts;
mod trees;
mod twins;

use self::contacts::Contacts;
use self::trees::Trees;
use super::classes::Classes;
use super::instance::Erased;
use super::progress::STEPS;
use crate::chain::{self, Contact, Crowd};
use crate::ledger::Fate;
use crate::meter::{Halt, Meter};

/// The classes are widened until there are no more than this.
const MAX_CLASSES: usize = 6;

/// The shapes between two reports of progress.
const CHUNK: usize = 1024;

/// Sets the fates of the `alive`, and removes those that vanish. If it halts, the others have no
/// fate yet, and include their own eliminators. It halts early if one tree suits them all.
pub(super) fn settle<const D: usize>(
    instance: &Erased<'_, D>,
    alive: &mut Vec<u32>,
    meter: &Meter,
) -> Result<(), Halt> {
    let survives = |&shape: &u32| instance.fates.time(shape as usize) == f64::INFINITY;
    let count = alive.len();
    twins::eliminate(instance.referee, alive, instance.fates);
    alive.retain(survives);
    instance.progress.advance(STEPS * (count - alive.len()))?;

    let bounds = |at: usize| instance.referee.bounds(alive[at]);
    let classes = Classes::at_most(MAX_CLASSES, alive.len(), &bounds);
    if !classes.are_worthwhile() {
        return Err(Halt::OverBudget);
    }
    let mut forest = Forest {
        instance,
        trees: Trees::plant(instance.referee, alive, &classes, instance.instruction_set),
        contacts: Contacts::new(instance.referee, meter),
        removed: 0,
    };
    let outcome = forest.clear();
    alive.retain(survives);
    outcome
}

/// The shapes that are present, by their places in the trees.
struct Forest<'a, const D: usize> {
    instance: &'a Erased<'a, D>,
    trees: Trees<'a, D>,
    contacts: Contacts<'a, D>,
    removed: usize,
}

impl<const D: usize> Forest<'_, D> {
    fn clear(&mut self) -> Result<(), Halt> {
        for place in self.trees.places() {
            chain::follow(self, place, None)?;
            // A survivor meets nobody, and would only loosen the trees.
            if self.trees.is_present(place) {
                self.remove(place)?;
            }
        }
        Ok((self.instance.progress).advance(STEPS * (self.removed % CHUNK))?)
    }

    fn remove(&mut self, place: u32) -> Result<(), Halt> {
        self.trees.remove(place);
        self.removed += 1;
        if self.removed.is_multiple_of(CHUNK) {
            self.instance.progress.advance(STEPS * CHUNK)?;
        }
        Ok(())
    }
}

impl<const D: usize> Crowd for Forest<'_, D> {
    type Time = f64;

    fn is_present(&self, place: u32) -> bool {
        self.trees.is_present(place)
    }

    fn first_contact(
        &mut self,
        place: u32,
        known: Option<Contact<f64>>,
    ) -> Result<Option<Contact<f64>>, Halt> {
        let until = known.map_or(f64::INFINITY, |contact| contact.time);
        self.contacts.first(&self.trees, place, until)
    }

    fn eliminate(&mut self, mut pair: [u32; 2], time: f64) -> Result<(), Halt> {
        pair.sort_by_key(|&place| self.trees.shape(place));
        let [eliminator, victim] = pair.map(|place| self.trees.shape(place));
        (self.instance.fates).set(victim as usize, Fate { time, eliminator });
        self.remove(pair[1])
    }
}
