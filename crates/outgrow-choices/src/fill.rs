//! The figures of one tier that wait for their turn, the one that would last longest first.
//!
//! Settling a figure can only shorten the lives of the others, so an outdated time is an upper
//! bound, and a figure need not be looked at again before that bound comes to the front. Most wait
//! unsorted in *bands* of similar time. A band is brought up to date as a whole, on all threads, and
//! only the few that stay in it are ordered exactly.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use crate::moment::{MARGIN, Moment};

/// Each doubling of time has 2 to this power of bands.
const BAND_BITS: u32 = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Band(u64);

impl Band {
    pub(crate) fn of(time: f64) -> Self {
        Self(time.to_bits() >> (f64::MANTISSA_DIGITS - 1 - BAND_BITS))
    }
}

pub(crate) enum Turn {
    /// These must be put back, by [`Queue::defer`] or, if still in the band, by [`Queue::line_up`].
    Band(Band, Vec<u32>),
    /// No other figure can last longer than this one would have.
    Figure(usize),
}

#[derive(Default)]
pub(crate) struct Queue {
    bands: BTreeMap<Band, Vec<u32>>,
    front: BinaryHeap<(Moment, Reverse<u32>)>,
}

impl Queue {
    pub(crate) fn defer(&mut self, figure: usize, time: f64) {
        self.bands
            .entry(Band::of(time))
            .or_default()
            .push(figure as u32);
    }

    pub(crate) fn line_up(&mut self, figure: usize, time: Moment) {
        self.front.push((time, Reverse(figure as u32)));
    }

    pub(crate) fn next(&mut self) -> Option<Turn> {
        let lead = self
            .front
            .peek()
            .map(|(time, _)| Band::of(time.value() / MARGIN));
        match self.bands.last_entry() {
            Some(band) if Some(*band.key()) >= lead => {
                let (band, figures) = band.remove_entry();
                Some(Turn::Band(band, figures))
            }
            _ => self
                .front
                .pop()
                .map(|(_, Reverse(figure))| Turn::Figure(figure as usize)),
        }
    }
}
