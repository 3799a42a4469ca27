//! The figures of one tier that wait for their turn, the one that would last longest first.
//!
//! Settling a figure can only shorten the lives of the others, so an outdated time is an upper
//! bound, and a figure need not be looked at again before that bound comes to the front. Most wait
//! unsorted in *bands* of similar time. A band is brought up to date as a whole, on all threads, and
//! only the few that stay in it are ordered exactly. Those that form a [pile](crate::pile) share one bound.

use std::cmp::Reverse;
use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BinaryHeap};
use std::ops::Range;

use crate::moment::{MARGIN, Moment};
use crate::pile::Core;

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
    /// The figure is next if it still lasts until this time.
    Figure(usize, Moment),
}

/// Figures that end by the debut of one rival, if they live at all. Only the first is in the front.
struct Pile {
    time: Moment,
    core: Core,
    figures: BinaryHeap<Reverse<u32>>,
}

#[derive(Default)]
pub(crate) struct Queue {
    bands: BTreeMap<Band, Vec<u64>>,
    /// A time, a figure, and the rival in whose pile it was the first.
    front: BinaryHeap<(Moment, Reverse<u32>, Option<u32>)>,
    piles: BTreeMap<u32, Pile>,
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
        self.front.push((time, Reverse(figure as u32), None));
    }

    /// Lines up a figure that ends at `time`, the debut of `rival`.
    pub(crate) fn pile_up(&mut self, figure: usize, core: Core, rival: u32, time: Moment) {
        let figures = BinaryHeap::new();
        let pile = self.piles.entry(rival).or_insert(Pile {
            time,
            core,
            figures,
        });
        pile.core = pile.core.union(core);
        pile.figures.push(Reverse(figure as u32));
        if pile.figures.peek() == Some(&Reverse(figure as u32)) {
            self.announce(rival);
        }
    }

    pub(crate) fn has_pile(&self, rival: u32) -> bool {
        self.piles.contains_key(&rival)
    }

    /// Lets `figure`, which was just settled and lasts until the debut of `rival`, take over the
    /// pile of that rival if its `core` ends all of them by its own `debut`.
    pub(crate) fn hand_over(&mut self, rival: u32, figure: usize, core: Core, debut: Moment) {
        if let Entry::Occupied(pile) = self.piles.entry(rival)
            && debut < pile.get().time
            && pile.get().core.meets(&core, &debut)
        {
            let pile = Pile {
                time: debut,
                ..pile.remove()
            };
            self.piles.insert(figure as u32, pile);
            self.announce(figure as u32);
        }
    }

    fn announce(&mut self, rival: u32) {
        let pile = &self.piles[&rival];
        if let Some(&first) = pile.figures.peek() {
            self.front.push((pile.time.clone(), first, Some(rival)));
        }
    }

    pub(crate) fn next(&mut self) -> Option<Turn> {
        loop {
            let lead = (self.front.peek()).map(|(time, ..)| Band::of(time.value() / MARGIN));
            if let Some(band) = self.bands.last_entry().filter(|it| Some(*it.key()) >= lead) {
                let (band, tickets) = band.remove_entry();
                self.current = Some(band);
                return Some(Turn::Band(band, tickets));
            }
            let (time, figure, rival) = self.front.pop()?;
            if let Some(rival) = rival {
                // The pile may have moved on, or have been announced again.
                match self.piles.get_mut(&rival) {
                    Some(pile) if pile.figures.peek() == Some(&figure) => pile.figures.pop(),
                    _ => continue,
                };
                self.announce(rival);
            }
            return Some(Turn::Figure(figure.0 as usize, time));
        }
    }
}
