//! A short list of slots, to which a set of lanes is appended without a branch.

use crate::column::LANES;

/// The most that a list holds.
pub(crate) const CAPACITY: usize = 64;

/// For each byte, the places of its ones, lowest first.
pub(crate) static ONES: [[u32; LANES]; 256] = {
    let mut table = [[0; LANES]; 256];
    let mut byte = 0usize;
    while byte < 256 {
        let (mut rest, mut place) = (byte, 0);
        while rest != 0 {
            table[byte][place] = rest.trailing_zeros();
            (rest, place) = (rest & (rest - 1), place + 1);
        }
        byte += 1;
    }
    table
};

pub(crate) struct List {
    pub(crate) slots: [u32; CAPACITY],
    pub(crate) len: usize,
}

impl List {
    pub(crate) const EMPTY: Self = Self {
        slots: [0; CAPACITY],
        len: 0,
    };

    #[inline(always)]
    pub(crate) fn as_slice(&self) -> &[u32] {
        &self.slots[..self.len]
    }

    /// Whether there is room for [`push`](Self::push).
    #[inline(always)]
    pub(crate) fn has_room(&self) -> bool {
        self.len <= CAPACITY - LANES
    }

    /// Appends `8 · index + lane` for each of `lanes`.
    #[inline(always)]
    pub(crate) fn push(&mut self, index: u32, lanes: u8) {
        let mut slots = ONES[usize::from(lanes)];
        for slot in &mut slots {
            *slot += index * LANES as u32;
        }
        self.slots[self.len..self.len + LANES].copy_from_slice(&slots);
        self.len += lanes.count_ones() as usize;
    }
}

/// The inverse of `8 · index + lane`.
#[inline(always)]
pub(crate) fn split(slot: u32) -> (usize, usize) {
    (slot as usize / LANES, slot as usize % LANES)
}
