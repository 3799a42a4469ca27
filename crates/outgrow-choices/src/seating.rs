//! Which slots of the tree belong to which figure.
//!
//! Every figure has one for its parts with no key, in the order of a k-d tree. After
//! those come the slots for keyed parts, by key and then in that order. So the parts that can meet
//! each other lie in one range of slots, however many keys there are.

use std::ops::Range;

use prefetch_index::prefetch_index;

use crate::part::Layer;
use crate::stage::Stage;

/// A slot, and the range of the slots whose members its own can meet.
#[derive(Clone, Debug, Default)]
pub(crate) struct Seat {
    pub(crate) slot: u32,
    pub(crate) range: Range<u32>,
}

impl Seat {
    /// The seat in a tree that has only the members of these ascending `slots`.
    #[inline]
    pub(crate) fn among(&self, slots: &[u32]) -> Self {
        let place = |slot: u32| match slots {
            [first, ..] if slot <= *first => 0,
            [.., last] if slot > *last => slots.len() as u32,
            _ => slots.partition_point(|&other| other < slot) as u32,
        };
        let range = place(self.range.start)..place(self.range.end);
        let slot = place(self.slot).min(range.end.saturating_sub(1));
        Self { slot, range }
    }
}

pub(crate) struct Seating {
    slots: Vec<u32>,
    /// Empty if no figure has a key.
    keyed: Vec<Seat>,
    /// The number of slots.
    pub(crate) len: usize,
}

impl Seating {
    pub(crate) fn new(stage: &Stage<'_>) -> Self {
        let (order, cues) = (stage.cast.split_order(), &stage.schedule.cues);
        let mut slots = vec![0; order.len()];
        for (slot, &figure) in (0..).zip(&order) {
            slots[figure as usize] = slot;
        }
        let keys = cues
            .iter()
            .zip(&slots)
            .filter_map(|(cue, &slot)| Some((cue.makeup.key?, slot)));
        let mut keys: Vec<(u32, u32)> = keys.collect();
        outgrow_threads::sort_unstable_by(&mut keys, Ord::cmp);
        let mut keyed = vec![Seat::default(); if keys.is_empty() { 0 } else { order.len() }];
        let mut len = order.len() as u32;
        for sharers in keys.chunk_by(|a, b| a.0 == b.0).filter(|it| it.len() > 1) {
            let range = len..len + sharers.len() as u32;
            for (slot, &(_, common)) in range.clone().zip(sharers) {
                let range = range.clone();
                keyed[order[common as usize] as usize] = Seat { slot, range };
            }
            len = range.end;
        }
        let len = len as usize;
        Self { slots, keyed, len }
    }

    /// The slot for the parts with no key.
    #[inline]
    pub(crate) fn slot(&self, figure: usize) -> u32 {
        self.slots[figure]
    }

    #[inline]
    pub(crate) fn prefetch(&self, figure: usize) {
        prefetch_index(self.slots.as_slice(), figure);
    }

    /// The range is empty for a key that no other figure has.
    #[inline]
    pub(crate) fn seat(&self, figure: usize, layer: Layer) -> Seat {
        match layer {
            Layer::Common => Seat {
                slot: self.slots[figure],
                range: 0..self.slots.len() as u32,
            },
            Layer::Keyed => self.keyed[figure].clone(),
        }
    }
}
