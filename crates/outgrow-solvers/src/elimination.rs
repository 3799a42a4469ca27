//! The result of a solve.

use outgrow_geometry::ROUNDING_ALLOWANCE;

/// Stands for the eliminator of a survivor.
pub(crate) const NOBODY: u32 = u32::MAX;

/// When each shape is eliminated and by which other, and the order of these events.
///
/// Shapes are named by their index in the input. The order is by time, then most important first,
/// with survivors last. It follows the true times, so the rounded ones may be out of order in
/// their last digits. Takes 20 bytes a shape, and every lookup is O(1).
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Elimination {
    pub(crate) times: Vec<f64>,
    pub(crate) eliminators: Vec<u32>,
    pub(crate) order: Vec<u32>,
    pub(crate) ranks: Vec<u32>,
}

impl Elimination {
    /// Completes a result with the ranks. `order` must be a permutation of the indices.
    pub(crate) fn new(times: Vec<f64>, eliminators: Vec<u32>, order: Vec<u32>) -> Self {
        let mut ranks = vec![0; order.len()];
        for (rank, &shape) in (0..).zip(&order) {
            ranks[shape as usize] = rank;
        }
        Self {
            times,
            eliminators,
            order,
            ranks,
        }
    }

    /// The first shape that ranks after its eliminator. A true result has none.
    pub(crate) fn first_to_outlast_its_eliminator(&self) -> Option<usize> {
        let outlasts = |shape, by| self.rank(shape) > self.rank(by);
        (0..self.len()).find(|&shape| self.eliminator(shape).is_some_and(|by| outlasts(shape, by)))
    }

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
        Some(self.eliminators[shape])
            .filter(|&index| index != NOBODY)
            .map(|index| index as usize)
    }

    /// The place of `shape` in the [`order`](Self::order), from 0.
    ///
    /// # Panics
    ///
    /// If there is no such shape.
    #[inline]
    pub fn rank(&self, shape: usize) -> usize {
        self.ranks[shape] as usize
    }

    /// All shapes, from the first to be eliminated to the survivors.
    pub fn order(&self) -> impl DoubleEndedIterator<Item = usize> + ExactSizeIterator + Clone {
        self.order.iter().map(|&shape| shape as usize)
    }

    /// The survivors, and the shapes whose [`time`](Self::time) is later than `time`, in reverse
    /// [`order`](Self::order). Takes time linear in their number and that of the shapes that go at
    /// about `time`.
    pub fn alive_at(&self, time: f64) -> impl Iterator<Item = usize> + Clone {
        // Rounding moves times by less than this, so no earlier shape can be alive.
        let surely_gone = time * (1.0 - ROUNDING_ALLOWANCE);
        self.order()
            .rev()
            .take_while(move |&shape| self.times[shape] >= surely_gone)
            .filter(move |&shape| self.times[shape] > time || self.eliminators[shape] == NOBODY)
    }
}
