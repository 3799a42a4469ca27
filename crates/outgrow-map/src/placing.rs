//! The ways to hand labels to a layout.

use std::ops::Range;

use outgrow_solvers::Ranking;
use outgrow_threads as threads;

use crate::error::{LabelError, MapError};
use crate::fan::Fans;
use crate::ground::Ground;
use crate::label::Label;
use crate::labels::Labels;
use crate::layout::Layout;
use crate::measured::{PAGE, Page};
use crate::measuring::{Measurer, Tally};
use crate::projection::Projection;

/// So many labels are gathered and projected at a time, which lets the processor work on several.
const BLOCK: usize = 64;

/// The label of each rank, behind a trait object so that placing is compiled once.
trait Source<'a>: Sync {
    fn label(&self, rank: usize) -> Label<'a>;

    fn add_labels(&self, ranks: Range<usize>, labels: &mut Vec<Label<'a>>);
}

/// The two functions of [`Layout::place_gathered`].
struct Gathering<G, L>(G, L);

impl<'a, T, G, L> Source<'a> for Gathering<G, L>
where
    G: Fn(usize) -> T + Sync,
    L: Fn(usize, T) -> Label<'a> + Sync,
{
    fn label(&self, rank: usize) -> Label<'a> {
        self.1(rank, self.0(rank))
    }

    fn add_labels(&self, ranks: Range<usize>, labels: &mut Vec<Label<'a>>) {
        let gathered = Vec::from_iter(ranks.clone().map(&self.0));
        labels.extend(ranks.zip(gathered).map(|(rank, own)| self.1(rank, own)));
    }
}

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
        self.place_gathered(count, |_| (), |index, ()| label(index))
    }

    /// Like [`place_with`](Self::place_with), for labels whose data lie scattered in memory. `gather`
    /// fetches that for several in a row, so that the waits overlap, and `label` then builds each.
    ///
    /// # Errors
    ///
    /// As for [`place`](Self::place).
    pub fn place_gathered<'a, T>(
        &self,
        count: usize,
        gather: impl Fn(usize) -> T + Sync,
        label: impl Fn(usize, T) -> Label<'a> + Sync,
    ) -> Result<Labels, MapError> {
        self.place_in(count, &Gathering(gather, label), &|rank| rank)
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
        let item = |rank| ranking.item(rank);
        let ranked = |rank, item| label(item).with_tie(ranking.ties_with_previous(rank));
        self.place_in(ranking.len(), &Gathering(item, ranked), &item)
    }

    /// `item` gives the index by which an error names a rank.
    fn place_in(
        &self,
        count: usize,
        source: &dyn Source<'_>,
        item: &(dyn Fn(usize) -> usize + Sync),
    ) -> Result<Labels, MapError> {
        self.validate()?;
        if count > Labels::MAX_LEN {
            return Err(MapError::TooManyLabels(count));
        }
        let label = &|rank| source.label(rank);
        let ground = Ground::fit(self, || bounding_box(self.projection(), count, source));
        let fans = match self.fans() {
            true => Fans::find(self, &ground, count, label),
            false => Fans::default(),
        };
        let has_disks = count > 0 && label(0).design.is_disk;
        let page = |start: usize| -> Result<(Page, Tally), (usize, LabelError)> {
            let end = count.min(start + PAGE);
            let mut measurer = Measurer::new(self, &ground, has_disks, end - start);
            let (mut block, mut points, mut flaws) = (Vec::new(), Vec::new(), Vec::new());
            for first in (start..end).step_by(BLOCK) {
                source.add_labels(first..end.min(first + BLOCK), &mut block);
                points.extend(block.iter().map(|own| own.position));
                ground.project_all(&mut points);
                for ((rank, own), point) in (first..).zip(&mut block).zip(points.drain(..)) {
                    let leader = fans.spread(rank, own, label);
                    if let Err(cause) = measurer.add(own, point, leader) {
                        flaws.push((item(rank), cause));
                    }
                }
                block.clear();
            }
            let first = flaws.into_iter().min_by_key(|&(item, _)| item);
            first.map_or(Ok(measurer.finish()), Err)
        };
        let measure = || threads::map((0..count).step_by(PAGE), page);
        let results = if count > PAGE {
            threads::in_pool(measure)
        } else {
            measure()
        };
        let flaws = results.iter().filter_map(|result| result.as_ref().err());
        if let Some(&(index, cause)) = flaws.min_by_key(|&&(item, _)| item) {
            return Err(MapError::Label { index, cause });
        }
        let (mut pages, mut tally) = (Vec::new(), Tally::new(self));
        for (page, own) in results.into_iter().flatten() {
            tally.add(&own);
            pages.push(page);
        }
        Ok(Labels::new(self.clone(), ground, pages, tally))
    }
}

/// The least and the greatest coordinates of the points that `projection` accepts.
fn bounding_box(projection: Projection, count: usize, source: &dyn Source<'_>) -> [[f64; 2]; 2] {
    let points = (0..count).map(|rank| source.label(rank).position);
    let corners = (points.filter(|&point| projection.check(point).is_ok())).map(|point| [point; 2]);
    let union = |[min, max]: [[f64; 2]; 2], [[x, y], _]: [[f64; 2]; 2]| {
        [
            [min[0].min(x), min[1].min(y)],
            [max[0].max(x), max[1].max(y)],
        ]
    };
    corners.reduce(union).unwrap_or_default()
}
