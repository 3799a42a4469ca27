//! Where the label of a geometry goes.
//!
//! Parts are laid flat as they are drawn, the largest of the highest dimension is chosen, and the
//! point that is found in it is taken back to the geometry's coordinates.

mod boundary;
mod mercator;
mod path;
mod pole;

use crate::geometry::Part;
use crate::{Geometry, Position};
use path::Point;

/// What a geometry is drawn on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Surface {
    /// A web map. Positions are longitudes and latitudes in degrees.
    ///
    /// An edge that would span 270° of longitude or more goes the short way, across ±180°,
    /// unless its ring follows the map's border. A ring that circles the globe encloses the nearer
    /// pole. Only what lies within 85.05° of the equator counts, if anything does.
    Mercator,
    /// The coordinates as they are.
    Plane,
}

impl Geometry {
    /// The place for a label, or `None` if there is no position or one is not finite.
    ///
    /// - Of polygons: the pole of inaccessibility of the largest, that is, the point inside it
    ///   which is farthest from its outline and its holes. The search ends within 0.1% of that
    ///   distance, or after 4,096 probes with the best inner point so far.
    /// - Of lines, and of polygons without area: halfway along the longest.
    /// - Of points: the one nearest to their mean.
    ///
    /// Polygons come before lines, and lines before points. Ties go to the first. The result is the
    /// same on every platform.
    pub fn label_point(&self, surface: Surface) -> Option<[f64; 2]> {
        if let Some(point) = self.as_point() {
            return point.iter().all(|value| value.is_finite()).then_some(point);
        }
        let (mut finite, mut reach, mut lowest) = (true, [0.0_f64; 2], f64::INFINITY);
        self.for_each_position(|&Position { xy: [x, y], .. }| {
            finite &= x.is_finite() && y.is_finite();
            reach = [reach[0].max(x.abs()), reach[1].max(y.abs())];
            lowest = lowest.min(y.abs());
        });
        if !finite {
            return None;
        }
        // What is off the map keeps its place, so that the caller's check of the range sees it.
        let in_degrees = reach[0] <= 720.0 && reach[1] <= 90.0 + mercator::SLACK;
        let on_map = surface == Surface::Mercator && in_degrees;
        let found = on_map.then(|| Sheet::Mercator.place(self)).flatten();
        let scale = libm::ilogb(reach[0].max(reach[1]).max(f64::MIN_POSITIVE));
        found
            .filter(|point| point[1].abs() < mercator::EDGE || lowest < mercator::EDGE)
            .or_else(|| Sheet::Scaled(scale).place(self))
    }
}

#[derive(Clone, Copy)]
enum Sheet {
    Mercator,
    /// The plane in units of this power of two, in which no product overflows.
    Scaled(i32),
}

impl Sheet {
    fn line(self, line: &[Position]) -> Vec<Point> {
        match self {
            Self::Mercator => mercator::line(line),
            Self::Scaled(power) => {
                let scaled = |position: &Position| position.xy.map(|x| libm::scalbn(x, -power));
                line.iter().map(scaled).collect()
            }
        }
    }

    /// Closed rings, the outline first.
    fn polygon(self, rings: &[Vec<Position>]) -> Vec<Vec<Point>> {
        let rings = rings.iter().filter(|ring| !ring.is_empty());
        match self {
            Self::Mercator => mercator::polygon(rings),
            Self::Scaled(_) => rings.map(|ring| path::closed(self.line(ring))).collect(),
        }
    }

    fn back(self, point: Point) -> [f64; 2] {
        match self {
            Self::Mercator => mercator::back(point),
            Self::Scaled(power) => point.map(|x| libm::scalbn(x, power)),
        }
    }

    fn place(self, geometry: &Geometry) -> Option<[f64; 2]> {
        let (mut polygon, mut line, mut points) = (Largest::new(), Largest::new(), Vec::new());
        geometry.for_each_part(&mut |part| match part {
            Part::Point(point) => points.push(*point),
            Part::Line(positions) => {
                let flat = self.line(positions);
                line.offer(path::length(&flat), flat);
                points.extend(positions.first());
            }
            Part::Polygon(rings) => {
                let flat = self.polygon(rings);
                if let Some((outline, holes)) = flat.split_first() {
                    let area = |ring: &Vec<Point>| path::area_and_centroid(ring).0;
                    let inner = area(outline) - holes.iter().map(area).sum::<f64>();
                    // The two lobes of a figure of eight cancel, but there is room in them.
                    line.offer(path::length(outline), outline.clone());
                    polygon.offer(inner.max(f64::MIN_POSITIVE), flat);
                }
                points.extend(rings.iter().flatten().next());
            }
        });
        let found = polygon.part.and_then(|rings| pole::find(&rings));
        match found.or_else(|| line.part.map(|line| path::halfway(&line))) {
            Some(point) => Some(self.back(point)),
            None => path::most_central(&self.line(&points)).map(|index| points[index].xy),
        }
    }
}

/// The first part of the greatest positive size so far.
struct Largest<T> {
    size: f64,
    part: Option<T>,
}

impl<T> Largest<T> {
    fn new() -> Self {
        Self {
            size: 0.0,
            part: None,
        }
    }

    fn offer(&mut self, size: f64, part: T) {
        if size > self.size {
            (self.size, self.part) = (size, Some(part));
        }
    }
}
