//! The edges of a polygon, arranged to tell how far inside it a point is.
//!
//! The n edges are kept in their order, in runs of about √n with a bounding box each. Edges that
//! follow each other lie close together, so a probe opens few runs: about √n steps, n at worst.

use super::polygon::Polygon;
use crate::flat::path::{Point, between, bounds, distance};

#[derive(Clone, Copy)]
pub(super) struct Edge {
    ends: [Point; 2],
    of_hole: bool,
    /// For a hole, 1 if it runs anticlockwise, or else −1.
    turn: i8,
}

impl Edge {
    pub(super) fn distance(&self, point: Point) -> f64 {
        let [a, b] = self.ends;
        let [dx, dy] = [b[0] - a[0], b[1] - a[1]];
        let along = ((point[0] - a[0]) * dx + (point[1] - a[1]) * dy) / (dx * dx + dy * dy);
        // An edge of no length gives NaN.
        let share = if along > 0.0 { along.min(1.0) } else { 0.0 };
        distance(point, between(a, b, share))
    }

    /// Where it meets the horizontal line at `y`. A vertex on the line counts as below it.
    fn crossing(&self, y: f64) -> Option<f64> {
        let [a, b] = self.ends;
        ((a[1] > y) != (b[1] > y)).then(|| between(a, b, (y - a[1]) / (b[1] - a[1]))[0])
    }
}

/// Which rings a point is in, from the edges on one side of it.
#[derive(Default)]
struct Crossings {
    in_outline: bool,
    /// Holes are counted with their direction, so that two which overlap do not cancel.
    holes: i64,
}

impl Crossings {
    fn add(&mut self, edge: &Edge) {
        if edge.of_hole {
            let upward = if edge.ends[1][1] > edge.ends[0][1] {
                1
            } else {
                -1
            };
            self.holes += i64::from(upward * edge.turn);
        } else {
            self.in_outline ^= true;
        }
    }

    fn is_inside(&self) -> bool {
        self.in_outline && self.holes == 0
    }
}

pub(super) struct Boundary {
    edges: Vec<Edge>,
    run: usize,
    boxes: Vec<[Point; 2]>,
}

pub(super) struct Probe {
    /// The distance to the boundary, negative outside the polygon.
    pub(super) depth: f64,
    pub(super) nearest: [Edge; 2],
}

impl Boundary {
    /// `None` if the polygon has no edge.
    pub(super) fn new(polygon: &Polygon) -> Option<Self> {
        let edge = |ends, of_hole, turn| Edge {
            ends,
            of_hole,
            turn,
        };
        let mut edges = Vec::from_iter(polygon.shore().map(|ends| edge(ends, false, 0)));
        for hole in &polygon.holes {
            let swept = |ends: &[Point]| {
                (ends[0][0] - ends[1][0]) * (ends[0][1] + ends[1][1] - 2.0 * hole[0][1])
            };
            let is_anticlockwise = hole.windows(2).map(swept).sum::<f64>() > 0.0;
            let turn = if is_anticlockwise { 1 } else { -1 };
            edges.extend(
                hole.windows(2)
                    .map(|ends| edge([ends[0], ends[1]], true, turn)),
            );
        }
        let run = edges.len().isqrt().max(8);
        let ends = |run: &[Edge]| run.iter().flat_map(|edge| edge.ends).collect::<Vec<_>>();
        let boxes = edges.chunks(run).map(|run| bounds(&ends(run))).collect();
        (!edges.is_empty()).then_some(Self { edges, run, boxes })
    }

    /// `hint` is a pair of edges that are likely to be near, which spares opening runs.
    pub(super) fn probe(&self, point: Point, hint: Option<[Edge; 2]>) -> Probe {
        let far = |[a, b]: [Edge; 2]| a.distance(point).max(b.distance(point));
        let limit = hint.map_or(f64::INFINITY, far);
        let mut nearest = hint
            .unwrap_or([self.edges[0]; 2])
            .map(|edge| (f64::INFINITY, edge));
        let mut crossings = Crossings::default();
        for (run, [low, high]) in self.edges.chunks(self.run).zip(&self.boxes) {
            if low[1] <= point[1] && point[1] < high[1] && point[0] <= high[0] {
                let is_right = |edge: &&Edge| edge.crossing(point[1]).is_some_and(|x| x > point[0]);
                run.iter()
                    .filter(is_right)
                    .for_each(|edge| crossings.add(edge));
            }
            let closest = [0, 1].map(|axis| point[axis].clamp(low[axis], high[axis]));
            if distance(point, closest) > limit.min(nearest[1].0) {
                continue;
            }
            for edge in run {
                match edge.distance(point) {
                    away if away < nearest[0].0 => nearest = [(away, *edge), nearest[0]],
                    away if away < nearest[1].0 => nearest[1] = (away, *edge),
                    _ => {}
                }
            }
        }
        let away = nearest[0].0.min(limit);
        Probe {
            depth: if crossings.is_inside() { away } else { -away },
            nearest: nearest.map(|(_, edge)| edge),
        }
    }

    /// The stretches of the horizontal line at `y` that are inside, from left to right.
    pub(super) fn stretches_at(&self, y: f64) -> Vec<[f64; 2]> {
        let runs = self.edges.chunks(self.run).zip(&self.boxes);
        let meeting = runs
            .filter(|(_, [low, high])| low[1] <= y && y < high[1])
            .flat_map(|(run, _)| run)
            .filter_map(|edge| Some((edge.crossing(y)?, edge)));
        let mut meeting: Vec<_> = meeting.collect();
        meeting.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut crossings = Crossings::default();
        let inside = meeting.windows(2).filter_map(|pair| {
            let [(left, edge), (right, _)] = [pair[0], pair[1]];
            crossings.add(edge);
            (crossings.is_inside() && left < right).then_some([left, right])
        });
        inside.collect()
    }

    /// The middle of the first of the longest of those stretches.
    pub(super) fn widest_at(&self, y: f64) -> Option<Point> {
        let wider = |a: &[f64; 2], b: &[f64; 2]| (b[1] - b[0]).total_cmp(&(a[1] - a[0]));
        let [left, right] = self.stretches_at(y).into_iter().min_by(wider)?;
        Some([left.midpoint(right), y])
    }
}
