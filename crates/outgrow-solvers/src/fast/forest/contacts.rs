//! The first contact of a shape with any other that is present.
//!
//! A search has to see every contact that ties with the first, or nearly does. A shape that eliminates a
//! whole row at one stroke would see the row again for each victim, so such contacts are kept in order.

use std::collections::HashMap;

use super::trees::Trees;
use crate::chain;
use crate::meter::{CHALLENGE, Halt, Meter};
use crate::referee::Referee;

/// A search looks at least this far past the first contact: as far as a tree blurs it anyway.
const NEAR_TIE: f64 = 1.0 + 1e-12;

/// All is forgotten once so many contacts a shape have been kept, which keeps the space linear.
const MAX_KEPT: usize = 8;

/// A rounded touch time, and the place of the other shape.
type Contact = chain::Contact<f64>;

pub(super) struct Contacts<'a, const D: usize> {
    referee: &'a dyn Referee<D>,
    meter: &'a Meter,
    /// For some places, the earliest contacts with none left out, from the last to the first.
    known: HashMap<u32, Vec<Contact>>,
    kept: usize,
    /// The same for the last search.
    found: Vec<Contact>,
}

impl<'a, const D: usize> Contacts<'a, D> {
    pub(super) fn new(referee: &'a dyn Referee<D>, meter: &'a Meter) -> Self {
        Self {
            referee,
            meter,
            known: HashMap::new(),
            kept: 0,
            found: Vec::new(),
        }
    }

    /// The first contact of the shape at `place`, and among ties the one with the most important shape.
    /// `until` must be infinite, or the time of one of its contacts.
    pub(super) fn first(
        &mut self,
        trees: &Trees<'_, D>,
        place: u32,
        until: f64,
    ) -> Result<Option<Contact>, Halt> {
        if let Some(known) = self.known.get_mut(&place) {
            while known.pop_if(|it| !trees.is_present(it.other)).is_some() {}
            if let Some(&first) = known.last() {
                return Ok(Some(first));
            }
        }
        self.search(trees, place, until)?;
        if self.found.len() > 1 {
            if self.kept > MAX_KEPT * trees.places().len() {
                (self.known, self.kept) = (HashMap::new(), 0);
            }
            self.kept += self.found.len();
            self.known.insert(place, self.found.clone());
        }
        Ok(self.found.last().copied())
    }

    fn search(&mut self, trees: &Trees<'_, D>, place: u32, until: f64) -> Result<(), Halt> {
        let (referee, found, shape) = (self.referee, &mut self.found, trees.shape(place));
        let slack = referee.allowance().max(NEAR_TIE);
        let (mut horizon, mut touches) = (until * slack, 0);
        found.clear();
        let tests = trees.search(place, horizon, |other| {
            let time = referee.touch_time(shape, trees.shape(other), horizon);
            found.push(Contact { time, other });
            (horizon, touches) = (horizon.min(time * slack), touches + 1);
            horizon
        });

        // Whatever is dropped here, or was not found, truly comes after all that is within the horizon.
        found.retain(|it| it.time < f64::INFINITY && it.time <= horizon * referee.allowance());
        let sorting = found.len() * found.len().max(1).ilog2() as usize;
        self.meter.charge(tests + CHALLENGE * touches + sorting)?;
        let key = |contact: &Contact| (contact.time, trees.shape(contact.other));
        // Exact comparisons are slow, and few are left to make after this.
        found.sort_unstable_by_key(|it| (it.time.to_bits(), trees.shape(it.other)));
        found.sort_by(|a, b| {
            let contacts = [key(a), key(b)];
            (referee.cmp_touch_times(shape, contacts)).then(contacts[0].1.cmp(&contacts[1].1))
        });
        found.truncate(found.iter().take_while(|it| it.time <= horizon).count());
        found.reverse();
        Ok(())
    }
}
