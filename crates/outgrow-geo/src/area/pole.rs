//! The pole of inaccessibility, by branch and bound over boxes, as in Mapbox's polylabel.
//!
//! The box that could hold the deepest point is halved until none can beat the best probe. A box
//! has two bounds. Depth changes no faster than distance, which is polylabel's. And depth is at
//! most the mean distance to any two edges, which is convex and so greatest at a corner. The second
//! is tight between parallel walls, where the first would pave the whole ridge with boxes.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::boundary::{Boundary, Edge};
use crate::flat::path::{Point, between, distance};

/// The share of the depth by which the result may fall short.
const TOLERANCE: f64 = 1e-3;

const MAX_PROBES: usize = 4096;

/// A gain of a smaller share is rounding, and must not draw a label away from the centre.
const ROUNDING: f64 = 1e-6;

struct Cell {
    corners: [Point; 2],
    nearest: [Edge; 2],
    /// No point of the box is deeper.
    bound: f64,
    /// When it was made, which orders cells of equal bounds.
    serial: usize,
}

impl Ord for Cell {
    fn cmp(&self, other: &Self) -> Ordering {
        self.bound
            .total_cmp(&other.bound)
            .then(other.serial.cmp(&self.serial))
    }
}

impl PartialOrd for Cell {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Cell {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Cell {}

struct Search<'a> {
    boundary: &'a Boundary,
    best: Option<Point>,
    depth: f64,
    probes: usize,
}

impl Search<'_> {
    fn probe(&mut self, point: Point, hint: Option<[Edge; 2]>) -> (f64, [Edge; 2]) {
        let probe = self.boundary.probe(point, hint);
        if probe.depth > self.depth * (1.0 + ROUNDING) {
            (self.best, self.depth) = (Some(point), probe.depth);
        }
        self.probes += 1;
        (probe.depth, probe.nearest)
    }

    fn cell(&mut self, corners @ [low, high]: [Point; 2], hint: Option<[Edge; 2]>) -> Cell {
        let centre = between(low, high, 0.5);
        let (depth, nearest @ [a, b]) = self.probe(centre, hint);
        let mean = |corner| a.distance(corner).midpoint(b.distance(corner));
        let means = [low, high, [low[0], high[1]], [high[0], low[1]]].map(mean);
        let by_edges = means.into_iter().fold(0.0, f64::max);
        let bound = by_edges.min(depth + distance(centre, high));
        Cell {
            corners,
            nearest,
            bound,
            serial: self.probes,
        }
    }
}

/// The pole of the polygon with this boundary, bounding box and centroid. `None` if no point is inside.
pub(super) fn find(
    boundary: &Boundary,
    corners @ [low, high]: [Point; 2],
    centroid: Point,
) -> Option<Point> {
    let mut search = Search {
        boundary,
        best: None,
        depth: 0.0,
        probes: 0,
    };

    // The centroid wins ties. The scan lines find the inside of a sliver that every box misses.
    if centroid.iter().all(|value| value.is_finite()) {
        search.probe(centroid, None);
    }
    for share in [0.5, 0.25, 0.75] {
        if let Some(point) = search.boundary.widest_at(between(low, high, share)[1]) {
            search.probe(point, None);
        }
    }

    let mut cells = BinaryHeap::from([search.cell(corners, None)]);
    while let Some(Cell {
        corners: [low, high],
        nearest,
        bound,
        ..
    }) = cells.pop()
    {
        if bound <= search.depth * (1.0 + TOLERANCE) || search.probes + 2 > MAX_PROBES {
            break;
        }
        let axis = usize::from(high[1] - low[1] > high[0] - low[0]);
        for side in 0..2 {
            let mut half = [low, high];
            half[side][axis] = low[axis].midpoint(high[axis]);
            cells.push(search.cell(half, Some(nearest)));
        }
    }
    search.best
}
