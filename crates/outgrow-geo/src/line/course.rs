//! Joined lines, each with the distance of every vertex from its start.
//!
//! All courses share three flat vectors, so that a million short ones cost no allocation each.

use crate::flat::Sheet;
use crate::flat::path::{Point, norm, step};

/// The deepest zoom at which a name is repeated by default.
const DEEPEST_REPEAT: u8 = 18;

/// The most labels that a line gets by default, on average.
const LABELS_A_LINE: f64 = 100.0;

/// The streets or rivers of a [`Network`](crate::Network), which has an example.
#[derive(Debug)]
pub struct Courses {
    sheet: Sheet,
    geometries: usize,
    heads: Vec<Head>,
    points: Vec<Point>,
    distances: Vec<f64>,
    legs: Vec<Leg>,
}

/// Where a course starts in the shared vectors.
#[derive(Debug)]
struct Head {
    key: u32,
    point: usize,
    leg: usize,
}

/// The part of a course that one line gave.
#[derive(Debug)]
struct Leg {
    row: u32,
    /// Its first edge, counted within the course.
    edge: usize,
}

/// Lines of one key, joined end to end. It has a positive length.
#[derive(Clone, Copy, Debug)]
pub struct Course<'a> {
    pub(super) sheet: Sheet,
    key: u32,
    /// At least two, and no two in a row are equal.
    pub(super) points: &'a [Point],
    pub(super) distances: &'a [f64],
    legs: &'a [Leg],
}

impl Courses {
    pub(super) fn new(sheet: Sheet, geometries: usize) -> Self {
        Self {
            sheet,
            geometries,
            heads: Vec::new(),
            points: Vec::new(),
            distances: Vec::new(),
            legs: Vec::new(),
        }
    }

    pub(super) fn begin(&mut self, key: u32) {
        let (point, leg) = (self.points.len(), self.legs.len());
        self.heads.push(Head { key, point, leg });
    }

    /// Continues the last course with a line that starts at its end, in any copy of the map.
    pub(super) fn extend(&mut self, row: u32, mut line: impl Iterator<Item = Point>) {
        let start = self.heads.last().map_or(0, |head| head.point);
        let Some(first) = line.next() else { return };
        if self.points.len() == start {
            self.points.push(first);
            self.distances.push(0.0);
        }
        let last = self.points.len() - 1;
        self.legs.push(Leg {
            row,
            edge: last - start,
        });
        let (mut before, mut distance) = (self.points[last], self.distances[last]);
        let shift = 360.0 * ((before[0] - first[0]) / 360.0).round();
        for point in line.map(|[x, y]| [x + shift, y]) {
            if point != before {
                distance += norm(step(before, point));
                self.points.push(point);
                self.distances.push(distance);
                before = point;
            }
        }
    }

    /// The number of courses.
    pub fn len(&self) -> usize {
        self.heads.len()
    }

    /// Whether there is none.
    pub fn is_empty(&self) -> bool {
        self.heads.is_empty()
    }

    /// One course.
    ///
    /// # Panics
    ///
    /// If the index is out of range.
    pub fn get(&self, index: usize) -> Course<'_> {
        let (head, next) = (&self.heads[index], self.heads.get(index + 1));
        let points = head.point..next.map_or(self.points.len(), |next| next.point);
        Course {
            sheet: self.sheet,
            key: head.key,
            points: &self.points[points.clone()],
            distances: &self.distances[points],
            legs: &self.legs[head.leg..next.map_or(self.legs.len(), |next| next.leg)],
        }
    }

    /// All courses in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Course<'_>> {
        (0..self.len()).map(|index| self.get(index))
    }

    /// The deepest whole zoom up to 18 at which there is room for at most 100 labels for each
    /// geometry that was added, on average, or 0 if there is none.
    ///
    /// `spacing` is the least distance of two labels on the ground at zoom 0. Each zoom halves it.
    pub fn repeat_until(&self, spacing: f64) -> u8 {
        let is_sparse = |&zoom: &u8| {
            let spacing = libm::scalbn(spacing, -i32::from(zoom));
            let labels = self
                .iter()
                .map(|course| (course.length() / spacing).floor() + 1.0);
            labels.sum::<f64>() <= LABELS_A_LINE * self.geometries as f64
        };
        (1..=DEEPEST_REPEAT).rev().find(is_sparse).unwrap_or(0)
    }
}

impl Course<'_> {
    /// The key that its lines share.
    pub fn key(&self) -> u32 {
        self.key
    }

    /// The row of each of its lines, from start to end. A row with several lines may recur.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = u32> {
        self.legs.iter().map(|leg| leg.row)
    }

    /// Its length on the [ground](crate::Surface).
    pub fn length(&self) -> f64 {
        self.distances[self.distances.len() - 1]
    }

    /// The edge at this distance from the start.
    pub(super) fn edge_at(&self, distance: f64) -> usize {
        let inner = &self.distances[1..self.distances.len() - 1];
        inner.partition_point(|&own| own <= distance)
    }

    pub(super) fn row_of(&self, edge: usize) -> u32 {
        self.legs[self.legs.partition_point(|leg| leg.edge <= edge) - 1].row
    }
}
