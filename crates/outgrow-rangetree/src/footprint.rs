//! The size of a tree, known before it is built.
//!
//! A subtree's shape depends only on its axis and its number of points. Halving yields at most two
//! lengths at each depth, so the recursion of `Level::build`, memoised, has O(D log n) states.

use std::collections::BTreeMap;

use crate::level::{Entry, Node};
use crate::{RangeTreeBuilder, Toward};

/// The size of a tree, from [`RangeTreeBuilder::footprint`]. Every count saturates at `u64::MAX`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Footprint {
    /// The bytes that the finished tree holds on the heap, without what keys and structures
    /// allocate for themselves.
    pub bytes: u64,
    /// The number of canonical sets, and so of structures.
    pub sets: u64,
    /// The sum of their sizes.
    pub members: u64,
}

impl Footprint {
    pub(crate) fn of_tree<K, A, const D: usize>(
        settings: &RangeTreeBuilder<D>,
        count: usize,
    ) -> Self {
        let mut census = Census {
            settings,
            node_bytes: size_of::<Node<A, D>>(),
            known: BTreeMap::new(),
        };
        Self::of_array::<[K; D]>(count).plus(census.level(count, 0))
    }

    fn of_array<T>(len: usize) -> Self {
        Self {
            bytes: (len as u64).saturating_mul(size_of::<T>() as u64),
            ..Self::default()
        }
    }

    fn plus(self, other: Self) -> Self {
        Self {
            bytes: self.bytes.saturating_add(other.bytes),
            sets: self.sets.saturating_add(other.sets),
            members: self.members.saturating_add(other.members),
        }
    }
}

struct Census<'a, const D: usize> {
    settings: &'a RangeTreeBuilder<D>,
    node_bytes: usize,
    /// Subtrees by length, axis, and whether their root has a payload.
    known: BTreeMap<(usize, usize, bool), Footprint>,
}

impl<const D: usize> Census<'_, D> {
    fn level(&mut self, len: usize, axis: usize) -> Footprint {
        Footprint::of_array::<Entry<D>>(len).plus(self.subtree(len, axis, None))
    }

    fn subtree(&mut self, len: usize, axis: usize, half: Option<Toward>) -> Footprint {
        if self.settings.scans(len) {
            return Footprint::default();
        }
        let equipped = self.settings.equips(axis, half);
        if let Some(&known) = self.known.get(&(len, axis, equipped)) {
            return known;
        }
        let payload = match equipped {
            false => Footprint::default(),
            true if axis + 1 == D => Footprint {
                bytes: 0,
                sets: 1,
                members: len as u64,
            },
            true => self.level(len, axis + 1),
        };
        let total = Footprint::of_array::<u8>(self.node_bytes)
            .plus(payload)
            .plus(self.subtree(len / 2, axis, Some(Toward::Lower)))
            .plus(self.subtree(len - len / 2, axis, Some(Toward::Higher)));
        self.known.insert((len, axis, equipped), total);
        total
    }
}
