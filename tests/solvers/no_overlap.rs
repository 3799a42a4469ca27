//! Shapes that are alive together never overlap, by geometry that knows nothing of touch times.
//!
//! Inputs are small integers and times are multiples of 1/32, so for all but caps and ellipses the
//! arithmetic here is exact, and shapes that are exactly flush count as overlapping.

use std::cell::Cell;

use outgrow_geometry::{Ball, Cap, Cube, Ellipse, Point, Polygon, Rect, WrappedRect};

use crate::contenders::Contenders;
use crate::outcome::of_every_solver;
use crate::strategies::{Drawn, PERIOD, Palette, for_inputs};

fn check<S: Drawn + Contenders>(overlap: fn(&S, &S, f64) -> bool) {
    let (clear, overlapping) = (Cell::new(0), Cell::new(0));
    for_inputs(Palette::integers(), 2..60, 20, |shapes: &[S]| {
        let mut results = of_every_solver(shapes);
        results.dedup_by(|(_, a), (_, b)| a == b);
        for (solver, result) in results {
            for time in (1..=64)
                .chain((80..400).step_by(16))
                .map(|k| f64::from(k) / 32.0)
            {
                let alive: Vec<usize> = (0..shapes.len())
                    .filter(|&i| result.time(i) > time)
                    .collect();
                for (place, &i) in alive.iter().enumerate() {
                    for &j in &alive[..place] {
                        assert!(
                            !overlap(&shapes[i], &shapes[j], time),
                            "{solver}: {i} and {j} at {time}"
                        );
                        clear.update(|count| count + 1);
                    }
                }
                let would_overlap = |&i: &usize| {
                    result
                        .eliminator(i)
                        .is_some_and(|j| overlap(&shapes[i], &shapes[j], time))
                };
                overlapping.update(|count| count + (0..shapes.len()).filter(would_overlap).count());
            }
        }
    });
    assert!(
        clear.get() > 1000 && overlapping.get() > 1000,
        "the test must see both outcomes"
    );
}

fn balls_overlap<const D: usize>(a: &Ball<D>, b: &Ball<D>, time: f64) -> bool {
    (a.center() - b.center()).norm_squared() <= (time * (a.rate() + b.rate())).powi(2)
}

fn cubes_overlap<const D: usize>(a: &Cube<D>, b: &Cube<D>, time: f64) -> bool {
    (a.center() - b.center())
        .iter()
        .all(|gap| gap.abs() <= time * (a.rate() + b.rate()))
}

fn side<const D: usize>(rect: &Rect<D>, axis: usize, time: f64) -> (f64, f64) {
    (
        rect.anchor()[axis] + time * rect.min()[axis],
        rect.anchor()[axis] + time * rect.max()[axis],
    )
}

fn sides_overlap(a: (f64, f64), b: (f64, f64)) -> bool {
    a.0 <= b.1 && b.0 <= a.1
}

#[test]
fn living_balls_never_overlap() {
    check(balls_overlap::<2>);
    check(balls_overlap::<3>);
}

#[test]
fn living_cubes_never_overlap() {
    check(cubes_overlap::<2>);
    check(cubes_overlap::<3>);
}

#[test]
fn living_boxes_never_overlap() {
    check::<Rect<2>>(|a, b, time| {
        (0..2).all(|axis| sides_overlap(side(a, axis, time), side(b, axis, time)))
    });
}

#[test]
fn living_boxes_never_overlap_on_any_lap_of_a_cylinder() {
    check::<WrappedRect>(|a, b, time| {
        let (a, b) = (a.rect(), b.rect());
        let (left, right) = side(b, 0, time);
        let mut laps = (-8..=8).map(|lap| f64::from(lap) * PERIOD);
        sides_overlap(side(a, 1, time), side(b, 1, time))
            && laps.any(|shift| sides_overlap(side(a, 0, time), (left + shift, right + shift)))
    });
}

#[test]
fn living_caps_never_overlap() {
    check::<Cap>(|a, b, time| {
        let [(sin_a, cos_a), (sin_b, cos_b)] = [a, b].map(|cap| cap.lat().to_radians().sin_cos());
        let cosine = sin_a * sin_b + cos_a * cos_b * (a.lon() - b.lon()).to_radians().cos();
        cosine.clamp(-1.0, 1.0).acos() < time * (a.rate() + b.rate()) - 1e-9
    });
}

/// Whether one of a few dozen points of `a` lies clearly inside `b`.
fn ellipse_enters(a: &Ellipse, b: &Ellipse, time: f64) -> bool {
    let turned = |[x, y]: [f64; 2], degrees: f64| {
        let (sin, cos) = degrees.to_radians().sin_cos();
        [x * cos - y * sin, x * sin + y * cos]
    };
    let gap = a.center() - b.center();
    (0..36).any(|step| {
        let [x, y] = turned([time, 0.0], f64::from(10 * step));
        let [x, y] = turned([x * a.rx(), y * a.ry()], a.angle());
        let [x, y] = turned([gap.x + x, gap.y + y], -b.angle());
        (x / b.rx()).hypot(y / b.ry()) < time * (1.0 - 1e-9)
    })
}

#[test]
fn living_ellipses_never_overlap() {
    check::<Ellipse>(|a, b, time| ellipse_enters(a, b, time) || ellipse_enters(b, a, time));
}

type Edge = [Point<f64, 2>; 2];

fn edges(polygon: &Polygon, time: f64) -> Vec<Edge> {
    let mut edges = Vec::new();
    for ring in polygon.parts().flatten() {
        let ring: Vec<_> = ring
            .map(|vertex| polygon.anchor() + time * vertex.coords)
            .collect();
        edges.extend((0..ring.len()).map(|k| [ring[k], ring[(k + 1) % ring.len()]]));
    }
    edges
}

/// Positive if `point` is to the left of the edge.
fn turn([from, to]: Edge, point: Point<f64, 2>) -> f64 {
    (to - from).perp(&(point - from))
}

fn edges_meet(a: Edge, b: Edge) -> bool {
    let span = |[from, to]: Edge, axis: usize| (from[axis].min(to[axis]), from[axis].max(to[axis]));
    (0..2).all(|axis| sides_overlap(span(a, axis), span(b, axis)))
        && turn(a, b[0]) * turn(a, b[1]) <= 0.0
        && turn(b, a[0]) * turn(b, a[1]) <= 0.0
}

/// Whether a ray from some vertex of `inner` crosses `outer` an odd number of times.
fn has_vertex_inside(inner: &[Edge], outer: &[Edge]) -> bool {
    inner.iter().any(|&[vertex, _]| {
        let crosses = |&&edge: &&Edge| {
            let [from_above, to_above] = edge.map(|end| end.y > vertex.y);
            from_above != to_above && (turn(edge, vertex) > 0.0) == to_above
        };
        outer.iter().filter(crosses).count() % 2 == 1
    })
}

#[test]
fn living_polygons_never_overlap() {
    check::<Polygon>(|a, b, time| {
        let (a, b) = (edges(a, time), edges(b, time));
        a.iter()
            .any(|&first| b.iter().any(|&second| edges_meet(first, second)))
            || has_vertex_inside(&a, &b)
            || has_vertex_inside(&b, &a)
    });
}
