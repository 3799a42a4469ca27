//! The figures of one tier that wait for their turn, the one that would last longest first.
//!
//! Settling a figure can only shorten the lives of the others, so an outdated time is an upper
//! bound, and a figure need not be looked at again before that bound comes to the front. Most wait
//! unsorted in *bands* of similar time. A band is brought up to date as a whole, on all threads, and
//! only the few that stay in it are ordered exactly.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};
use std::ops::Range;

use crate::moment::{MARGIN, Moment};

/// Each doubling of time has 2 to this power of bands.
const BAND_BITS: u32 = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Band(u64);

impl Band {
    pub(crate) fn of(time: f64) -> Self {
        Self(time.to_bits() >> (f64::MANTISSA_DIGITS - 1 - BAND_BITS))
    }

    pub(crate) fn times(self) -> Range<f64> {
        let start = |band: u64| f64::from_bits(band << (f64::MANTISSA_DIGITS - 1 - BAND_BITS));
        start(self.0)..start(self.0 + 1)
    }
}

/// A figure's slot above its index, so that tickets sort by slot.
#[derive(Clone, Copy)]
pub(crate) struct Ticket(pub(crate) u64);

impl Ticket {
    #[inline]
    pub(crate) fn new(figure: usize, slot: u32) -> Self {
        Self(u64::from(slot) << 32 | figure as u64)
    }

    #[inline]
    pub(crate) fn figure(self) -> usize {
        self.0 as u32 as usize
    }

    #[inline]
    pub(crate) fn slot(self) -> u32 {
        (self.0 >> 32) as u32
    }
}

pub(crate) enum Turn {
    /// The figures of these [tickets](Ticket) must be put back with their present times.
    Band(Band, Vec<u64>),
    /// No other figure can last longer than this one would have.
    Figure(usize),
}

#[derive(Default)]
pub(crate) struct Queue {
    bands: BTreeMap<Band, Vec<u64>>,
    front: BinaryHeap<(Moment, Reverse<u32>)>,
    /// The last band that had its turn.
    current: Option<Band>,
}

impl Queue {
    /// Whether the band of `time` has had its turn, so that a figure with it must line up.
    pub(crate) fn is_due(&self, time: f64) -> bool {
        self.current.is_some_and(|band| Band::of(time) >= band)
    }

    pub(crate) fn defer(&mut self, ticket: Ticket, band: Band) {
        self.bands.entry(band).or_default().push(ticket.0);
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
                let (band, tickets) = band.remove_entry();
                self.current = Some(band);
                Some(Turn::Band(band, tickets))
            }
            _ => self
                .front
                .pop()
                .map(|(_, Reverse(figure))| Turn::Figure(figure as usize)),
        }
    }
}
