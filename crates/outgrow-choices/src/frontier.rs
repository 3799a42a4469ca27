//! The queue of a breadth-first search in the tree.
//!
//! It takes the chosen children of a node as one set and hands them out singly. Neither step has a
//! branch that depends on the set, so the processor can test several nodes at once.

use crate::node::WIDTH;

/// Few ordinary searches enter more nodes than this.
const ROOM: usize = 16;

#[derive(Clone, Default)]
pub(crate) struct Frontier {
    /// A node's index, its level in 16 bits, and the set in 16 bits.
    entries: [u64; ROOM],
    head: usize,
    tail: usize,
}

impl Frontier {
    /// Adds a `set` of the children of a node, which may be empty. `None` if there is no room.
    #[inline(always)]
    pub(crate) fn push(&mut self, level: usize, index: usize, set: u32) -> Option<()> {
        let entry = self.entries.get_mut(self.tail)?;
        *entry = (index as u64) << 32 | (level as u64) << 16 | u64::from(set);
        self.tail += usize::from(set != 0);
        Some(())
    }
}

impl Iterator for Frontier {
    /// The level of a child's parent, and the child's index on the level below.
    type Item = (usize, usize);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        if self.head == self.tail {
            return None;
        }
        let entry = self.entries[self.head % ROOM];
        let rest = entry & (entry - 1);
        self.entries[self.head % ROOM] = rest;
        self.head += usize::from(rest as u16 == 0);
        let (level, index) = ((entry >> 16) as u16, (entry >> 32) as usize);
        Some((
            level.into(),
            index * WIDTH + entry.trailing_zeros() as usize,
        ))
    }
}
