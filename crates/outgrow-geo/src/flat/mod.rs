//! Lays positions flat as they are drawn, so that plane geometry holds for them.

pub(crate) mod mercator;
pub(crate) mod path;

use crate::geometry::Part;
use crate::{Geometry, Position};
use path::Point;

/// What a geometry is drawn on.
///
/// Sizes *on the ground* are in degrees of longitude on the web map, along both axes and with y
/// up, or else in the plane's own units.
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

/// A line or a ring on the [ground](Surface).
#[derive(Clone, Debug, PartialEq)]
pub struct Path {
    /// On the web map they run on past ±180°. A ring ends with its first point.
    pub points: Vec<[f64; 2]>,
    /// Whether it is the outline or a hole of a polygon.
    pub is_ring: bool,
}

impl Geometry {
    /// Every line and every ring as it is labelled, for drawing. Points are left out.
    pub fn paths(&self, surface: Surface) -> Vec<Path> {
        let (sheet, mut paths) = (Sheet::of(surface), Vec::new());
        self.for_each_part(&mut |part| {
            let (flat, is_ring) = match part {
                Part::Point(_) => return,
                Part::Line(line) => (vec![sheet.line(line)], false),
                Part::Polygon(rings) => (sheet.polygon(rings), true),
            };
            paths.extend(flat.into_iter().map(|points| Path { points, is_ring }));
        });
        paths
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Sheet {
    Mercator,
    /// The plane in units of this power of two, in which no product overflows.
    Scaled(i32),
}

impl Sheet {
    /// The one whose units are those of the ground.
    pub(crate) fn of(surface: Surface) -> Self {
        match surface {
            Surface::Mercator => Self::Mercator,
            Surface::Plane => Self::Scaled(0),
        }
    }

    pub(crate) fn line(self, line: &[Position]) -> Vec<Point> {
        match self {
            Self::Mercator => mercator::line(line),
            Self::Scaled(power) => {
                let scaled = |position: &Position| position.xy.map(|x| libm::scalbn(x, -power));
                line.iter().map(scaled).collect()
            }
        }
    }

    /// Closed rings, the outline first.
    pub(crate) fn polygon(self, rings: &[Vec<Position>]) -> Vec<Vec<Point>> {
        let rings = rings.iter().filter(|ring| !ring.is_empty());
        match self {
            Self::Mercator => mercator::polygon(rings),
            Self::Scaled(_) => rings.map(|ring| path::closed(self.line(ring))).collect(),
        }
    }

    pub(crate) fn back(self, point: Point) -> [f64; 2] {
        match self {
            Self::Mercator => mercator::back(point),
            Self::Scaled(power) => point.map(|x| libm::scalbn(x, power)),
        }
    }

    /// A flat length in units of the ground.
    pub(crate) fn ground(self, length: f64) -> f64 {
        match self {
            Self::Mercator => length,
            Self::Scaled(power) => libm::scalbn(length, power),
        }
    }
}
