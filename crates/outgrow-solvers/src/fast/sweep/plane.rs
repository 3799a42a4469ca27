//! All that the sweep asks of the shapes, and all of it that is compiled for each shape.
//!
//! Shapes lie in priority order and meet in spatial order, so each loop loads ahead of itself.

use outgrow_geometry::{Bounds, Shape};
use outgrow_sweep::{Extent, Pair};

use crate::ahead::{look_ahead, prefetch_whole};
use crate::fast::fates::Fates;
use crate::ledger::Contact;
use crate::referee::{ALLOWANCE, touch_time_by};

/// Where a shape starts, and how fast it can get away from there along each axis.
#[derive(Clone, Copy, Default)]
pub(super) struct Motion {
    pub(super) anchor: [f64; 2],
    pub(super) speed: [f64; 2],
}

/// A [`Contact`] in two thirds of the room, since these go from one thread to another.
#[derive(Clone, Copy)]
pub(super) struct Touch {
    pair: Pair,
    pub(super) time: f64,
}

/// Shapes in the plane, named by their index in the input.
pub(super) trait Plane: Sync {
    fn motion(&self, shape: u32) -> Motion;

    /// Writes for each of the first `members` a box around all that it covers until `horizon`.
    fn extents(&self, members: &[u32], horizon: f64, extents: &mut [Extent]);

    /// The `pairs` that touch before `horizon`, or `None` if rounding hides whether one does.
    fn contacts(&self, pairs: &[Pair], horizon: f64) -> Option<Vec<Touch>>;

    /// Applies the recurrence to `contacts`, which are in priority order of the shape at stake.
    fn settle(&self, contacts: &[Touch], fates: &Fates);
}

impl<S: Shape<Bounds = Bounds<D>>, const D: usize> Plane for &[S] {
    fn motion(&self, shape: u32) -> Motion {
        let (bounds, mut motion) = (self[shape as usize].bounds(), Motion::default());
        for axis in 0..D.min(2) {
            motion.anchor[axis] = bounds.anchor()[axis];
            motion.speed[axis] = bounds.max()[axis].max(-bounds.min()[axis]);
        }
        motion
    }

    fn extents(&self, members: &[u32], horizon: f64, extents: &mut [Extent]) {
        // Each side is rounded outward before it is added to the anchor, even if it underflows.
        // Rounding the sum keeps the order of two sides, so it loses no overlap.
        let time = horizon * ALLOWANCE;
        let outward = |speed: f64| match time * speed {
            reach if reach > f64::MIN_POSITIVE => reach,
            _ => f64::MIN_POSITIVE,
        };
        for (at, (extent, &member)) in extents.iter_mut().zip(members).enumerate() {
            look_ahead(members, at, |&next| prefetch_whole(self, next));
            let bounds = self[member as usize].bounds();
            let (anchor, min, max) = (bounds.anchor(), bounds.min(), bounds.max());
            for axis in 0..D.min(2) {
                extent.min[axis] = anchor[axis] - outward(-min[axis]);
                extent.max[axis] = anchor[axis] + outward(max[axis]);
            }
        }
    }

    fn contacts(&self, pairs: &[Pair], horizon: f64) -> Option<Vec<Touch>> {
        let touch = |(at, &pair): (usize, &Pair)| {
            look_ahead(pairs, at, |next| {
                prefetch_whole(self, next.earlier);
                prefetch_whole(self, next.later);
            });
            let (shape, rival) = (pair.later as usize, pair.earlier as usize);
            let time = touch_time_by(&self[shape], &self[rival], horizon);
            Touch { pair, time }
        };
        let mut contacts = Vec::from_iter(pairs.iter().enumerate().map(touch));
        // Which pairs touch in time cannot be foreseen, so every contact is written and only some count.
        let (mut len, mut unclear) = (0, false);
        for at in 0..contacts.len() {
            let contact @ Touch { time, .. } = contacts[at];
            contacts[len] = contact;
            len += usize::from(time < horizon);
            unclear |= (time - horizon).abs() <= 4.0 * S::TOUCH_TIME_ERROR * horizon;
        }
        contacts.truncate(len);
        (!unclear).then_some(contacts)
    }

    fn settle(&self, contacts: &[Touch], fates: &Fates) {
        for (at, &Touch { pair, time }) in contacts.iter().enumerate() {
            look_ahead(contacts, at, |next| {
                fates.prefetch_time(next.pair.earlier as usize);
                fates.prefetch(next.pair.later as usize);
            });
            let (shape, rival) = (pair.later as usize, pair.earlier as usize);
            let contact = Contact { shape, rival, time };
            let mut fate = fates.get(shape);
            contact.challenge(self, &mut fate, fates.time(rival), || {
                fates.eliminator(rival)
            });
            fates.set(shape, fate);
        }
    }
}
