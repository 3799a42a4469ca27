//! From items in any order to the priority order that solvers take.
//!
//! A ranking is refined one key at a time, and each key sorts only the runs that are still tied.
//! Items that tie on every key keep the order of their indices. A key costs O(n) time and 16 bytes an
//! item.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use outgrow_threads as threads;

/// A key of a [`Ranking`]. The smaller one wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Priority(u64);

impl Priority {
    /// Loses to every other key.
    pub const LAST: Self = Self(u64::MAX << 32);

    /// The larger number wins, and NaN comes last.
    #[inline]
    pub fn larger_first(number: f64) -> Self {
        Self::smaller_first(-number)
    }

    /// The smaller number wins, and NaN comes last.
    #[inline]
    pub fn smaller_first(number: f64) -> Self {
        // Both zeros get one key, and a number that ends in zero bits gets a key that does.
        let (middle, size) = (1 << 63, number.abs().to_bits());
        match number < 0.0 {
            _ if number.is_nan() => Self::LAST,
            true => Self(middle - size),
            false => Self(middle + size),
        }
    }

    /// A place in a list of classes: 0 wins.
    #[inline]
    pub fn place(place: usize) -> Self {
        Self((place as u64).min(Self::LAST.0 - 1))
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
    /// `None` while every item takes part and has its index as its rank.
    items: Option<Vec<u32>>,
    ties: Vec<bool>,
    count: usize,
    /// The inverse of `items`. Most rankings are refined before anyone asks for it.
    ranks: OnceLock<Vec<u32>>,
}

const UNRANKED: u32 = u32::MAX;

/// The least number of items that a thread takes.
const CHUNK: usize = 4096;

/// The key of the item that has a rank so far.
type Key<'k> = dyn Fn(usize) -> u64 + Sync + 'k;

impl Ranking {
    /// The most items that one ranking can have.
    pub const MAX_LEN: usize = UNRANKED as usize - 1;

    /// The items `0..count` in that order, all tied.
    ///
    /// # Panics
    ///
    /// If `count` is above [`MAX_LEN`](Self::MAX_LEN).
    pub fn new(count: usize) -> Self {
        assert!(count <= Self::MAX_LEN, "{count} items are too many to rank");
        let mut ties = vec![true; count];
        ties.iter_mut().take(1).for_each(|first| *first = false);
        Self {
            ties,
            count,
            ..Self::default()
        }
    }

    /// Those of the items `0..count` that take part, in that order and all tied.
    ///
    /// # Panics
    ///
    /// If `count` is above [`MAX_LEN`](Self::MAX_LEN).
    pub fn of(count: usize, takes_part: impl Fn(usize) -> bool) -> Self {
        let mut ranking = Self::new(count);
        let mut items = Vec::from_iter(0..count as u32);
        items.retain(|&item| takes_part(item as usize));
        ranking.ties.truncate(items.len());
        ranking.items = Some(items);
        ranking
    }

    /// Breaks the ties that remain by one more key, which may be asked for an item more than once.
    pub fn then_by(mut self, key: impl Fn(usize) -> Priority + Sync) -> Self {
        if self.is_empty() {
            return self;
        }
        let mut items = (self.items.take()).unwrap_or_else(|| Vec::from_iter(0..self.count as u32));
        let key = |rank: usize| key(items[rank] as usize).0;
        // An entry is a key whose last bits have made way for its item's rank so far. Those tails
        // take a second sort, unless all are the same, as for whole numbers of ordinary size.
        let rank_bits = self.len().next_power_of_two() as u64 - 1;
        let (tail, tails_differ) = (key(0) & rank_bits, AtomicBool::new(false));
        let (mut entries, _) = threads::unzip(self.len(), CHUNK, |rank| {
            let key = key(rank);
            if key & rank_bits != tail && !tails_differ.load(Relaxed) {
                tails_differ.store(true, Relaxed);
            }
            (key & !rank_bits | rank as u64, ())
        });
        self.split_runs(&mut entries, rank_bits);
        if tails_differ.into_inner() {
            self.sort_tails(&mut entries, rank_bits, &key);
        }
        reorder(&mut items, entries, rank_bits);
        (self.items, self.ranks) = (Some(items), OnceLock::new());
        self
    }

    fn sort_tails(&mut self, entries: &mut [u64], rank_bits: u64, key: &Key<'_>) {
        threads::for_each(entries, CHUNK, |entry| {
            let rank = *entry & rank_bits;
            *entry = (key(rank as usize) & rank_bits) << 32 | rank;
        });
        self.split_runs(entries, rank_bits);
    }

    /// Sorts each run of tied `entries`, and unties those that differ above the `rank_bits`.
    fn split_runs(&mut self, entries: &mut [u64], rank_bits: u64) {
        let mut start = 0;
        for run in self.ties.chunk_by(|_, &is_tied| is_tied) {
            let run = &mut entries[start..start + run.len()];
            if !run.is_sorted() {
                threads::radix_sort(run);
            }
            start += run.len();
        }
        for (is_tied, pair) in self.ties.iter_mut().skip(1).zip(entries.windows(2)) {
            *is_tied &= pair[0] ^ pair[1] <= rank_bits;
        }
    }

    /// The number of items that take part.
    pub fn len(&self) -> usize {
        self.ties.len()
    }

    /// The number of items, with those that take no part.
    pub fn item_count(&self) -> usize {
        self.count
    }

    /// Whether no item takes part.
    pub fn is_empty(&self) -> bool {
        self.ties.is_empty()
    }

    /// The item that has this rank, counted from 0.
    ///
    /// # Panics
    ///
    /// If there is no such rank.
    #[inline]
    pub fn item(&self, rank: usize) -> usize {
        assert!(rank < self.len(), "there is no such rank");
        (self.items.as_ref()).map_or(rank, |items| items[rank] as usize)
    }

    /// The rank of an item, or `None` if it takes no part. The first call takes linear time.
    #[inline]
    pub fn rank(&self, item: usize) -> Option<usize> {
        let Some(items) = &self.items else {
            return (item < self.count).then_some(item);
        };
        let rank = *self.ranks.get_or_init(|| self.inverse(items)).get(item)?;
        (rank != UNRANKED).then_some(rank as usize)
    }

    fn inverse(&self, items: &[u32]) -> Vec<u32> {
        let mut ranks = vec![UNRANKED; self.count];
        for (rank, &item) in (0..).zip(items) {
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

/// Puts the `items` in the order of their `entries`.
fn reorder(items: &mut [u32], mut entries: Vec<u64>, rank_bits: u64) {
    threads::for_each(&mut entries, CHUNK, |entry| {
        *entry = items[(*entry & rank_bits) as usize].into();
    });
    for (item, entry) in items.iter_mut().zip(entries) {
        *item = entry as u32;
    }
}

#[cfg(test)]
mod tests {
    use super::{Priority, Ranking};

    #[test]
    fn without_a_key_each_item_has_its_index_as_its_rank() {
        let ranking = Ranking::new(3);
        assert_eq!((ranking.len(), ranking.item(2)), (3, 2));
        assert_eq!([2, 3].map(|item| ranking.rank(item)), [Some(2), None]);
        assert_eq!(
            [0, 1].map(|rank| ranking.ties_with_previous(rank)),
            [false, true]
        );
    }

    #[test]
    fn keys_order_items_as_a_stable_sort_of_their_tuples_does() {
        let mut random = fastrand::Rng::with_seed(1);
        let (tiny, close) = (5e-324, 7f64.next_up());
        let numbers = [f64::NAN, -f64::INFINITY, -1.0, -0.0, 0.0, tiny, 7.0, close];
        let worth = [0, 1, 2, 3, 3, 4, 5, 6];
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
