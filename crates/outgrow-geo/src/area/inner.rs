//! Several places for the name of a polygon.
//!
//! Horizontal lines through the polygon give a few hundred candidates, of which those with room
//! around them count. After the first, each choice is the candidate farthest from all before it.
//! That takes one probe of the boundary for each candidate, about √n steps for n edges.

use super::Region;
use crate::flat::path::{Point, between, distance};

const MAX_POINTS: usize = 12;

/// The horizontal lines, and the most candidates on each.
const ROWS: usize = 25;
const COLUMNS: usize = 13;

/// The share of the pole's depth that a point needs.
const LEAST_DEPTH: f64 = 0.3;

/// The share that it needs to go before the pole.
const COMPARABLE_DEPTH: f64 = 0.6;

/// The pole is far from the centroid beyond this multiple of its depth.
const FAR: f64 = 1.5;

/// A name is wide, so a step up or down clears an obstacle sooner than one to the side.
const SIDEWAYS: f64 = 0.4;

/// Points that are closer than this share of the pole's depth are as good as one.
const LEAST_STEP: f64 = 0.25;

#[derive(Clone, Copy)]
struct Candidate {
    point: Point,
    /// The distances to the boundary and to the centroid, both in depths of the pole.
    depth: f64,
    offset: f64,
}

/// The result is never empty, and its best point is first.
pub(super) fn spread(region: &Region) -> Vec<Point> {
    let unit = region.boundary.probe(region.pole, None).depth;
    let has_centroid = region.centroid.iter().all(|value| value.is_finite());
    let centre = if has_centroid {
        region.centroid
    } else {
        region.pole
    };
    let candidate = |point| Candidate {
        point,
        depth: region.boundary.probe(point, None).depth / unit,
        offset: distance(point, centre) / unit,
    };
    let pole = candidate(region.pole);
    let mut candidates = vec![pole];
    candidates.extend(
        samples(region)
            .map(candidate)
            .filter(|own| own.depth >= LEAST_DEPTH),
    );

    let first = central(pole, &candidates).unwrap_or(pole);
    let mut chosen = farthest_first(first, &candidates, unit);
    let widest = (chosen.iter()).fold(1.0, |widest, own| own.offset.max(widest));
    let merit = |own: &Candidate| own.depth - own.offset / widest;
    chosen[1..].sort_by(|a, b| merit(b).total_cmp(&merit(a)));
    chosen.iter().map(|own| own.point).collect()
}

/// Points inside, evenly spaced on the widest stretches of each line and always at their middles.
fn samples(region: &Region) -> impl Iterator<Item = Point> {
    let [low, high] = region.corners;
    let share = |index: usize, count: usize| (index as f64 + 0.5) / count as f64;
    (0..ROWS).flat_map(move |row| {
        let y = between(low, high, share(row, ROWS))[1];
        let mut stretches = region.boundary.stretches_at(y);
        stretches.sort_by(|a, b| (b[1] - b[0]).total_cmp(&(a[1] - a[0])));
        let points = stretches.into_iter().flat_map(move |[left, right]| {
            let count = (COLUMNS as f64 * (right - left) / (high[0] - low[0])) as usize | 1;
            (0..count).map(move |index| between([left, y], [right, y], share(index, count)))
        });
        points.take(COLUMNS)
    })
}

/// The point that goes before a pole which is far from the centroid.
fn central(pole: Candidate, candidates: &[Candidate]) -> Option<Candidate> {
    let is_better = |own: &Candidate| {
        pole.offset > FAR && own.depth >= COMPARABLE_DEPTH && own.offset <= pole.offset / 2.0
    };
    let merit = |own: &Candidate| own.depth - own.offset / pole.offset;
    let better = candidates.iter().copied().filter(is_better);
    better.max_by(|a, b| merit(a).total_cmp(&merit(b)))
}

fn farthest_first(first: Candidate, candidates: &[Candidate], unit: f64) -> Vec<Candidate> {
    let mut chosen = vec![first];
    let mut gaps = vec![f64::INFINITY; candidates.len()];
    while chosen.len() < MAX_POINTS {
        let [x, y] = chosen[chosen.len() - 1].point;
        for (gap, Candidate { point, .. }) in gaps.iter_mut().zip(candidates) {
            *gap = gap.min(distance([0.0; 2], [SIDEWAYS * (point[0] - x), point[1] - y]) / unit);
        }
        // Of two that are about as far, the one with more room is better.
        let merit = |&index: &usize| gaps[index] * candidates[index].depth.sqrt();
        let distinct = (0..candidates.len()).filter(|&index| gaps[index] >= LEAST_STEP);
        match distinct.max_by(|a, b| merit(a).total_cmp(&merit(b))) {
            Some(index) => chosen.push(candidates[index]),
            None => break,
        }
    }
    chosen
}
