//! The ways to hand labels to a layout.

use outgrow_solvers::Ranking;
use outgrow_threads as threads;

use crate::error::MapError;
use crate::ground::Ground;
use crate::label::Label;
use crate::labels::Labels;
use crate::layout::Layout;
use crate::order::{CHUNK, Order, Seat};
use crate::pass::Pass;
use crate::ties::Ties;

impl Layout {
    /// Projects and measures `labels`, given most important first, in linear time.
    ///
    /// # Errors
    ///
    /// [`MapError`] for an invalid setting, for the first invalid label, or for more than
    /// [`Labels::MAX_LEN`] labels.
    pub fn place(&self, labels: &[Label<'_>]) -> Result<Labels, MapError> {
        self.place_with(labels.len(), |index| labels[index])
    }

    /// Like [`place`](Self::place), for labels that are made on demand and never stored. `label` is
    /// called on several threads, and may be called again for the same index.
    ///
    /// # Errors
    ///
    /// As for [`place`](Self::place).
    pub fn place_with<'a>(
        &self,
        count: usize,
        label: impl Fn(usize) -> Label<'a> + Sync,
    ) -> Result<Labels, MapError> {
        self.place_in(Order::Given(count), label)
    }

    /// Like [`place_with`](Self::place_with), for items in any order, such as the rows of a table.
    /// `label` is given an item, and the labels are numbered by rank. Their [ties](Label::with_tie)
    /// are those of the `ranking`.
    ///
    /// ```
    /// use outgrow_map::{Label, Layout};
    /// use outgrow_solvers::{Priority, Ranking};
    ///
    /// let (lon, people) = ([7.01, 7.10], [23_000.0, 330_000.0]);
    /// let ranking = Ranking::new(2).then_by(|town| Priority::larger_first(people[town]));
    /// let labels = Layout::new().place_ranked(&ranking, |town| Label::disk([lon[town], 50.7], 9.0))?;
    /// assert_eq!(labels.minzooms()?.hidden_by(1).map(|rank| ranking.item(rank)), Some(1));
    /// # Ok::<(), outgrow_map::MapError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`place`](Self::place). An invalid label is named by its item.
    pub fn place_ranked<'a>(
        &self,
        ranking: &Ranking,
        label: impl Fn(usize) -> Label<'a> + Sync,
    ) -> Result<Labels, MapError> {
        let fills = self.ties() == Ties::Fill;
        let is_tied = |item| (ranking.rank(item)).is_some_and(|it| ranking.ties_with_previous(it));
        self.place_in(
            Order::Ranked(ranking),
            #[inline(always)]
            |item| label(item).with_tie(fills && is_tied(item)),
        )
    }

    fn place_in<'a>(
        &self,
        order: Order<'_>,
        label: impl Fn(usize) -> Label<'a> + Sync,
    ) -> Result<Labels, MapError> {
        self.validate()?;
        let count = order.len();
        if count > Labels::MAX_LEN {
            return Err(MapError::TooManyLabels(count));
        }
        let fetch = |seats: &[Seat], block: &mut Vec<Label<'a>>| {
            block.clear();
            block.extend(seats.iter().map(|seat| label(seat.item)));
        };
        let ground = Ground::fit(self, order.items().map(|item| label(item).position));
        let pass = Pass::new(self, ground, order, &fetch);
        if count > CHUNK {
            threads::in_pool(|| pass.run())
        } else {
            pass.run()
        }
    }
}
