//! Collects lines, and joins those that share a key and an end.
//!
//! Lines are kept flat and end to end in one vector, without repeated vertices. Joining follows
//! each chain of partners once, so n lines with v vertices take O(n log n + v) steps.

use std::ops::Range;

use super::course::Courses;
use super::junctions::{End, partners};
use crate::flat::Sheet;
use crate::flat::path::{Point, step, unit};
use crate::geometry::Part;
use crate::{Geometry, Position, Surface};

/// The segments of streets or rivers, before they are joined.
///
/// ```
/// use outgrow_geo::{Geometry, Network, Surface};
///
/// let mut network = Network::new(Surface::Plane);
/// for (row, text) in ["LINESTRING (0 0, 4 0)", "LINESTRING (10 0, 4 0)"].iter().enumerate() {
///     let same_name = 0;
///     network.add(row as u32, same_name, &Geometry::parse(text.as_bytes())?.unwrap());
/// }
/// let courses = network.join();
/// let street = courses.get(0);
/// assert_eq!((courses.len(), street.length()), (1, 10.0));
///
/// let stations = street.stations(0.1, 3.0);
/// let best = stations[0].sites[0];
/// assert_eq!((best.point, best.span, best.row), ([5.0, 0.0], [10.0, 0.0], 1));
/// assert_eq!(stations.len(), 3);
/// # Ok::<(), outgrow_geo::GeometryError>(())
/// ```
#[derive(Debug)]
pub struct Network {
    sheet: Sheet,
    points: Vec<Point>,
    lines: Vec<Line>,
    /// How many geometries the lines came from.
    geometries: usize,
}

#[derive(Debug)]
struct Line {
    row: u32,
    key: u32,
    points: Range<usize>,
    /// The bits of its first and last position, by which it meets others.
    ends: [[u64; 2]; 2],
}

impl Network {
    /// No lines yet.
    pub fn new(surface: Surface) -> Self {
        Self {
            sheet: Sheet::of(surface),
            points: Vec::new(),
            lines: Vec::new(),
            geometries: 0,
        }
    }

    /// Adds the lines of a geometry, and tells whether it has any of a positive, finite length.
    ///
    /// `row` is the caller's name for the geometry. Only lines of the same `key` are joined.
    pub fn add(&mut self, row: u32, key: u32, geometry: &Geometry) -> bool {
        let before = self.lines.len();
        geometry.for_each_part(&mut |part| {
            let Part::Line(line @ [first, .., last]) = part else {
                return;
            };
            let mut flat = self.sheet.line(line);
            flat.dedup();
            // Below this bound no sum of lengths overflows.
            if flat.len() > 1 && flat.as_flattened().iter().all(|value| value.abs() < 1e280) {
                let start = self.points.len();
                self.points.extend(flat);
                let points = start..self.points.len();
                let ends = [first, last].map(|end| self.junction(end));
                self.lines.push(Line {
                    row,
                    key,
                    points,
                    ends,
                });
            }
        });
        let has_lines = self.lines.len() > before;
        self.geometries += usize::from(has_lines);
        has_lines
    }

    /// Joins lines whose ends are at the same position, also across ±180°. At a fork the
    /// straightest pair continues. Lines that part at less than 30° are not joined.
    ///
    /// The courses are in the order of their first lines.
    pub fn join(self) -> Courses {
        let ends = (0..2 * self.lines.len()).map(|number| self.end(number));
        let partners = partners(ends.collect());
        let mut courses = Courses::new(self.sheet, self.geometries);
        let mut is_taken = vec![false; self.lines.len()];
        for (first, line) in self.lines.iter().enumerate() {
            if is_taken[first] {
                continue;
            }
            // Back to where the course starts, or once around a ring.
            let mut start = 2 * first;
            while let Some(before) = partners[start].filter(|before| before / 2 != first) {
                start = before ^ 1;
            }
            courses.begin(line.key);
            let mut entry = Some(start);
            while let Some(end) = entry.filter(|end| !is_taken[end / 2]) {
                is_taken[end / 2] = true;
                courses.extend(self.lines[end / 2].row, self.points_from(end));
                entry = partners[end ^ 1];
            }
        }
        courses
    }

    fn junction(&self, &Position { xy: [x, y], .. }: &Position) -> [u64; 2] {
        let turns = match self.sheet {
            Sheet::Mercator if x.abs() >= 180.0 => ((x + 180.0) / 360.0).floor(),
            _ => 0.0,
        };
        // Adding 0 gives −0 the bits of 0.
        [x - 360.0 * turns, y].map(|value| (value + 0.0).to_bits())
    }

    /// The vertices of a line, from this end to the other.
    fn points_from(&self, end: usize) -> impl Iterator<Item = Point> {
        let points = &self.points[self.lines[end / 2].points.clone()];
        (0..points.len()).map(move |index| points[[index, points.len() - 1 - index][end % 2]])
    }

    fn end(&self, number: usize) -> End {
        let line = &self.lines[number / 2];
        let Range { start, end } = line.points;
        let [outer, inner] = [[start, start + 1], [end - 1, end - 2]][number % 2];
        End {
            number,
            junction: (line.key, line.ends[number % 2]),
            direction: unit(step(self.points[outer], self.points[inner])),
        }
    }
}
