//! The shapes that one strategy leaves to the next.
//!
//! A shape's eliminator outlives it. So the shapes that are alive at any one time hold each other's
//! eliminators, and are an instance of the same problem, with the same fates.

/// Indices in the input, ascending.
pub(super) struct Roster {
    len: usize,
    /// Empty if the indices are just those below `len`.
    indices: Vec<u32>,
}

impl Roster {
    pub(super) fn new(indices: Vec<u32>) -> Self {
        let len = indices.len();
        match indices.last() {
            Some(&last) if last as usize >= len => Self { len, indices },
            _ => Self::first(len),
        }
    }

    /// The `len` most important shapes.
    pub(super) fn first(len: usize) -> Self {
        let indices = Vec::new();
        Self { len, indices }
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    pub(super) fn to_vec(&self) -> Vec<u32> {
        (0..self.len).map(|place| self.get(place) as u32).collect()
    }

    /// The index of the shape that has `place` more important ones in the roster.
    #[inline]
    pub(super) fn get(&self, place: usize) -> usize {
        self.indices
            .get(place)
            .map_or(place, |&index| index as usize)
    }
}
