//! The ways to hand labels to a layout.

use std::convert::Infallible;

use outgrow_solvers::Ranking;
use outgrow_threads as threads;

use crate::block::Block;
use crate::error::MapError;
use crate::ground::Ground;
use crate::label::Label;
use crate::labels::Labels;
use crate::layout::Layout;
use crate::order::{CHUNK, Order, Seat};
use crate::pass::{Fetch, Pass};
use crate::projection::Projection;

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
        self.place_each(Order::Given(count), label)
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
        self.place_each(Order::Ranked(ranking), label)
    }

    /// Like [`place_ranked`](Self::place_ranked), and quicker, for labels that are all like `model`.
    /// In place of the model's point and text, `name` gives those of an item. A box or a disk
    /// disregards the text.
    ///
    /// ```
    /// use outgrow_map::{Label, Layout};
    /// use outgrow_solvers::Ranking;
    ///
    /// let towns = [([7.10, 50.73], "Bonn"), ([7.01, 50.73], "Alfter")];
    /// let model = Label::text([0.0; 2], "").with_font_size(14.0);
    /// let labels = Layout::new().place_alike(&Ranking::new(2), model, |town| towns[town])?;
    /// assert_eq!(labels.minzooms()?.hidden_by(1), Some(0));
    /// # Ok::<(), outgrow_map::MapError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`place_ranked`](Self::place_ranked).
    #[doc(hidden)]
    pub fn place_alike<'a>(
        &self,
        ranking: &Ranking,
        model: Label<'a>,
        name: impl Fn(usize) -> ([f64; 2], &'a str) + Sync,
    ) -> Result<Labels, MapError> {
        let fetch = |seats: &[Seat], block: &mut Block<'a>| {
            block.set_alike(&model, seats.iter().map(|seat| name(seat.item)));
        };
        self.place_in(Order::Ranked(ranking), &fetch)
    }

    fn place_each<'a>(
        &self,
        order: Order<'_>,
        label: impl Fn(usize) -> Label<'a> + Sync,
    ) -> Result<Labels, MapError> {
        self.place_in(order, &|seats, block| {
            block.set(seats.iter().map(|seat| label(seat.item)));
        })
    }

    fn place_in(&self, order: Order<'_>, fetch: Fetch<'_, '_>) -> Result<Labels, MapError> {
        self.validate()?;
        let count = order.len();
        if count > Labels::MAX_LEN {
            return Err(MapError::TooManyLabels(count));
        }
        let ground = Ground::fit(self, || bounding_box(self.projection(), order, fetch));
        let pass = Pass::new(self, ground, order, fetch);
        if count > CHUNK {
            threads::in_pool(|| pass.run())
        } else {
            pass.run()
        }
    }
}

/// The least and the greatest coordinates of the points that `projection` accepts.
fn bounding_box(projection: Projection, order: Order<'_>, fetch: Fetch<'_, '_>) -> [[f64; 2]; 2] {
    let (mut corners, mut block) = (None, Block::new());
    let Ok(()) = order.visit(0..order.len(), |seats| {
        fetch(seats, &mut block);
        for &point in block
            .points()
            .iter()
            .filter(|&&it| projection.check(it).is_ok())
        {
            let [min, max] = corners.unwrap_or([point; 2]);
            let [x, y] = point;
            corners = Some([
                [min[0].min(x), min[1].min(y)],
                [max[0].max(x), max[1].max(y)],
            ]);
        }
        Ok::<(), Infallible>(())
    });
    corners.unwrap_or_default()
}
