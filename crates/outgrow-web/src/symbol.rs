//! The whole zoom from which a style's filter passes a label.
//!
//! MapLibre evaluates a filter only at whole zooms, but its collision test runs at every frame. A
//! label that passes before its minzoom is held back by the label that hides it, and so appears on
//! time. That is safe only if, throughout the wait, some label that is placed first is on the map
//! and in the way. Any other label passes at the next whole zoom. Labels that are due are disjoint, so
//! the test hides none of them on a flat map with north up, and none that has appeared goes again.

use std::ops::Range;

use outgrow_map::Layout;

/// MapLibre rounds points and boxes to so many steps across a tile.
const STEPS: f64 = 8192.0;

/// MapLibre's boxes are a little smaller than the solved ones, so a label may be let go this many
/// zooms early.
const EARLIEST: f64 = 3.0 / 32.0;

/// A label as MapLibre's collision test sees it during one whole zoom.
///
/// ```
/// use outgrow_web::Symbol;
///
/// let square = [Some([-12.0, -12.0, 12.0, 12.0]), None];
/// let city = Symbol { position: [0.5, 0.5], zooms: 0.0..f64::INFINITY, boxes: square, turn: (0, 0.0) };
/// let minzoom = 3f64.log2();
/// let town = Symbol { position: [0.5 + 1.0 / 64.0, 0.5], zooms: minzoom..f64::INFINITY, boxes: square, turn: (0, minzoom) };
/// assert_eq!(town.first_zoom(Some(&city), 14), 1.0);
/// assert_eq!(town.first_zoom(None, 14), 2.0);
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Symbol {
    /// Its point, in shares of the world: right and down.
    pub position: [f64; 2],
    /// The zooms at which it is due.
    pub zooms: Range<f64>,
    /// The padded boxes of its text and its icon that take part in the test, in pixels from the
    /// point: left, top, right and bottom. They include the [`SLACK`](Self::SLACK). A name along a line has none, since the test sees only
    /// a row of circles in its place.
    pub boxes: [Option<[f64; 4]>; 2],
    /// When it is placed: its layer, counted from the top, and then its sort key.
    pub turn: (u32, f64),
}

impl Symbol {
    /// The pixels that a style takes off each padding, so that rounding never makes MapLibre's boxes
    /// meet where the solved ones only touch.
    pub const SLACK: f64 = 0.125;

    /// The whole zoom just before or after its minzoom from which a filter may pass it, in tiles as
    /// deep as `max_zoom`. It is the one before if the `others`, such as its hider, hold it back
    /// between them. All are described at that zoom, and each of the others must be on the map from
    /// the start of its zooms. Takes O(k²) time for k others.
    pub fn first_zoom<'o>(&self, others: impl IntoIterator<Item = &'o Self>, max_zoom: u8) -> f64 {
        let (minzoom, whole) = (self.zooms.start, self.zooms.start.floor());
        let (own, mut holds) = (self.rounded(whole, max_zoom), Vec::new());
        for other in others {
            if other.turn < self.turn && other.zooms.end > whole {
                holds.extend(own.overlaps(&other.rounded(whole, max_zoom)));
            }
        }
        let mut scale = whole.exp2();
        while let Some(hold) = holds.iter().find(|hold| hold.contains(&scale)) {
            scale = hold.end;
            if scale >= (minzoom - EARLIEST).exp2() {
                return whole;
            }
        }
        minzoom.ceil()
    }

    /// What is sure to be left of it after the slack and MapLibre's rounding. Before version 6, the
    /// steps of the deepest tiles grow with each further zoom.
    fn rounded(&self, zoom: f64, max_zoom: u8) -> Self {
        let steps = STEPS * f64::from(max_zoom).exp2();
        let pixels =
            Layout::DEFAULT_TILE_SIZE / STEPS * (zoom - f64::from(max_zoom)).max(0.0).exp2();
        let inward = |edge: f64| ((edge + Self::SLACK) / pixels).floor() * pixels + pixels;
        let shrunk = |[left, top, right, bottom]: [f64; 4]| {
            [inward(left), inward(top), -inward(-right), -inward(-bottom)]
        };
        Self {
            position: self.position.map(|share| (share * steps).round() / steps),
            boxes: self.boxes.map(|sides| sides.map(shrunk)),
            ..self.clone()
        }
    }

    /// For each pair of their boxes, the scales at which the other is due and these overlap.
    fn overlaps(&self, other: &Self) -> impl Iterator<Item = Range<f64>> {
        // A map may show one copy of the world only, so the way across ±180° does not count.
        let way = [0, 1]
            .map(|axis| (other.position[axis] - self.position[axis]) * Layout::DEFAULT_TILE_SIZE);
        let pairs = (self.boxes.iter().flatten())
            .flat_map(|own| other.boxes.iter().flatten().map(move |its| (own, its)));
        pairs.map(move |(own, its)| {
            let scales = overlapping_scales(own, its, way);
            scales.start.max(other.zooms.start.exp2())..scales.end
        })
    }
}

/// The scales at which box `b`, moved by that multiple of `way`, overlaps box `a`.
fn overlapping_scales(a: &[f64; 4], b: &[f64; 4], way: [f64; 2]) -> Range<f64> {
    let [x, y] = [0, 1].map(|axis| {
        let ends = [a[axis] - b[axis + 2], a[axis + 2] - b[axis]].map(|gap| gap / way[axis]);
        match way[axis].is_sign_positive() {
            true => ends[0]..ends[1],
            false => ends[1]..ends[0],
        }
    });
    x.start.max(y.start)..x.end.min(y.end)
}
