//! Boxes in the plane whose outlines share a point, in O(n^(3/2) log n) time. See `docs/walls.md`.
//!
//! The [`boxes`] are cut into vertical slabs of about √n log n. A [`chain`] settles them by [`search`]es for
//! first contacts. A search is quick as long as no two boxes of a [`slab`] meet on one of its walls. So
//! [`events`] finds each such meeting in order of time, and a chain then removes one of the two.

mod body;
mod boxes;
mod events;
mod search;
mod slab;
#[cfg(test)]
mod tests;

use outgrow_envelope::Arrival;
use outgrow_geometry::{Bounds, Shape};

pub(crate) use self::boxes::Boxes;
use self::events::Events;
use self::search::Search;
use self::slab::Slabs;
use crate::chain::{self, Contact, Crowd};
use crate::ledger::{Fate, Ledger};
use crate::meter::{Halt, Meter};
use crate::referee::Referee;
use crate::{Elimination, Monitor, SolveError, Solver};

/// The shapes between two reports of progress.
const CHUNK: usize = 256;

/// A solver for boxes and squares in the plane or on a cylinder, whose outlines have a point in common.
///
/// It takes O(n^(3/2) log n) time and O(n log n) space, whatever the proportions, the rates, the spread
/// and the ties. Boxes that hold their anchors always have such a point. Other input is refused, with
/// [`SolveError::NoCommonPoint`] or [`SolveError::NotABox`]. Only building and sorting use more than one
/// thread.
///
/// ```
/// use outgrow_geometry::Rect;
/// use outgrow_solvers::{Solver, Walls};
///
/// let needles = [Rect::centered([0.0, 0.0], [1e9, 0.0])?, Rect::centered([5.0, 6.0], [0.0, 2.0])?];
/// assert_eq!(Walls::new().solve(&needles)?.time(1), 3.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Walls;

impl Walls {
    /// The solver, which has no settings.
    pub fn new() -> Self {
        Self
    }
}

impl<S: Shape<Bounds = Bounds<D>>, const D: usize> Solver<S> for Walls {
    fn name(&self) -> &'static str {
        "walls"
    }

    fn solve_with(&self, shapes: &[S], monitor: &Monitor<'_>) -> Result<Elimination, SolveError> {
        let mut ledger = Ledger::new(shapes)?;
        let boxes = Boxes::of(&shapes, 0..shapes.len() as u32)?;
        monitor.report(0.0)?;
        let mut done = 0;
        let mut advance = |removed| {
            done += removed;
            monitor.report(done as f64 / (shapes.len() + 1) as f64)
        };
        let mut record = |shape, fate| ledger.record(shape, fate);
        let meter = Meter::unlimited();
        settle(boxes, &shapes, &meter, &mut advance, &mut record).map_err(Halt::into_error)?;
        monitor.report(1.0)?;
        Ok(ledger.finish())
    }
}

/// Gives `record` each of the `boxes` that vanishes, with its fate, and tells `advance` how many more
/// have. If it halts, the others include their own eliminators.
pub(crate) fn settle<const D: usize>(
    boxes: Boxes,
    referee: &dyn Referee<D>,
    meter: &Meter,
    advance: &mut dyn FnMut(usize) -> Result<(), SolveError>,
    record: &mut dyn FnMut(usize, Fate),
) -> Result<(), Halt> {
    let (size, mut removed) = (slab_size(boxes.bodies.len()), 0);
    remove_victims(boxes, size, meter, &mut |[victim, eliminator]| {
        // The shapes' own rounding makes the bits those of every other solver.
        let time = referee.touch_time(victim, eliminator, f64::INFINITY);
        record(victim as usize, Fate { time, eliminator });
        removed += 1;
        match removed % CHUNK {
            0 => advance(CHUNK),
            _ => Ok(()),
        }
    })?;
    Ok(advance(removed % CHUNK)?)
}

/// A power of two in Θ(√n log n), which balances the two terms in the cost of a search.
fn slab_size(count: usize) -> usize {
    (count.isqrt() * count.max(1).ilog2() as usize / 2).next_power_of_two()
}

/// Hears of a victim and its eliminator, by their indices in the input.
type Witness<'a> = &'a mut dyn FnMut([u32; 2]) -> Result<(), SolveError>;

/// The main loop, with slabs of this `size`.
fn remove_victims(
    mut boxes: Boxes,
    size: usize,
    meter: &Meter,
    witness: Witness<'_>,
) -> Result<(), Halt> {
    // Sorting, the envelopes and the queue of events.
    meter.count(boxes.bodies.len() as u64 * u64::from(boxes.bodies.len().max(2).ilog2()));
    (boxes.remove_twins().into_iter()).try_for_each(&mut *witness)?;
    let slabs = Slabs::new(boxes, size);
    let mut field = Field {
        events: Events::new(&slabs),
        slabs,
        meter,
        witness,
    };
    while let Some((place, contact)) = field.events.next_touch(&field.slabs) {
        chain::follow(&mut field, place, Some(contact))?;
    }
    (field.slabs.places()).try_for_each(|place| chain::follow(&mut field, place, None))
}

/// The boxes that are present, by their places.
struct Field<'a, 'w> {
    slabs: Slabs,
    events: Events,
    meter: &'a Meter,
    witness: Witness<'w>,
}

impl Crowd for Field<'_, '_> {
    type Time = Arrival;

    fn is_present(&self, place: u32) -> bool {
        self.slabs.is_present(place)
    }

    fn first_contact(
        &mut self,
        place: u32,
        known: Option<Contact<Arrival>>,
    ) -> Result<Option<Contact<Arrival>>, Halt> {
        let (contact, steps) = Search::run(&self.slabs, place, known);
        self.meter.charge(steps).map(|()| contact)
    }

    fn eliminate(&mut self, mut pair: [u32; 2], _: Arrival) -> Result<(), Halt> {
        let shape = |place| self.slabs.body(place).shape;
        pair.sort_by_key(|&place| std::cmp::Reverse(shape(place)));
        (self.witness)(pair.map(shape))?;
        self.meter.count(self.slabs.remove(pair[0]) as u64);
        self.events.remove(&self.slabs, pair[0]);
        Ok(())
    }
}
