//! How long a straight text may be at a point of a course.
//!
//! A text keeps its size while the map grows, so it covers ever less of the line. It stays on the
//! line at all zooms if the line stays within a double cone with its apex at the text's centre and
//! its axis along the text. Each half of the cone is convex, so only vertices need to be tested.
//! The cost is linear in the vertices up to where the line leaves the cone.

use super::course::Course;
use crate::flat::path::{Point, between, dot, step, unit};

/// A text is turned against the edge under it only if it may then be this many times as long.
const WORTH_A_TURN: f64 = 1.5;

/// A point of a course, and the stretch of the course that a text there may use.
pub(super) struct Apex<'a> {
    course: &'a Course<'a>,
    pub(super) edge: usize,
    /// The distance from the start of the course, and the share of the edge that this is.
    pub(super) distance: f64,
    share: f64,
    /// How far the stretch goes on along the course, forward and backward.
    limits: [f64; 2],
}

/// The longest straight stretch around an apex.
#[derive(Clone, Copy)]
pub(super) struct Span {
    /// A unit vector.
    pub(super) axis: Point,
    pub(super) half_length: f64,
}

/// A vertex as seen from the apex. Those behind it are mirrored in it, so that both halves of the
/// cone are one.
#[derive(Clone, Copy)]
struct Sight {
    offset: Point,
    /// The distance from the apex along the course.
    walked: f64,
}

/// The coordinates along an axis and to its left.
fn in_frame(offset: Point, axis: Point) -> Point {
    [dot(offset, axis), dot(offset, [-axis[1], axis[0]])]
}

impl<'a> Apex<'a> {
    /// `stretch` holds the distances of its two ends from the start of the course.
    pub(super) fn new(course: &'a Course<'a>, distance: f64, stretch: [f64; 2]) -> Self {
        let edge = course.edge_at(distance);
        let [from, to] = [course.distances[edge], course.distances[edge + 1]];
        Self {
            course,
            edge,
            distance,
            share: if from < to {
                (distance - from) / (to - from)
            } else {
                0.5
            },
            limits: [stretch[1] - distance, distance - stretch[0]],
        }
    }

    pub(super) fn point(&self) -> Point {
        let points = self.course.points;
        between(points[self.edge], points[self.edge + 1], self.share)
    }

    /// The span for a cone of this slope, and how far along the course the search has looked.
    pub(super) fn span(&self, slope: f64) -> (Span, f64) {
        let points = self.course.points;
        let tangent = unit(step(points[self.edge], points[self.edge + 1]));
        let (plain, mut walked) = self.along(tangent, slope);
        let (axis, far) = self.balanced_axis(tangent, slope);
        walked = walked.max(far);
        if axis == tangent {
            return (plain, walked);
        }
        let (turned, far) = self.along(axis, slope);
        let is_worth_it = turned.half_length > WORTH_A_TURN * plain.half_length;
        (if is_worth_it { turned } else { plain }, walked.max(far))
    }

    /// The vertices ahead (side 0) or behind (side 1), up to the first beyond the limit.
    fn sights(&self, side: usize) -> impl Iterator<Item = Sight> {
        let Course {
            points, distances, ..
        } = *self.course;
        let (near, sign, share, count) = match side {
            0 => (
                self.edge + 1,
                1.0,
                1.0 - self.share,
                points.len() - self.edge - 1,
            ),
            _ => (self.edge, -1.0, self.share, self.edge + 1),
        };
        // Measured from the edge's end, so that rounding can't put that end outside the cone.
        let lead = step(points[self.edge], points[self.edge + 1]).map(|value| share * value);
        let mut is_beyond = false;
        (0..count).map_while(move |index| {
            let vertex = if side == 0 {
                near + index
            } else {
                near - index
            };
            let rest = step(points[near], points[vertex]);
            let sight = Sight {
                offset: [0, 1].map(|axis| lead[axis] + sign * rest[axis]),
                walked: (distances[vertex] - self.distance).abs(),
            };
            let was_beyond = std::mem::replace(&mut is_beyond, sight.walked >= self.limits[side]);
            (!was_beyond).then_some(sight)
        })
    }

    /// The vertices of both sides, the nearest first, until one side ends.
    fn nearest_first(&self) -> impl Iterator<Item = (usize, Sight)> {
        let mut sides = [0, 1].map(|side| self.sights(side));
        let mut walked = [0.0; 2];
        std::iter::from_fn(move || {
            let side = usize::from(walked[1] < walked[0]);
            let sight = sides[side].next()?;
            walked[side] = sight.walked;
            Some((side, sight))
        })
    }

    /// The span with this axis. The side that has got less far is always the one to go on.
    fn along(&self, axis: Point, slope: f64) -> (Span, f64) {
        let mut sides = [0, 1].map(|side| self.sights(side));
        let (mut before, mut reach, mut walked) = ([[0.0; 2]; 2], [0.0_f64; 2], 0.0_f64);
        let mut is_open = [true; 2];
        loop {
            let side = usize::from(reach[1] < reach[0]);
            let Some(sight) = sides[side].next().filter(|_| is_open[side]) else {
                let half_length = reach[side].min(self.limits[0]).min(self.limits[1]);
                return (Span { axis, half_length }, walked);
            };
            let (from, to) = (before[side], in_frame(sight.offset, axis));
            // The share of the edge up to the first of the cone's two walls that it crosses.
            let inside = [1.0, -1.0].into_iter().fold(1.0_f64, |inside, wall: f64| {
                let [a, b] = [from, to].map(|[x, y]| slope * x - wall * y);
                if b < 0.0 {
                    inside.min(a / (a - b))
                } else {
                    inside
                }
            });
            reach[side] = reach[side].max(between(from, to, inside)[0]);
            (before[side], is_open[side]) = (to, inside == 1.0);
            if is_open[side] {
                walked = walked.max(sight.walked.min(self.limits[1 - side]));
            }
        }
    }

    /// The axis of the narrowest cone around as many of the nearest vertices as a cone of this
    /// slope can hold, and how far along the course those go on both sides.
    fn balanced_axis(&self, tangent: Point, slope: f64) -> (Point, f64) {
        // Slopes against the tangent. The cone's full angle has the tangent 2s / (1 − s²).
        let ([mut low, mut high], mut walked) = ([0.0_f64; 2], [0.0_f64; 2]);
        for (side, sight) in self.nearest_first() {
            let [x, y] = in_frame(sight.offset, tangent);
            if [x, y] == [0.0; 2] {
                continue;
            }
            let [lower, higher] = [low.min(y / x), high.max(y / x)];
            let opening = (higher - lower) * (1.0 - slope * slope);
            if x <= 0.0 || opening > 2.0 * slope * (1.0 + lower * higher) {
                break;
            }
            (low, high, walked[side]) = (lower, higher, sight.walked);
        }
        let walked = walked[0].min(walked[1]);
        if low == high {
            return (tangent, walked);
        }
        let [a, b] = [low, high].map(|slope| unit([1.0, slope]));
        let ([x, y], [cos, sin]) = (unit([a[0] + b[0], a[1] + b[1]]), tangent);
        ([x * cos - y * sin, x * sin + y * cos], walked)
    }
}
