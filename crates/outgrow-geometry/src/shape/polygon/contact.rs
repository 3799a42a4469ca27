//! The touch time of two polygons on different anchors.
//!
//! Shrink the plane by `1/t`: the outlines keep their size, and one slides towards the other along
//! the line through the anchors, from infinitely far away. They first meet where a vertex of one
//! hits an edge of the other that faces it. So the touch time is the least over such pairs, convex
//! or not, and holes never take part.
//!
//! A vertex stays in its *lane*, its signed distance from that line, and can only hit an edge that
//! spans the lane. Lanes are compared in floating point, and exactly when they are too close to
//! call, so a grazing contact is never missed or invented. With the vertices sorted by lane, the
//! cost is `O(n log n)` plus the number of vertex-edge pairs that share a lane.

use smallvec::SmallVec;

use super::Polygon;
use super::cross::{Xy, cross};
use super::planar::edges;

/// Up to this many vertices, testing every lane is quicker than sorting them.
const FEW_VERTICES: usize = 16;

/// Covers the errors of the two cross products in a touch time.
const FLOOR_MARGIN: f64 = 1.0 - 1e-11;

pub(super) fn touch_time(a: &Polygon, b: &Polygon) -> f64 {
    first_hit(a, b).min(first_hit(b, a))
}

/// The time at which the outlines' shadows on the line through the anchors meet.
pub(super) fn touch_time_floor(a: &Polygon, b: &Polygon) -> f64 {
    let [dx, dy] = [b.anchor[0] - a.anchor[0], b.anchor[1] - a.anchor[1]];
    let lead = |polygon: &Polygon, dx: f64, dy: f64| {
        let along = polygon.vertices.iter().map(|[x, y]| dx * x + dy * y);
        along.fold(
            f64::NEG_INFINITY,
            |most, next| if next > most { next } else { most },
        )
    };
    let closing = lead(a, dx, dy) + lead(b, -dx, -dy) + rounding(a, b, [dx, dy]);
    if closing > 0.0 {
        (dx * dx + dy * dy) / closing * FLOOR_MARGIN
    } else {
        f64::INFINITY
    }
}

/// More than the error in a sum of two vertices' dot products with the rounded `direction`.
fn rounding(a: &Polygon, b: &Polygon, direction: Xy) -> f64 {
    let term = |axis: usize| direction[axis].abs() * (a.reach[axis] + b.reach[axis]);
    4.0 * f64::EPSILON * (term(0) + term(1))
}

/// The first time at which a vertex of `striker` lies on an edge of `target`.
fn first_hit(target: &Polygon, striker: &Polygon) -> f64 {
    let course = [target.anchor, striker.anchor];
    let [dx, dy] = [course[1][0] - course[0][0], course[1][1] - course[0][1]];
    let lane = |[x, y]: Xy| dx * y - dy * x;
    let doubt = rounding(target, striker, [dy, dx]);

    let mut vertices: SmallVec<[(f64, Xy); FEW_VERTICES]> = SmallVec::new();
    vertices.extend(
        striker
            .vertices
            .iter()
            .map(|&vertex| (lane(vertex), vertex)),
    );
    let sorted = vertices.len() > FEW_VERTICES;
    if sorted {
        vertices.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    }

    let mut first = f64::INFINITY;
    for shell in target.shells() {
        for edge in edges(shell) {
            // Shells run counter-clockwise, so the lane rises along the edges that face the striker.
            let [low, high] = edge.map(lane);
            if high < low - doubt {
                continue;
            }
            let mut near = &vertices[..];
            if sorted {
                near = &near[near.partition_point(|v| v.0 < low - doubt)..];
                near = &near[..near.partition_point(|v| v.0 <= high + doubt)];
            }
            for &(lane, vertex) in near {
                let clearance = (lane - low).min(high - lane);
                if clearance > doubt || (clearance >= -doubt && spans(course, edge, vertex)) {
                    first = first.min(hit_time(course, edge, vertex));
                }
            }
        }
    }
    first
}

/// Whether the lane of `vertex` is between those of the ends of `edge`, exactly.
fn spans(course: [Xy; 2], [from, to]: [Xy; 2], vertex: Xy) -> bool {
    cross(course, [from, vertex]) >= 0.0 && cross(course, [vertex, to]) >= 0.0
}

/// When `vertex` reaches the line of `edge`: the gap at time 0 over the speed at which it closes.
fn hit_time(course: [Xy; 2], edge: [Xy; 2], vertex: Xy) -> f64 {
    let (gap, speed) = (cross(course, edge), cross([vertex, edge[0]], edge));
    if gap > 0.0 && speed > 0.0 {
        gap / speed
    } else {
        f64::INFINITY
    }
}
