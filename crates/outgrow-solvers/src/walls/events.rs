//! The boxes that have reached the walls of their own slabs, and when neighbours there touch.
//!
//! Invariant: until the next event, no two boxes of a slab meet on one of its walls. It is enough to watch
//! neighbours, since a box holds the height of its anchor. There are O(n) events, each in O(log n) time.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use outgrow_envelope::Arrival;

use super::body::Heading::{self, East, West};
use super::body::Probe;
use super::slab::Slabs;
use crate::chain::Contact;

/// The box at a place, which reaches the wall on one side of its slab.
#[derive(Clone, Copy)]
struct Reach(u32, Heading);

impl Reach {
    fn time(self, slabs: &Slabs) -> Arrival {
        let Self(place, side) = self;
        let wall = slabs.all[slabs.locate(place).0].wall(side, side);
        slabs.body(place).ray(side).arrival(wall)
    }
}

pub(super) struct Events {
    /// Those that are to come, the last first.
    reaches: Vec<Reach>,
    /// The touch times of places that are or were neighbours on a wall.
    touches: BinaryHeap<Reverse<(Arrival, [u32; 2])>>,
    /// For each slab, the boxes on its eastern and on its western wall.
    on_walls: Vec<[BTreeSet<u32>; 2]>,
}

impl Events {
    pub(super) fn new(slabs: &Slabs) -> Self {
        let reaches =
            (slabs.places()).flat_map(|place| [East, West].map(|side| Reach(place, side)));
        let mut timed = Vec::from_iter(reaches.map(|reach| (reach.time(slabs), reach)));
        timed.retain(|(time, _)| *time < Arrival::NEVER);
        timed.sort_unstable_by_key(|&(time, _)| Reverse(time));
        Self {
            reaches: timed.iter().map(|&(_, reach)| reach).collect(),
            touches: BinaryHeap::new(),
            on_walls: vec![Default::default(); slabs.all.len()],
        }
    }

    /// The next box that touches a neighbour on a wall, and that contact. One of the two must be removed
    /// before the next call.
    pub(super) fn next_touch(&mut self, slabs: &Slabs) -> Option<(u32, Contact<Arrival>)> {
        loop {
            let next_touch = self.touches.peek().map_or(Arrival::NEVER, |it| it.0.0);
            let is_due = |it: &mut Reach| !slabs.is_present(it.0) || it.time(slabs) < next_touch;
            if let Some(reach) = self.reaches.pop_if(is_due) {
                self.enter(slabs, reach);
                continue;
            }
            let Reverse((time, [place, other])) = self.touches.pop()?;
            if slabs.is_present(place) && slabs.is_present(other) {
                return Some((place, Contact { time, other }));
            }
        }
    }

    /// Puts a box on its wall, unless it is gone.
    fn enter(&mut self, slabs: &Slabs, Reach(place, side): Reach) {
        if slabs.is_present(place) {
            let wall = &mut self.on_walls[slabs.locate(place).0][side as usize];
            let neighbours = neighbours(wall, place);
            wall.insert(place);
            for neighbour in neighbours.into_iter().flatten() {
                self.watch(slabs, place, neighbour);
            }
        }
    }

    /// Takes the box at `place` off its walls.
    pub(super) fn remove(&mut self, slabs: &Slabs, place: u32) {
        for side in [East, West] {
            let wall = &mut self.on_walls[slabs.locate(place).0][side as usize];
            if wall.remove(&place)
                && let [Some(below), Some(above)] = neighbours(wall, place)
            {
                self.watch(slabs, below, above);
            }
        }
    }

    fn watch(&mut self, slabs: &Slabs, place: u32, other: u32) {
        let time = Probe::new(slabs.body(place), 0.0).touch(slabs.body(other));
        if time < Arrival::NEVER {
            self.touches.push(Reverse((time, [place, other])));
        }
    }
}

/// The boxes on `wall` below and above `place`, which is not on it.
fn neighbours(wall: &BTreeSet<u32>, place: u32) -> [Option<u32>; 2] {
    [wall.range(..place).next_back(), wall.range(place..).next()].map(Option::<&u32>::copied)
}
