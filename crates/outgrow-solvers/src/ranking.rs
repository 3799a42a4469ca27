//! From items in any order to the priority order that solvers take.
//!
//! A ranking is refined one key at a time, and each key sorts only the runs that are still tied.
//! Items that tie on every key keep the order of their indices. A key costs O(n log n) time and
//! 16 bytes an item.

use std::sync::OnceLock;

use outgrow_threads as threads;

/// A key of a [`Ranking`]. The smaller one wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Priority(u64);

impl Priority {
    /// Loses to every other key.
    pub const LAST: Self = Self(u64::MAX);

    /// The larger number wins, and NaN comes last.
    #[inline]
    pub fn larger_first(number: f64) -> Self {
        Self::smaller_first(-number)
    }

    /// The smaller number wins, and NaN comes last.
    #[inline]
    pub fn smaller_first(number: f64) -> Self {
        // Adding 0 turns −0 into +0.
        let bits = (number + 0.0).to_bits();
        match bits >> 63 {
            _ if number.is_nan() => Self::LAST,
            0 => Self(bits | 1 << 63),
            _ => Self(!bits),
        }
    }

    /// A place in a list of classes: 0 wins.
    #[inline]
    pub fn place(place: usize) -> Self {
        Self(place as u64)
    }
}

/// Items, named by their indices, from the most important to the least.
///
/// ```
/// use outgrow_solvers::{Priority, Ranking};
///
/// let is_capital = [false, false, true, false];
/// let population = [300.0, 900.0, 140.0, 300.0];
/// let ranking = Ranking::new(4)
///     .then_by(|town| Priority::place(if is_capital[town] { 0 } else { 1 }))
///     .then_by(|town| Priority::larger_first(population[town]));
/// assert_eq!(ranking.arrange(&["a", "b", "c", "d"]), ["c", "b", "a", "d"]);
/// assert_eq!((ranking.item(0), ranking.rank(0)), (2, Some(2)));
/// assert!(ranking.ties_with_previous(3));
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Ranking {
    items: Vec<u32>,
    ties: Vec<bool>,
    count: usize,
    /// The inverse of `items`. Most rankings are refined before anyone asks for it.
    ranks: OnceLock<Vec<u32>>,
}

const UNRANKED: u32 = u32::MAX;

impl Ranking {
    /// The most items that one ranking can have.
    pub const MAX_LEN: usize = UNRANKED as usize - 1;

    /// The items `0..count` in that order, all tied.
    ///
    /// # Panics
    ///
    /// If `count` is above [`MAX_LEN`](Self::MAX_LEN).
    pub fn new(count: usize) -> Self {
        Self::of(count, |_| true)
    }

    /// Those of the items `0..count` that take part, in that order and all tied.
    ///
    /// # Panics
    ///
    /// If `count` is above [`MAX_LEN`](Self::MAX_LEN).
    pub fn of(count: usize, takes_part: impl Fn(usize) -> bool) -> Self {
        assert!(count <= Self::MAX_LEN, "{count} items are too many to rank");
        let mut items = Vec::with_capacity(count);
        items.extend((0..count as u32).filter(|&item| takes_part(item as usize)));
        Self {
            ties: (0..items.len()).map(|rank| rank > 0).collect(),
            items,
            count,
            ranks: OnceLock::new(),
        }
    }

    /// Breaks the ties that remain by one more key.
    pub fn then_by(self, key: impl Fn(usize) -> Priority + Sync) -> Self {
        let keyed = threads::tabulate(self.len(), |rank| {
            let item = self.items[rank];
            u128::from(key(item as usize).0) << 32 | u128::from(item)
        });
        self.refine(keyed)
    }

    /// `keyed` holds each rank's key above its item.
    fn refine(mut self, mut keyed: Vec<u128>) -> Self {
        let mut start = 0;
        for run in self.ties.chunk_by(|_, &is_tied| is_tied) {
            threads::sort_unstable_by(&mut keyed[start..start + run.len()], u128::cmp);
            start += run.len();
        }
        let mut previous = 0;
        for ((item, is_tied), &keyed) in self.items.iter_mut().zip(&mut self.ties).zip(&keyed) {
            *item = keyed as u32;
            *is_tied &= keyed >> 32 == previous;
            previous = keyed >> 32;
        }
        self.ranks.take();
        self
    }

    /// The number of items that take part.
    pub fn len(&self) -> usize {
        self.items.len()
    }

    /// Whether no item takes part.
    pub fn is_empty(&self) -> bool {
        self.items.is_empty()
    }

    /// The item that has this rank, counted from 0.
    ///
    /// # Panics
    ///
    /// If there is no such rank.
    #[inline]
    pub fn item(&self, rank: usize) -> usize {
        self.items[rank] as usize
    }

    /// The rank of an item, or `None` if it takes no part. The first call takes linear time.
    #[inline]
    pub fn rank(&self, item: usize) -> Option<usize> {
        let rank = *self.ranks.get_or_init(|| self.inverse()).get(item)?;
        (rank != UNRANKED).then_some(rank as usize)
    }

    fn inverse(&self) -> Vec<u32> {
        let mut ranks = vec![UNRANKED; self.count];
        for (rank, &item) in (0..).zip(&self.items) {
            ranks[item as usize] = rank;
        }
        ranks
    }

    /// Whether no key tells the item of this rank from the one before it.
    ///
    /// # Panics
    ///
    /// If there is no such rank.
    #[inline]
    pub fn ties_with_previous(&self, rank: usize) -> bool {
        self.ties[rank]
    }

    /// Copies one value for each item into priority order.
    ///
    /// # Panics
    ///
    /// If there are fewer values than items.
    pub fn arrange<T: Clone + Send + Sync>(&self, values: &[T]) -> Vec<T> {
        threads::tabulate(self.len(), |rank| values[self.item(rank)].clone())
    }
}

#[cfg(test)]
mod tests {
    use super::{Priority, Ranking};

    #[test]
    fn keys_order_items_as_a_stable_sort_of_their_tuples_does() {
        let mut random = fastrand::Rng::with_seed(1);
        let numbers = [f64::NAN, f64::NEG_INFINITY, -1.0, -0.0, 0.0, 5e-324, 7.0];
        let worth = [0, 1, 2, 3, 3, 4, 5];
        for count in [0, 1, 2, 50, 20_000] {
            let mut draw = |_| [0; 3].map(|_| random.usize(..numbers.len()));
            let keys: Vec<[usize; 3]> = (0..count).map(&mut draw).collect();
            let ranking = Ranking::of(count, |item| keys[item][2] > 0)
                .then_by(|item| Priority::place(keys[item][0]))
                .then_by(|item| Priority::larger_first(numbers[keys[item][1]]));
            let key = |item: usize| (keys[item][0], -worth[keys[item][1]]);
            let mut expected: Vec<usize> = (0..count).filter(|&item| keys[item][2] > 0).collect();
            expected.sort_by_key(|&item| key(item));
            assert_eq!(ranking.len(), expected.len());
            for (rank, &item) in expected.iter().enumerate() {
                assert_eq!((ranking.item(rank), ranking.rank(item)), (item, Some(rank)));
                let is_tied = rank > 0 && key(expected[rank - 1]) == key(item);
                assert_eq!(ranking.ties_with_previous(rank), is_tied);
            }
            assert!((0..count).all(|item| ranking.rank(item).is_some() == (keys[item][2] > 0)));
        }
    }
}
