//! Lays longitudes and latitudes flat as a web map does, with both axes in degrees of longitude.
//!
//! The map repeats every 360°. A path that crosses ±180° runs on into the next copy, so that flat
//! geometry holds for it.

use super::path::{Point, bounds, closed};
use crate::Position;

/// The latitude at which the map ends, rounded inward.
pub(crate) const EDGE: f64 = 85.051_128;

/// How far from the border, in degrees, data sets put what is meant to be on it.
pub(crate) const SLACK: f64 = 1e-3;

/// An edge that spans this much longitude is taken to go the other way round. Half a turn would also
/// reverse a box around Eurasia, while the edges that do cross ±180° are short.
const LONGEST_EDGE: f64 = 270.0;

fn northing(latitude: f64) -> f64 {
    libm::asinh(libm::tan(latitude.clamp(-EDGE, EDGE).to_radians())).to_degrees()
}

pub(crate) fn back([x, y]: Point) -> [f64; 2] {
    let turns = if x.abs() > 180.0 {
        (x / 360.0).round()
    } else {
        0.0
    };
    let latitude = if y.abs() >= northing(EDGE) {
        EDGE.copysign(y)
    } else {
        libm::atan(libm::sinh(y.to_radians())).to_degrees()
    };
    [x - 360.0 * turns, latitude]
}

/// Whether a ring has already been cut to fit the map: it follows the left or right border, and
/// has an edge from one to the other.
fn follows_border(ring: &[Point]) -> bool {
    let on_border = |point: &Point| (point[0].abs() - 180.0).abs() < SLACK;
    let edges = || ring.windows(2).filter(|edge| edge.iter().all(on_border));
    let is_across = |edge: &[Point]| edge[0][0] * edge[1][0] < 0.0;
    edges().any(is_across) && edges().any(|edge| !is_across(edge) && edge[0][1] != edge[1][1])
}

fn degrees(path: &[Position]) -> Vec<Point> {
    path.iter().map(|position| position.xy).collect()
}

fn unwound(mut path: Vec<Point>, may_cross: bool) -> Vec<Point> {
    let (mut shift, mut before) = (0.0, path.first().map_or(0.0, |point| point[0]));
    for point in &mut path {
        let step = point[0] - before;
        if may_cross && step.abs() >= LONGEST_EDGE {
            shift -= 360.0 * (step / 360.0).round();
        }
        before = point[0];
        point[0] += shift;
    }
    path
}

fn projected(mut path: Vec<Point>) -> Vec<Point> {
    for point in &mut path {
        point[1] = northing(point[1]);
    }
    path
}

/// Longitudes and latitudes, of which the former run on past ±180°.
pub(crate) fn unwound_line(line: &[Position]) -> Vec<Point> {
    let line = degrees(line);
    // A parallel may be given by its two ends alone.
    let is_parallel = matches!(line[..], [a, b] if (a[0] - b[0]).abs() == 360.0);
    unwound(line, !is_parallel)
}

/// The same for a ring that is not empty. It ends where it starts, or a turn away if it circles a pole.
pub(crate) fn unwound_ring(ring: &[Position]) -> Vec<Point> {
    let ring = closed(degrees(ring));
    let may_cross = !follows_border(&ring);
    unwound(ring, may_cross)
}

pub(crate) fn line(line: &[Position]) -> Vec<Point> {
    projected(unwound_line(line))
}

fn ring(ring: &[Position]) -> Vec<Point> {
    let mut ring = projected(unwound_ring(ring));
    let (start, end) = (ring[0], ring[ring.len() - 1]);
    if start != end {
        let side: f64 = ring.iter().map(|point| point[1]).sum();
        let pole = northing(EDGE).copysign(side);
        ring.extend([[end[0], pole], [start[0], pole], start]);
    }
    ring
}

/// The outline, then each hole in the copies of the map where it may meet the outline.
pub(crate) fn polygon<'a>(rings: impl Iterator<Item = &'a Vec<Position>>) -> Vec<Vec<Point>> {
    let mut rings = rings.map(|positions| ring(positions));
    let mut flat = Vec::from_iter(rings.next());
    let [low, high] = flat
        .first()
        .map_or([[0.0; 2]; 2], |outline| bounds(outline));
    for hole in rings {
        let [from, to] = bounds(&hole);
        for shift in [-360.0, 0.0, 360.0] {
            if from[0] + shift < high[0] && to[0] + shift > low[0] {
                flat.push(hole.iter().map(|&[x, y]| [x + shift, y]).collect());
            }
        }
    }
    flat
}
