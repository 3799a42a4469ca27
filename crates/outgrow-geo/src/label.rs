//! Where the label of a geometry goes.
//!
//! Parts are laid flat as they are drawn, the largest of the highest dimension is chosen, and the
//! point that is found in it is taken back to the geometry's coordinates.

use crate::area::Region;
use crate::flat::{Sheet, mercator, path};
use crate::geometry::Part;
use crate::{Geometry, Position, Surface};

impl Geometry {
    /// The place for a label, or `None` if there is no position or one is not finite.
    ///
    /// - Of polygons: the pole of inaccessibility of the largest, that is, the point inside it
    ///   which is farthest from its outline and its holes. The search ends within 0.1% of that
    ///   distance, or after 4,096 probes with the best inner point so far. Parts that meet at
    ///   ±180° are one polygon.
    /// - Of lines, and of polygons without area: halfway along the longest.
    /// - Of points: the one nearest to their mean.
    ///
    /// Polygons come before lines, and lines before points. Ties go to the first. The result is the
    /// same on every platform.
    pub fn label_point(&self, surface: Surface) -> Option<[f64; 2]> {
        match self.as_point() {
            Some(point) => point.iter().all(|value| value.is_finite()).then_some(point),
            None => self.place(surface).map(|place| place.point),
        }
    }

    /// The polygon that holds the [label point](Self::label_point), if one does.
    pub fn region(&self, surface: Surface) -> Option<Region> {
        self.place(surface)?.region
    }

    fn place(&self, surface: Surface) -> Option<Place> {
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
        let found = on_map.then(|| Place::find(self, Sheet::Mercator)).flatten();
        let scale = libm::ilogb(reach[0].max(reach[1]).max(f64::MIN_POSITIVE));
        found
            .filter(|place| place.point[1].abs() < mercator::EDGE || lowest < mercator::EDGE)
            .or_else(|| Place::find(self, Sheet::Scaled(scale)))
    }
}

struct Place {
    point: [f64; 2],
    region: Option<Region>,
}

impl Place {
    fn find(geometry: &Geometry, sheet: Sheet) -> Option<Self> {
        let (mut polygons, mut points) = (Vec::new(), Vec::new());
        let (mut longest, mut line) = (0.0, None);
        let mut offer = |flat: &[path::Point]| {
            let length = path::length(flat);
            if length > longest {
                (longest, line) = (length, Some(flat.to_vec()));
            }
        };
        geometry.for_each_part(&mut |part| match part {
            Part::Point(point) => points.push(*point),
            Part::Line(positions) => {
                offer(&sheet.line(positions));
                points.extend(positions.first());
            }
            Part::Polygon(rings) => {
                let flat = sheet.polygon(rings);
                if let Some(outline) = flat.first() {
                    offer(outline);
                    polygons.push(flat);
                }
                points.extend(rings.iter().flatten().next());
            }
        });
        let region = Region::of_largest(polygons, sheet);
        let point = match (&region, line) {
            (Some(region), _) => region.pole(),
            (None, Some(line)) => sheet.back(path::halfway(&line)),
            (None, None) => points[path::most_central(&sheet.line(&points))?].xy,
        };
        Some(Self { point, region })
    }
}
