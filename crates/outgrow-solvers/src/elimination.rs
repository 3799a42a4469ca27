//! The result of a solve.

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
        // Rounded times are within 1e-10 of the true ones, so no earlier shape can be alive.
        let surely_gone = time * (1.0 - 1e-9);
        self.order()
            .rev()
            .take_while(move |&shape| self.times[shape] >= surely_gone)
            .filter(move |&shape| self.times[shape] > time || self.eliminators[shape] == NOBODY)
    }
}

#[cfg(feature = "serde")]
mod serialization {
    use serde::de::Error;
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    use super::{Elimination, NOBODY};

    /// One shape's entry. A survivor has no time, since formats such as JSON have no infinity.
    #[derive(Serialize, Deserialize)]
    struct Entry {
        time: Option<f64>,
        eliminator: Option<u32>,
        rank: u32,
    }

    impl Serialize for Elimination {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.collect_seq((0..self.len()).map(|shape| Entry {
                time: self.eliminator(shape).map(|_| self.times[shape]),
                eliminator: self.eliminator(shape).map(|_| self.eliminators[shape]),
                rank: self.ranks[shape],
            }))
        }
    }

    impl<'de> Deserialize<'de> for Elimination {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            let entries = Vec::<Entry>::deserialize(deserializer)?;
            crate::error::check_count(entries.len()).map_err(D::Error::custom)?;
            let mut result = Self {
                order: vec![NOBODY; entries.len()],
                ..Self::default()
            };
            for (shape, entry) in (0..).zip(entries) {
                let fault = |cause| D::Error::custom(format!("shape {shape} {cause}"));
                let (time, eliminator) = match (entry.time, entry.eliminator) {
                    (None, None) => (f64::INFINITY, NOBODY),
                    (Some(time @ 0.0..=f64::MAX), Some(by)) if by < shape => (time, by),
                    _ => return Err(fault("has an impossible time or eliminator")),
                };
                match result.order.get_mut(entry.rank as usize) {
                    Some(place @ &mut NOBODY) => *place = shape,
                    _ => return Err(fault("has a rank that is taken or out of range")),
                }
                result.times.push(time);
                result.eliminators.push(eliminator);
                result.ranks.push(entry.rank);
            }
            Ok(result)
        }
    }
}
