//! Measures of a sequence of points in the plane, each in one or two passes.

pub(crate) type Point = [f64; 2];

pub(crate) fn distance(a: Point, b: Point) -> f64 {
    let [dx, dy] = [a[0] - b[0], a[1] - b[1]];
    (dx * dx + dy * dy).sqrt()
}

/// The vector from `a` to `b`.
pub(crate) fn step(a: Point, b: Point) -> Point {
    [b[0] - a[0], b[1] - a[1]]
}

pub(crate) fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

/// The length of a vector, even if its square is out of range.
pub(crate) fn norm([x, y]: Point) -> f64 {
    libm::hypot(x, y)
}

pub(crate) fn unit(vector: Point) -> Point {
    let length = norm(vector);
    vector.map(|value| value / length)
}

pub(crate) fn between(a: Point, b: Point, share: f64) -> Point {
    [0, 1].map(|axis| a[axis] + share * (b[axis] - a[axis]))
}

/// The lower left and upper right corners.
pub(crate) fn bounds(points: &[Point]) -> [Point; 2] {
    let nothing = [[f64::INFINITY; 2], [f64::NEG_INFINITY; 2]];
    points.iter().fold(nothing, |[low, high], &[x, y]| {
        [
            [low[0].min(x), low[1].min(y)],
            [high[0].max(x), high[1].max(y)],
        ]
    })
}

pub(crate) fn closed(mut ring: Vec<Point>) -> Vec<Point> {
    if ring.len() == 1 || ring.first() != ring.last() {
        ring.push(ring[0]);
    }
    ring
}

pub(crate) fn length(line: &[Point]) -> f64 {
    line.windows(2).map(|edge| distance(edge[0], edge[1])).sum()
}

/// The line must have a positive length.
pub(crate) fn halfway(line: &[Point]) -> Point {
    let mut left = length(line) / 2.0;
    for edge in line.windows(2) {
        let step = distance(edge[0], edge[1]);
        if step > left {
            return between(edge[0], edge[1], left / step);
        }
        left -= step;
    }
    line[line.len() - 1]
}

/// Of a closed ring. The centroid of a ring without area is not finite.
pub(crate) fn area_and_centroid(ring: &[Point]) -> (f64, Point) {
    // Measured from a vertex, so that a small ring far from the origin keeps its digits.
    let origin = ring[0];
    let (mut twice, mut moment) = (0.0, [0.0; 2]);
    for edge in ring.windows(2) {
        let [a, b] = [edge[0], edge[1]].map(|[x, y]| [x - origin[0], y - origin[1]]);
        let cross = a[0] * b[1] - a[1] * b[0];
        twice += cross;
        moment = [0, 1].map(|axis| moment[axis] + cross * (a[axis] + b[axis]));
    }
    let centroid = [0, 1].map(|axis| origin[axis] + moment[axis] / (3.0 * twice));
    (twice.abs() / 2.0, centroid)
}

/// The index of the first point nearest to the mean.
pub(crate) fn most_central(points: &[Point]) -> Option<usize> {
    let sum = |axis: usize| points.iter().map(|point| point[axis]).sum::<f64>();
    let mean = [0, 1].map(|axis| sum(axis) / points.len() as f64);
    let away = |&index: &usize| distance(points[index], mean);
    (0..points.len()).min_by(|a, b| away(a).total_cmp(&away(b)))
}
