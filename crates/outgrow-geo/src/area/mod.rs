//! The polygon that carries a label: its size, its pole, and other places inside it.

mod boundary;
mod inner;
mod pole;
mod polygon;

use std::fmt;

use crate::flat::Sheet;
use crate::flat::path::{Point, step};
use boundary::Boundary;
use polygon::Polygon;

/// The largest polygon of a geometry, as [`Geometry::region`](crate::Geometry::region) finds it.
///
/// ```
/// use outgrow_geo::{Geometry, Surface};
///
/// let field = Geometry::parse(b"POLYGON ((0 0, 10 0, 10 4, 0 4, 0 0))")?.unwrap();
/// let region = field.region(Surface::Plane).unwrap();
/// assert_eq!((region.pole(), region.size()), ([5.0, 2.0], [10.0, 4.0]));
/// assert_eq!(region.inner_points()[0].point, region.pole());
/// # Ok::<(), outgrow_geo::GeometryError>(())
/// ```
pub struct Region {
    sheet: Sheet,
    boundary: Boundary,
    corners: [Point; 2],
    centroid: Point,
    pole: Point,
}

/// A place for the name of a polygon.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct InnerPoint {
    /// In the geometry's coordinates.
    pub point: [f64; 2],
    /// The width and height on the ground that the name has there. For the first point that is
    /// the polygon's bounding box. It is less for one that lies nearer to a side of that box.
    pub room: [f64; 2],
}

impl Region {
    /// Each part has closed rings on the sheet, the outline first. `None` if nothing is inside.
    pub(crate) fn of_largest(parts: Vec<Vec<Vec<Point>>>, sheet: Sheet) -> Option<Self> {
        let mut polygons: Vec<_> = parts.into_iter().map(Polygon::new).collect();
        if matches!(sheet, Sheet::Mercator) {
            polygons = polygon::joined_at_seam(polygons);
        }
        // The two lobes of a figure of eight cancel, but there is room in them.
        let sized = (polygons.iter()).map(|part| (part.area().max(f64::MIN_POSITIVE), part));
        let (_, largest) = sized.min_by(|a, b| b.0.total_cmp(&a.0))?;
        let (corners, centroid) = (largest.bounds(), largest.centroid());
        let boundary = Boundary::new(largest)?;
        Some(Self {
            pole: pole::find(&boundary, corners, centroid)?,
            sheet,
            boundary,
            corners,
            centroid,
        })
    }

    /// The point farthest from the outline and the holes, which is the geometry's label point.
    pub fn pole(&self) -> [f64; 2] {
        self.sheet.back(self.pole)
    }

    /// The width and height of the bounding box on the [ground](crate::Surface).
    pub fn size(&self) -> [f64; 2] {
        step(self.corners[0], self.corners[1]).map(|length| self.sheet.ground(length))
    }

    /// Between one and twelve places for a name, spread over the roomy parts, the best first.
    ///
    /// The first is the pole, unless that lies far from the centroid and a point near the
    /// centroid has comparable room.
    pub fn inner_points(&self) -> Vec<InnerPoint> {
        let points = inner::spread(self);
        let ([low, high], first, size) = (self.corners, points[0], self.size());
        let inner = |&point: &Point| InnerPoint {
            point: self.sheet.back(point),
            room: [0, 1].map(|axis| {
                let margin = |at: Point| (at[axis] - low[axis]).min(high[axis] - at[axis]);
                size[axis] * (margin(point) / margin(first)).min(1.0)
            }),
        };
        points.iter().map(inner).collect()
    }
}

impl fmt::Debug for Region {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (f.debug_struct("Region").field("pole", &self.pole()))
            .field("size", &self.size())
            .finish_non_exhaustive()
    }
}
