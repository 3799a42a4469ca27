//! Area and length, on the ellipsoid of WGS 84 or in the plane.
//!
//! On the globe an edge is straight in longitude and latitude, as in GeoJSON. Both measures are
//! integrals along the edges, taken by the midpoint rule in steps of at most a quarter of a degree,
//! which is right to a few parts in a million.

use crate::flat::mercator::{unwound_line, unwound_ring};
use crate::flat::path::{Point, area_and_centroid, between, closed, norm, step};
use crate::geometry::Part;
use crate::{Geometry, Position, Surface};

/// The equator's radius in kilometres.
const RADIUS: f64 = 6378.137;

/// The square of the eccentricity.
const E2: f64 = 6.694_379_990_141_317e-3;

const STEPS_A_DEGREE: f64 = 4.0;

/// Enough for an edge around the globe. Longer ones are not in degrees.
const MAX_STEPS: usize = 1440;

impl Geometry {
    /// The area of all polygons without their holes: in km² on the globe, or else in the plane's
    /// units. Points and lines have 0.
    ///
    /// ```
    /// use outgrow_geo::{Geometry, Surface};
    ///
    /// let square = Geometry::parse(b"POLYGON ((0 0, 1 0, 1 1, 0 1, 0 0))")?.unwrap();
    /// assert_eq!(square.area(Surface::Plane), 1.0);
    /// assert_eq!(square.area(Surface::Mercator).round(), 12_308.0);
    /// # Ok::<(), outgrow_geo::GeometryError>(())
    /// ```
    pub fn area(&self, surface: Surface) -> f64 {
        let mut sum = 0.0;
        self.for_each_part(&mut |part| {
            if let Part::Polygon(rings) = part {
                let areas = flat_rings(rings, surface).map(|ring| match surface {
                    Surface::Mercator => area_on_globe(&ring),
                    Surface::Plane => area_and_centroid(&ring).0,
                });
                sum += areas
                    .reduce(|rest, hole| rest - hole)
                    .map_or(0.0, |area| area.max(0.0));
            }
        });
        sum
    }

    /// The length of all lines and of the rings of all polygons: in km on the globe, or else in the
    /// plane's units. Points have 0.
    pub fn length(&self, surface: Surface) -> f64 {
        let length = |path: Vec<Point>| -> f64 {
            match surface {
                Surface::Mercator => steps(&path).map(length_on_globe).sum(),
                Surface::Plane => path
                    .windows(2)
                    .map(|edge| norm(step(edge[0], edge[1])))
                    .sum(),
            }
        };
        let mut sum = 0.0;
        self.for_each_part(&mut |part| {
            sum += match (part, surface) {
                (Part::Point(_), _) => 0.0,
                (Part::Line(line), Surface::Mercator) => length(unwound_line(line)),
                (Part::Line(line), Surface::Plane) => length(plain(line)),
                (Part::Polygon(rings), _) => flat_rings(rings, surface).map(length).sum(),
            };
        });
        sum
    }
}

fn plain(path: &[Position]) -> Vec<Point> {
    path.iter().map(|position| position.xy).collect()
}

fn flat_rings(rings: &[Vec<Position>], surface: Surface) -> impl Iterator<Item = Vec<Point>> {
    let rings = rings.iter().filter(|ring| !ring.is_empty());
    rings.map(move |ring| match surface {
        Surface::Mercator => unwound_ring(ring),
        Surface::Plane => closed(plain(ring)),
    })
}

/// Short steps along a path: the latitude of the middle of each, and its vector, in radians.
fn steps(path: &[Point]) -> impl Iterator<Item = (f64, Point)> {
    path.windows(2).flat_map(|edge| {
        let whole = step(edge[0], edge[1]);
        let count = ((whole[1].abs() * STEPS_A_DEGREE).ceil() as usize).clamp(1, MAX_STEPS);
        let vector = whole.map(|degrees| degrees.to_radians() / count as f64);
        (0..count).map(move |index| {
            let middle = between(edge[0], edge[1], (index as f64 + 0.5) / count as f64);
            (middle[1].to_radians(), vector)
        })
    })
}

fn length_on_globe((latitude, [east, north]): (f64, Point)) -> f64 {
    let (sin, cos) = libm::sincos(latitude);
    let w2 = 1.0 - E2 * sin * sin;
    RADIUS / w2.sqrt() * norm([east * cos, north * (1.0 - E2) / w2])
}

/// The area between the equator and a latitude, for one radian of longitude.
fn zone(latitude: f64) -> f64 {
    let (sin, e) = (libm::sin(latitude), E2.sqrt());
    RADIUS * RADIUS * (1.0 - E2) / 2.0 * (sin / (1.0 - E2 * sin * sin) + libm::atanh(e * sin) / e)
}

fn area_on_globe(ring: &[Point]) -> f64 {
    // Measured from a vertex, so that a small ring keeps its digits, or from the pole that it circles.
    let circles_pole = (ring[0][0] - ring[ring.len() - 1][0]).abs() > 180.0;
    let base = match circles_pole {
        true => 90.0_f64.copysign(ring.iter().map(|point| point[1]).sum()),
        false => ring[0][1],
    };
    let base = zone(base.to_radians());
    let strips = steps(ring).map(|(latitude, [east, _])| east * (zone(latitude) - base));
    strips.sum::<f64>().abs()
}
