//! Solving shapes or labels that come in any order, each with its priority.

use outgrow_map::{Anchor, Label, Layout, MapError, Minzooms};
use outgrow_solvers::{Elimination, Fast, Priority, Ranking, SolveError, Solver};

/// A result whose shapes or labels are named by their index in the input, not by their rank.
#[derive(Clone, Debug)]
pub struct Prioritized<T> {
    ranking: Ranking,
    by_rank: T,
}

/// Like [`solve`](crate::solve), for shapes in any order. The larger priority wins, equal ones keep
/// their order, and NaN comes last. For several keys, or another solver, use a [`Ranking`].
///
/// ```
/// use outgrow::{Disk, solve_by};
///
/// let disks = [Disk::new([0.0, 0.0], 1.0)?, Disk::new([6.0, 0.0], 2.0)?];
/// let weights = [1.0, 5.0];
/// let result = solve_by(&disks, |disk| weights[disk])?;
/// assert_eq!((result.time(0), result.eliminator(0)), (2.0, Some(1)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// As for [`solve`](crate::solve). An index in the error is one of the input.
pub fn solve_by<S: Clone + Send + Sync>(
    shapes: &[S],
    priority: impl Fn(usize) -> f64 + Sync,
) -> Result<Prioritized<Elimination>, SolveError>
where
    Fast: Solver<S>,
{
    let solve = |shapes: &[S]| Fast::new().solve(shapes);
    in_priority_order(shapes, priority, solve)
}

/// Like [`minzooms`](crate::minzooms), for labels in any order. The larger priority wins, equal ones
/// keep their order, and NaN comes last. For several keys, or another layout, use a
/// [`Ranking`].
///
/// ```
/// use outgrow::{Label, minzooms_by};
///
/// let places = [Label::text([2.13, 48.80], "Versailles"), Label::text([2.35, 48.86], "Paris")];
/// let population = [85e3, 2.1e6];
/// let zooms = minzooms_by(&places, |place| population[place])?;
/// assert_eq!((zooms.hidden_by(0), zooms.minzoom(1)), (Some(1), 0.0));
/// # Ok::<(), outgrow::MapError>(())
/// ```
///
/// # Errors
///
/// As for [`minzooms`](crate::minzooms). An index in the error is one of the input.
pub fn minzooms_by(
    labels: &[Label<'_>],
    priority: impl Fn(usize) -> f64 + Sync,
) -> Result<Prioritized<Minzooms>, MapError> {
    let solve = |labels: &[Label<'_>]| Layout::new().place(labels)?.minzooms();
    in_priority_order(labels, priority, solve)
}

fn in_priority_order<I: Clone + Send + Sync, T, E>(
    items: &[I],
    priority: impl Fn(usize) -> f64 + Sync,
    solve: impl Fn(&[I]) -> Result<T, E>,
) -> Result<Prioritized<T>, E> {
    // Whether the items are refused does not depend on their order. So the refusal of the items as
    // they were given names the right one, and it comes before any work.
    let as_given = || solve(items).err();
    if let Some(error) = (items.len() > Ranking::MAX_LEN).then(as_given).flatten() {
        return Err(error);
    }
    let ranking = Ranking::new(items.len()).then_by(|item| Priority::larger_first(priority(item)));
    match solve(&ranking.arrange(items)) {
        Ok(by_rank) => Ok(Prioritized { ranking, by_rank }),
        Err(error) => Err(as_given().unwrap_or(error)),
    }
}

impl<T> Prioritized<T> {
    /// The priority order.
    pub fn ranking(&self) -> &Ranking {
        &self.ranking
    }

    /// The result as the solver gave it, numbered by rank.
    pub fn by_rank(&self) -> &T {
        &self.by_rank
    }

    fn rank_of(&self, item: usize) -> usize {
        let rank = self.ranking.rank(item);
        rank.unwrap_or_else(|| panic!("there is no item {item}"))
    }
}

/// Each method panics if there is no such shape.
impl Prioritized<Elimination> {
    /// See [`Elimination::time`].
    pub fn time(&self, shape: usize) -> f64 {
        self.by_rank.time(self.rank_of(shape))
    }

    /// See [`Elimination::eliminator`].
    pub fn eliminator(&self, shape: usize) -> Option<usize> {
        let eliminator = self.by_rank.eliminator(self.rank_of(shape))?;
        Some(self.ranking.item(eliminator))
    }

    /// See [`Elimination::order`].
    pub fn order(&self) -> impl DoubleEndedIterator<Item = usize> + ExactSizeIterator + Clone {
        self.by_rank.order().map(|rank| self.ranking.item(rank))
    }
}

/// Each method panics if there is no such label.
impl Prioritized<Minzooms> {
    /// See [`Minzooms::minzoom`].
    pub fn minzoom(&self, label: usize) -> f64 {
        self.by_rank.minzoom(self.rank_of(label))
    }

    /// See [`Minzooms::hidden_by`].
    pub fn hidden_by(&self, label: usize) -> Option<usize> {
        let hider = self.by_rank.hidden_by(self.rank_of(label))?;
        Some(self.ranking.item(hider))
    }

    /// See [`Minzooms::anchor`].
    pub fn anchor(&self, label: usize) -> Option<Anchor> {
        self.by_rank.anchor(self.rank_of(label))
    }
}
