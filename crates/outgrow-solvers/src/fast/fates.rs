//! A table of fates that threads share.
//!
//! Each entry has one writer at a time, and its time only falls. So a time may be read at any
//! moment as an upper bound. A whole fate may be read by its writer, or by anyone once it is final.

use std::sync::atomic::{AtomicU32, AtomicU64, Ordering::Relaxed};

use prefetch_index::prefetch_index;

use crate::elimination::NOBODY;
use crate::ledger::Fate;

pub(super) struct Fates {
    times: Vec<AtomicU64>,
    eliminators: Vec<AtomicU32>,
}

impl Fates {
    /// A table whose entries must each be set before they are read. Until then they take no memory.
    pub(super) fn new(count: usize) -> Self {
        Self {
            times: vec![0; count].into_iter().map(AtomicU64::new).collect(),
            eliminators: vec![0; count].into_iter().map(AtomicU32::new).collect(),
        }
    }

    /// A table in which every shape survives.
    pub(super) fn of_survivors(count: usize) -> Self {
        let Fate { time, eliminator } = Fate::SURVIVES;
        let entry = |_| (time.to_bits().into(), eliminator.into());
        let (times, eliminators) = outgrow_threads::unzip(count, 1 << 14, entry);
        Self { times, eliminators }
    }

    #[inline]
    pub(super) fn time(&self, at: usize) -> f64 {
        f64::from_bits(self.times[at].load(Relaxed))
    }

    #[inline]
    pub(super) fn eliminator(&self, at: usize) -> u32 {
        self.eliminators[at].load(Relaxed)
    }

    #[inline]
    pub(super) fn get(&self, at: usize) -> Fate {
        Fate {
            time: self.time(at),
            eliminator: self.eliminator(at),
        }
    }

    #[inline]
    pub(super) fn set(&self, at: usize, fate: Fate) {
        self.times[at].store(fate.time.to_bits(), Relaxed);
        self.eliminators[at].store(fate.eliminator, Relaxed);
    }

    /// Copies those of `shapes` that survive so far to the start of `room`, and returns their number.
    /// There must be room for all `shapes`.
    pub(super) fn copy_survivors(&self, shapes: &[u32], room: &mut [u32]) -> usize {
        let eliminators = &self.eliminators[..];
        shapes.iter().fold(0, |len, &shape| {
            room[len] = shape;
            len + usize::from(eliminators[shape as usize].load(Relaxed) == NOBODY)
        })
    }

    #[inline]
    pub(super) fn prefetch(&self, at: usize) {
        self.prefetch_time(at);
        prefetch_index(&self.eliminators, at);
    }

    #[inline]
    pub(super) fn prefetch_time(&self, at: usize) {
        prefetch_index(&self.times, at);
    }

    pub(super) fn into_columns(self) -> (Vec<f64>, Vec<u32>) {
        let times = self.times.into_iter().map(AtomicU64::into_inner);
        let eliminators = self.eliminators.into_iter().map(AtomicU32::into_inner);
        (times.map(f64::from_bits).collect(), eliminators.collect())
    }
}
