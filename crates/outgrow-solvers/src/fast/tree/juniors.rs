//! The shapes that one round of the recursion settles, in the order of the curve.

use std::ops::Range;
use std::sync::atomic::{AtomicU8, Ordering};

use outgrow_bvh::LANES;
use outgrow_threads as threads;

use crate::fast::fates::Fates;

/// The juniors that one thread takes at a time. A multiple of [`LANES`].
pub(super) const CHUNK: usize = 1024;

/// What keeps a junior's fate from being final.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) struct Status(pub(super) u8);

impl Status {
    /// Nothing does. Other values up to `CROWDED` count the pairs that it waits for.
    pub(super) const SETTLED: Self = Self(0);
    /// It may touch too many other juniors to list them.
    pub(super) const CROWDED: Self = Self(u8::MAX - 1);
    /// Even its search among the seniors was given up.
    pub(super) const UNBOUNDED: Self = Self(u8::MAX);
}

/// Each field is indexed by slot.
pub(super) struct Juniors {
    /// The index of each shape in the input.
    pub(super) shapes: Vec<u32>,
    /// How many seniors come before each on the curve.
    pub(super) places: Vec<u32>,
    pub(super) fates: Fates,
    statuses: Vec<AtomicU8>,
}

impl Juniors {
    /// Splits `order` into the `seniors` indices below `first` and the others, keeping the order of
    /// both.
    pub(super) fn split(order: &[u32], seniors: usize, first: usize) -> (Vec<u32>, Self) {
        const PART: usize = 1 << 14;
        let is_senior = |shape: u32| (shape as usize) < first;
        let count = order.len() - seniors;
        let (mut upper, mut lower, mut places) = (vec![0; seniors], vec![0; count], vec![0; count]);

        let counts = threads::map(order.chunks(PART), |part| {
            part.iter().filter(|&&shape| is_senior(shape)).count()
        });
        let mut rest = (&mut upper[..], &mut lower[..], &mut places[..]);
        let parts = order.chunks(PART).zip(counts).map(|(part, above)| {
            let before = seniors - rest.0.len();
            let take = |from: &mut _, len| <[u32]>::split_off_mut(from, ..len).unwrap_or_default();
            let below = part.len() - above;
            let upper = take(&mut rest.0, above);
            (
                part,
                before,
                upper,
                take(&mut rest.1, below),
                take(&mut rest.2, below),
            )
        });
        threads::map(parts, |(part, before, upper, lower, places)| {
            // Each shape is written to both sides and kept on one, since a branch would be random.
            let (mut above, mut below) = (0, 0);
            for &shape in part {
                if let Some(next) = upper.get_mut(above) {
                    *next = shape;
                }
                if below < lower.len() {
                    (lower[below], places[below]) = (shape, (before + above) as u32);
                }
                above += usize::from(is_senior(shape));
                below += usize::from(!is_senior(shape));
            }
        });
        let juniors = Self {
            shapes: lower,
            places,
            fates: Fates::new(count),
            statuses: vec![0; count].into_iter().map(AtomicU8::new).collect(),
        };
        (upper, juniors)
    }

    pub(super) fn len(&self) -> usize {
        self.shapes.len()
    }

    /// The slots, in chunks for the threads.
    pub(super) fn chunks(&self) -> impl ExactSizeIterator<Item = Range<usize>> {
        (0..self.len())
            .step_by(CHUNK)
            .map(|first| first..self.len().min(first + CHUNK))
    }

    /// The slots of one packet.
    #[inline]
    pub(super) fn slots(&self, packet: usize) -> Range<usize> {
        packet * LANES..self.len().min((packet + 1) * LANES)
    }

    /// If this is [`Status::SETTLED`], the junior's whole fate can be read.
    #[inline]
    pub(super) fn status(&self, slot: usize) -> Status {
        Status(self.statuses[slot].load(Ordering::Acquire))
    }

    #[inline]
    pub(super) fn set_status(&self, slot: usize, status: Status) {
        self.statuses[slot].store(status.0, Ordering::Release);
    }
}
