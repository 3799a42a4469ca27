//! The labels that a viewport shows, from a priority search kd-tree.
//!
//! Each node keeps the few labels of lowest minzoom in its subtree and halves the rest by position.
//! So the labels shown at any zoom form the top of the tree, and a query never goes below it: labels
//! that are still hidden cost nothing, however many there are. A node bounds points and pixel
//! extents apart, which gives its box at every zoom.
//!
//! Building takes O(n log n). A query visits the nodes that hold its k answers and those whose box
//! straddles the viewport's edge: O(log n + k) of them for evenly spread labels, and O(√m + k) at
//! worst for labels of similar size, where m are shown on the whole map at that zoom.

use std::ops::RangeInclusive;

use crate::clusters::{Cluster, Forest};
use crate::error::MapError;
use crate::footprint::{Footprint, Frame};
use crate::ground::Ground;
use crate::labels::{Labels, Shapes, with_shapes};
use crate::minzooms::Minzooms;
use crate::viewport::Viewport;

/// Labels in one node: enough for a scan to outweigh the cost of reaching the node.
const NODE_SIZE: usize = 16;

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
    /// In preorder: node `i` owns entries `i * NODE_SIZE..`, by minzoom. Only the last is not full.
    entries: Vec<Entry>,
    nodes: Vec<Node>,
    forest: Forest,
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    minzoom: f64,
    until: f64,
    frame: Frame,
    label: usize,
}

impl Entry {
    /// `rest` gives a label's frame and the end of its range.
    fn all(keys: &[Key], rest: impl Fn(usize) -> (Frame, f64)) -> Vec<Self> {
        let entry = |&Key { minzoom, label, .. }: &Key| {
            let (frame, until) = rest(label);
            Self {
                minzoom,
                until,
                frame,
                label,
            }
        };
        keys.iter().map(entry).collect()
    }
}

/// What decides an entry's place. It is moved at every level, and so is kept small.
#[derive(Clone, Copy)]
struct Key {
    minzoom: f64,
    point: [f64; 2],
    label: usize,
}

/// Bounds on a subtree.
#[derive(Clone, Copy, Debug)]
struct Node {
    minzoom: f64,
    until: f64,
    low: [f64; 2],
    high: [f64; 2],
    min: [f64; 2],
    max: [f64; 2],
}

impl LabelIndex {
    /// Indexes the labels that are ever shown, in O(n log n) time and about 70 bytes each.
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
        let frame = |label| labels.frame(label, minzooms.anchor(label));
        let mut keys = Vec::with_capacity(labels.len());
        let shown = (0..labels.len()).filter(|&label| minzooms.minzoom(label).is_finite());
        keys.extend(shown.map(|label| Key {
            minzoom: minzooms.minzoom(label),
            point: frame(label).point,
            label,
        }));
        arrange(&mut keys);
        // The labels are now scattered. In a loop this short, the waits for memory overlap.
        let entries = with_shapes!(
            labels,
            |shapes| Entry::all(&keys, |label| (shapes[label].frame(), f64::INFINITY)),
            |_, ranges| Entry::all(&keys, |label| (frame(label), ranges[label][1]))
        );
        drop(keys);
        let own = |entries: &[Entry]| entries.iter().map(Node::of).reduce(Node::union);
        let mut nodes: Vec<Node> = entries.chunks(NODE_SIZE).filter_map(own).collect();
        enclose(&mut nodes);
        Self {
            ground: labels.ground,
            entries,
            nodes,
            forest: Forest::new(minzooms),
        }
    }

    /// The labels that are shown at the viewport's zoom and whose padded box meets the viewport, in
    /// the order in which they were given. A disk counts by the square around it, and an icon with
    /// its text by the box around both. A label is listed once, in however many copies of the world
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
        let mut found = Vec::new();
        self.search(0, self.nodes.len(), window, &mut found);
        found.sort_unstable();
        found
    }

    fn search(&self, root: usize, node_count: usize, window: &Window, found: &mut Vec<usize>) {
        if node_count == 0 || !window.shows(&self.nodes[root]) {
            return;
        }
        for entry in self.entries[root * NODE_SIZE..].iter().take(NODE_SIZE) {
            if entry.minzoom > window.last_zoom {
                return;
            }
            if window.shows(&Node::of(entry)) {
                found.push(entry.label);
            }
        }
        let left = left_count(node_count);
        self.search(root + 1, left, window, found);
        self.search(root + 1 + left, node_count - 1 - left, window, found);
    }
}

/// The nodes in the left subtree of a tree of `node_count`. Rounding down leaves the node that is
/// not full on the right.
fn left_count(node_count: usize) -> usize {
    (node_count - 1) / 2
}

/// Puts the keys of a subtree in preorder.
fn arrange(keys: &mut [Key]) {
    let (own, rest) = keys.split_at_mut(NODE_SIZE.min(keys.len()));
    own.sort_unstable_by(|a, b| a.minzoom.total_cmp(&b.minzoom));
    if rest.is_empty() {
        return;
    }
    let (mut low, mut high) = (rest[0].point, rest[0].point);
    for key in &mut *rest {
        if key.minzoom < own[NODE_SIZE - 1].minzoom {
            let mut place = NODE_SIZE - 1;
            let earlier = std::mem::replace(key, own[place]);
            while place > 0 && earlier.minzoom < own[place - 1].minzoom {
                own[place] = own[place - 1];
                place -= 1;
            }
            own[place] = earlier;
        }
        (low, high) = (least(low, key.point), most(high, key.point));
    }
    let axis = usize::from(high[1] - low[1] > high[0] - low[0]);
    let middle = left_count(1 + rest.len().div_ceil(NODE_SIZE)) * NODE_SIZE;
    rest.select_nth_unstable_by(middle, |a, b| a.point[axis].total_cmp(&b.point[axis]));
    let (left, right) = rest.split_at_mut(middle);
    arrange(left);
    arrange(right);
}

/// Widens each node of a subtree from its own entries to all below it, and returns the root.
fn enclose(nodes: &mut [Node]) -> Option<Node> {
    let count = nodes.len();
    let (root, rest) = nodes.split_first_mut()?;
    let (left, right) = rest.split_at_mut(left_count(count));
    let below = [enclose(left), enclose(right)].into_iter().flatten();
    *root = below.fold(*root, Node::union);
    Some(*root)
}

/// Unlike `f64::min`, this is one instruction.
fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

fn least(a: [f64; 2], b: [f64; 2]) -> [f64; 2] {
    [lesser(a[0], b[0]), lesser(a[1], b[1])]
}

fn most(a: [f64; 2], b: [f64; 2]) -> [f64; 2] {
    [greater(a[0], b[0]), greater(a[1], b[1])]
}

impl Node {
    fn of(entry: &Entry) -> Self {
        let Frame { point, min, max } = entry.frame;
        Self {
            minzoom: entry.minzoom,
            until: entry.until,
            low: point,
            high: point,
            min,
            max,
        }
    }

    fn union(self, other: Self) -> Self {
        Self {
            minzoom: lesser(self.minzoom, other.minzoom),
            until: greater(self.until, other.until),
            low: least(self.low, other.low),
            high: most(self.high, other.high),
            min: least(self.min, other.min),
            max: most(self.max, other.max),
        }
    }
}

/// A viewport on the ground.
struct Window {
    zoom: f64,
    last_zoom: f64,
    center: [f64; 2],
    /// It reaches so many pixels from its centre, and so much ground beyond them.
    half_size: [f64; 2],
    half_ground: [f64; 2],
    ground_per_pixel: f64,
    period: Option<f64>,
}

impl Window {
    fn new(viewport: &Viewport, ground: &Ground) -> Self {
        let ground_per_pixel = ground.zoom_scale().horizon() * libm::exp2(-viewport.zoom);
        Self {
            zoom: viewport.zoom,
            last_zoom: viewport.zoom,
            center: ground.project(viewport.center),
            half_size: viewport.size.map(|pixels| pixels / 2.0),
            half_ground: [0.0; 2],
            ground_per_pixel,
            period: ground.period(),
        }
    }

    /// Every step is monotone in the bounds, rounding included, so a node passes if a label in it does.
    #[inline]
    fn shows(&self, node: &Node) -> bool {
        // Where the window's centre must be for the window to meet the node.
        let reach = |axis: usize| {
            let from =
                node.low[axis] + (node.min[axis] - self.half_size[axis]) * self.ground_per_pixel;
            let to =
                node.high[axis] + (node.max[axis] + self.half_size[axis]) * self.ground_per_pixel;
            let (center, half) = (self.center[axis], self.half_ground[axis]);
            (from - center - half, to - center + half)
        };
        let ((left, right), (bottom, top)) = (reach(0), reach(1));
        (node.minzoom <= self.last_zoom && self.zoom < node.until)
            && (bottom <= 0.0 && 0.0 <= top)
            && ((left <= 0.0 && 0.0 <= right)
                || self
                    .period
                    .is_some_and(|period| (left / period).ceil() * period <= right))
    }
}
