//! The labels that a viewport shows, and those that each of them stands for.

mod bounds;
mod splitting;
mod tree;
mod window;

use std::ops::RangeInclusive;

use self::tree::Tree;
use self::window::Window;
use crate::clusters::{Cluster, Forest};
use crate::error::MapError;
use crate::ground::Ground;
use crate::labels::Labels;
use crate::minzooms::Minzooms;
use crate::viewport::Viewport;

/// Finds the labels shown in a [`Viewport`], at a cost that follows the size of the answer.
///
/// ```
/// use outgrow_map::{Label, LabelIndex, Layout, Viewport};
///
/// let places = [Label::text([178.44, -18.14], "Suva"), Label::text([-175.2, -21.14], "Nuku‘alofa")];
/// let labels = Layout::new().place(&places)?;
/// let index = LabelIndex::new(&labels, &labels.minzooms()?);
/// assert_eq!(index.visible(&Viewport::new([180.0, -20.0], 4.5, [800.0, 600.0])?), [0, 1]);
/// assert_eq!(index.visible(&Viewport::new([180.0, -20.0], 0.5, [800.0, 600.0])?), [0]);
/// # Ok::<(), outgrow_map::MapError>(())
/// ```
#[derive(Clone, Debug)]
pub struct LabelIndex {
    ground: Ground,
    tree: Tree,
    forest: Forest,
}

impl LabelIndex {
    /// Indexes the labels that are ever shown, in O(n log n) time and at most about 100 bytes each.
    ///
    /// # Panics
    ///
    /// If `minzooms` is not as long as `labels`.
    pub fn new(labels: &Labels, minzooms: &Minzooms) -> Self {
        assert_eq!(
            labels.len(),
            minzooms.len(),
            "the minzooms belong to other labels"
        );
        let (zooms, hiders): (Vec<_>, Vec<_>) =
            (0..labels.len()).map(|label| minzooms.debut(label)).unzip();
        Self {
            ground: labels.ground,
            tree: Tree::new(&zooms, |label| {
                (labels.hull(minzooms, label), labels.zoom_range(label).end)
            }),
            forest: Forest::new(&zooms, &hiders),
        }
    }

    /// The labels that are shown at the viewport's zoom and whose padded box meets the viewport, in
    /// the order in which they were given. A label counts from its first piece on, by its
    /// [`reach`](Labels::reach). A label is listed once, in however many copies of the world
    /// it appears.
    pub fn visible(&self, viewport: &Viewport) -> Vec<usize> {
        self.find(&Window::new(viewport, &self.ground))
    }

    /// Like [`visible`](Self::visible), for the labels that are shown at any of `zooms` and whose box
    /// at the first of them meets `[west, south, east, north]`, in the coordinates of the labels. On
    /// the globe, an east below the west lies beyond ±180°.
    ///
    /// # Errors
    ///
    /// [`MapError::Viewport`] if a number is not finite or there are no zooms.
    pub fn within(
        &self,
        bounds: [f64; 4],
        zooms: RangeInclusive<f64>,
    ) -> Result<Vec<usize>, MapError> {
        let [west, south, east, north] = bounds;
        let numbers = [east - west, north - south, zooms.end() - zooms.start()];
        if zooms.is_empty() || !numbers.iter().all(|number| number.is_finite()) {
            return Err(MapError::Viewport);
        }
        let [from, to] = [[west, south], [east, north]].map(|corner| self.ground.project(corner));
        let width = match self.ground.period() {
            Some(period) if east < west => (east - west).rem_euclid(period),
            Some(_) => east - west,
            None => to[0] - from[0],
        };
        let half = [width / 2.0, (to[1] - from[1]) / 2.0];
        let corner = Viewport::new([west, south], *zooms.start(), [0.0; 2])?;
        Ok(self.find(&Window {
            last_zoom: *zooms.end(),
            center: [from[0] + half[0], from[1] + half[1]],
            half_ground: half.map(f64::abs),
            ..Window::new(&corner, &self.ground)
        }))
    }

    /// The hidden labels that `label`, which is shown at `zoom`, stands for there. Takes O(log n) time.
    ///
    /// # Panics
    ///
    /// If `label` is out of range.
    #[inline]
    pub fn cluster(&self, label: usize, zoom: f64) -> Cluster<'_> {
        self.forest.cluster(label, zoom)
    }

    fn find(&self, window: &Window) -> Vec<usize> {
        let mut found = self.tree.find(window);
        found.sort_unstable();
        found
    }
}
