//! One strip, in order of left sides and in columns that vectors can load.
//!
//! The order need not be complete. One counting sort by the leading bits of x leaves about one entry
//! to a key, unless the entries are clustered: then the next bits are sorted first. So it takes linear
//! time, within the cache.

use crate::bins::{counts_to_starts, scatter, take_place};
use crate::lanes::{LANES, Lanes, Window};
use crate::strips::Entry;

/// The most bits of x that one pass sorts by.
const MAX_BITS: u32 = 16;

/// If an entry shares its key with more entries than this on average, a second pass pays.
const CROWDED: u64 = 4;

/// Its buffers serve one strip after another.
#[derive(Default)]
pub(crate) struct Strip {
    /// Each column ends in [`LANES`] entries that overlap nothing.
    lefts: Vec<u32>,
    rights: Vec<u32>,
    rooms: Vec<u32>,
    pub(crate) names: Vec<u32>,
    /// The low bits of `lefts`, which are in no order.
    unsorted: u32,
    places: Vec<usize>,
    fine_places: Vec<usize>,
    presorted: Vec<Entry>,
}

impl Strip {
    /// Replaces the contents by `entries`.
    #[inline(always)]
    pub(crate) fn sort(&mut self, entries: &[Entry]) {
        let (low, high) = (entries.iter()).fold((u32::MAX, 0), |(low, high), entry| {
            (entry.left.min(low), entry.left.max(high))
        });
        let bits = (entries.len().ilog2() + 1).min(MAX_BITS);
        let shift = (u32::BITS - (high - low).leading_zeros()).saturating_sub(bits);
        let key = |entry: &Entry| ((entry.left >> shift) - (low >> shift)) as usize;
        let keys = ((high >> shift) - (low >> shift)) as usize + 1;
        let crowding = count(&mut self.places, keys, entries, key);

        let mut entries = entries;
        let mut fine_shift = shift;
        if crowding > CROWDED * entries.len() as u64 {
            fine_shift = shift.saturating_sub(bits);
            let keys = 1 << (shift - fine_shift);
            let key = |entry: &Entry| (entry.left >> fine_shift) as usize & (keys - 1);
            count(&mut self.fine_places, keys, entries, key);
            self.presorted.resize(entries.len(), Entry::default());
            let (presorted, places) = (&mut self.presorted[..], &mut self.fine_places[..]);
            scatter(entries, places, key, |at, entry| presorted[at] = entry);
            entries = &self.presorted;
        }
        self.unsorted = (1 << fine_shift) - 1;

        let len = entries.len();
        let (lefts, rights) = (column(&mut self.lefts, len), column(&mut self.rights, len));
        let (rooms, names) = (column(&mut self.rooms, len), column(&mut self.names, len));
        scatter(entries, &mut self.places, key, |at, entry| {
            (lefts[at], rights[at]) = (entry.left, entry.right);
            (rooms[at], names[at]) = (entry.room, entry.name);
        });
    }

    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.lefts.len() - LANES
    }

    #[inline(always)]
    pub(crate) fn columns(&self) -> Columns<'_> {
        // With one length for all three, one check of a bound serves them all.
        let len = self.lefts.len();
        Columns {
            lefts: &self.lefts,
            rights: &self.rights[..len],
            rooms: &self.rooms[..len],
            unsorted: self.unsorted,
        }
    }
}

/// What a test reads of a [`Strip`].
#[derive(Clone, Copy)]
pub(crate) struct Columns<'a> {
    lefts: &'a [u32],
    rights: &'a [u32],
    rooms: &'a [u32],
    unsorted: u32,
}

impl Columns<'_> {
    /// Which of the eight entries from `at + gap` on overlap the one `at`, and whether later ones may.
    #[inline(always)]
    pub(crate) fn test(self, lanes: impl Lanes, at: usize, gap: usize) -> (u8, bool) {
        let others = at + gap..at + gap + LANES;
        let window = Window {
            lefts: &self.lefts[others.clone()],
            rights: &self.rights[others.clone()],
            rooms: &self.rooms[others],
        };
        let right = self.rights[at];
        let bits = lanes.overlapping(self.lefts[at], right, self.rooms[at], window);
        (bits, window.lefts[LANES - 1] <= right | self.unsorted)
    }
}

/// Makes `places` the start of each key. Returns how many ordered pairs of entries share a key.
#[inline(always)]
fn count(
    places: &mut Vec<usize>,
    keys: usize,
    entries: &[Entry],
    key: impl Fn(&Entry) -> usize,
) -> u64 {
    places.clear();
    places.resize(keys, 0);
    let places = &mut places[..];
    let earlier = |entry| take_place(&mut places[key(entry)]) as u64;
    let sharing = 2 * entries.iter().map(earlier).sum::<u64>();
    counts_to_starts(places);
    sharing
}

/// Room for `len` values, followed by some that lie to the right of the whole grid.
#[inline(always)]
fn column(values: &mut Vec<u32>, len: usize) -> &mut [u32] {
    values.resize(len + LANES, 0);
    values[len..].fill(i32::MAX as u32);
    &mut values[..len]
}
