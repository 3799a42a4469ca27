//! The result of a solve that leaves out the order.

use crate::elimination::NOBODY;

/// When each shape is eliminated and by which other: an [`Elimination`](crate::Elimination) without
/// its order. It comes from [`Fast::eliminators`](crate::Fast::eliminators), and takes 12 bytes a shape.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Eliminators {
    pub(crate) times: Vec<f64>,
    pub(crate) eliminators: Vec<u32>,
}

impl Eliminators {
    /// The number of shapes.
    pub fn len(&self) -> usize {
        self.times.len()
    }

    /// Whether there are no shapes.
    pub fn is_empty(&self) -> bool {
        self.times.is_empty()
    }

    /// When `shape` is eliminated: its touch time with its eliminator, or infinity for a survivor.
    ///
    /// # Panics
    ///
    /// If there is no such shape.
    #[inline]
    pub fn time(&self, shape: usize) -> f64 {
        self.times[shape]
    }

    /// The [`time`](Self::time) of every shape.
    pub fn times(&self) -> &[f64] {
        &self.times
    }

    /// The shape that eliminates `shape`, or `None` for a survivor.
    ///
    /// # Panics
    ///
    /// If there is no such shape.
    #[inline]
    pub fn eliminator(&self, shape: usize) -> Option<usize> {
        let index = self.eliminators[shape];
        (index != NOBODY).then_some(index as usize)
    }
}
