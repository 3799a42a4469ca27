//! Polygons: convex or not, in several parts, with holes, and anywhere relative to their anchor.
//!
//! Invariant: every ring is simple, has no repeated vertex, runs counter-clockwise and starts at its
//! least vertex; each shell is followed by its holes, which lie strictly inside it and apart.
//! [`ring`] establishes that, [`contact`] finds touch times, and both decide with [`cross`].

mod contact;
mod cross;
mod planar;
#[cfg(feature = "serde")]
mod record;
mod ring;

use nalgebra::Point2;
use smallvec::SmallVec;

use crate::error::check_coordinates;
use crate::{Bounds, Shape, ShapeError};
use cross::Xy;
use planar::{edges, encloses, find_meeting};

/// A union of simple polygons, each with any number of holes, given as offsets from an anchor.
///
/// Whether two polygons ever touch is decided exactly, and the time has a relative error below
/// `1e-11`. With `n` vertices between them it takes `O(n log n)` time if no line crosses an outline
/// more than a few times, and `O(n²)` at worst.
///
/// Shapes on different anchors meet from outside, so a hole matters only to a shape on the same
/// anchor: if that fits inside the hole, the two never touch.
///
/// ```
/// use outgrow_geometry::{Polygon, Shape};
///
/// let icon = vec![[-1.0, -1.0], [1.0, -1.0], [0.0, 1.0]];
/// let caption = vec![[-3.0, -3.0], [3.0, -3.0], [3.0, -2.0], [-3.0, -2.0]];
/// let marker = |x| Polygon::from_parts([x, 0.0], [[icon.clone()], [caption.clone()]]);
/// assert_eq!(marker(0.0)?.touch_time(&marker(12.0)?), 2.0);
/// # Ok::<(), outgrow_geometry::ShapeError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(
    feature = "serde",
    serde(try_from = "record::Record", into = "record::Record")
)]
pub struct Polygon {
    anchor: Xy,
    /// The largest magnitude of a vertex's x, and of its y.
    reach: Xy,
    rings: SmallVec<[Ring; 2]>,
    vertices: SmallVec<[Xy; 6]>,
}

/// A range of [`Polygon::vertices`].
#[derive(Clone, Copy, Debug, PartialEq)]
struct Ring {
    start: u16,
    end: u16,
    is_hole: bool,
}

const _: () = assert!(Polygon::MAX_VERTICES <= u16::MAX as usize);

impl Polygon {
    /// The most vertices that one polygon may have, in all its rings together.
    pub const MAX_VERTICES: usize = 10_000;

    /// A polygon of one part without holes. `outline` lists its vertices at time 1, as offsets from
    /// `anchor`, in either direction. The first may be repeated at the end.
    ///
    /// # Errors
    ///
    /// As for [`from_parts`](Self::from_parts).
    pub fn new(
        anchor: impl Into<Point2<f64>>,
        outline: impl IntoIterator<Item: Into<Point2<f64>>>,
    ) -> Result<Self, ShapeError> {
        Self::from_parts(anchor, [[outline]])
    }

    /// A polygon of several parts, nested as in a WKT `MULTIPOLYGON`: a part is a list of rings, the
    /// shell and then its holes, and a ring is as in [`new`](Self::new). Parts may overlap.
    ///
    /// Takes `O(n log n)` time for `n` vertices, plus the number of pairs of edges that overlap in x,
    /// plus `O(n)` for each hole.
    ///
    /// # Errors
    ///
    /// If there is no part or a part is empty; if a ring has no area, or crosses or touches itself;
    /// if a hole is not strictly inside its shell and clear of the other holes; if there are more
    /// than [`MAX_VERTICES`](Self::MAX_VERTICES); or if a coordinate is not finite or out of range.
    pub fn from_parts(
        anchor: impl Into<Point2<f64>>,
        parts: impl IntoIterator<Item: IntoIterator<Item: IntoIterator<Item: Into<Point2<f64>>>>>,
    ) -> Result<Self, ShapeError> {
        let anchor: Xy = anchor.into().into();
        check_coordinates("anchor", &anchor)?;
        let mut polygon = Self {
            anchor,
            reach: [0.0; 2],
            rings: SmallVec::new(),
            vertices: SmallVec::new(),
        };
        for (part, rings) in parts.into_iter().enumerate() {
            let shell = polygon.rings.len();
            for (ring, vertices) in rings.into_iter().enumerate() {
                let room = Self::MAX_VERTICES - polygon.vertices.len();
                let vertices = vertices.into_iter().map(|vertex| vertex.into().into());
                polygon.push(&ring::simple_ring(vertices, room, part, ring)?, ring > 0);
            }
            let rings: Vec<_> = polygon.rings[shell..]
                .iter()
                .map(|ring| polygon.ring(ring))
                .collect();
            ring::check_part(&rings, part)?;
        }
        if polygon.rings.is_empty() {
            return Err(ShapeError::EmptyOutline { part: 0 });
        }
        Ok(polygon)
    }

    /// The point that the polygon grows from.
    pub fn anchor(&self) -> Point2<f64> {
        self.anchor.into()
    }

    /// The outline, nested as [`from_parts`](Self::from_parts) takes it. Each ring runs
    /// counter-clockwise from its leftmost vertex, which is not repeated.
    pub fn parts(
        &self,
    ) -> impl Iterator<Item = impl Iterator<Item = impl Iterator<Item = Point2<f64>>>> {
        let points = |ring| self.ring(ring).iter().map(|&vertex| Point2::from(vertex));
        self.rings_by_part()
            .map(move |rings| rings.iter().map(points))
    }

    fn push(&mut self, vertices: &[Xy], is_hole: bool) {
        let start = self.vertices.len() as u16;
        self.vertices.extend_from_slice(vertices);
        self.rings.push(Ring {
            start,
            end: self.vertices.len() as u16,
            is_hole,
        });
        for [x, y] in vertices {
            self.reach = [self.reach[0].max(x.abs()), self.reach[1].max(y.abs())];
        }
    }

    fn ring(&self, ring: &Ring) -> &[Xy] {
        &self.vertices[usize::from(ring.start)..usize::from(ring.end)]
    }

    fn rings_by_part(&self) -> impl Iterator<Item = &[Ring]> {
        self.rings.chunk_by(|_, next| next.is_hole)
    }

    fn shells(&self) -> impl Iterator<Item = &[Xy]> {
        self.rings
            .iter()
            .filter(|ring| !ring.is_hole)
            .map(|ring| self.ring(ring))
    }

    /// Whether the outlines share a point: either their borders do, or a part lies inside the other.
    fn outline_meets(&self, other: &Self) -> bool {
        let tagged_edges = [(self, false), (other, true)]
            .into_iter()
            .flat_map(|(polygon, tag)| {
                polygon
                    .rings
                    .iter()
                    .flat_map(|ring| edges(polygon.ring(ring)))
                    .map(move |edge| (edge, tag))
            });
        let holds_a_part =
            |outer: &Self, inner: &Self| inner.shells().any(|shell| outer.covers(shell[0]));
        // Duplicates are the usual case, and start at the same vertex.
        self.vertices[0] == other.vertices[0]
            || find_meeting(tagged_edges, |a, b| a != b).is_some()
            || holds_a_part(self, other)
            || holds_a_part(other, self)
    }

    /// Whether `point`, which is on no ring, is inside a shell and none of its holes.
    fn covers(&self, point: Xy) -> bool {
        self.rings_by_part().any(|rings| {
            rings
                .iter()
                .all(|ring| encloses(self.ring(ring), point) != ring.is_hole)
        })
    }
}

impl Shape for Polygon {
    type Bounds = Bounds<2>;

    /// Those of a triangle, the simplest polygon.
    const PARAMETERS: usize = 8;

    fn bounds(&self) -> Bounds<2> {
        let (mut min, mut max, mut radius_squared) = (self.vertices[0], self.vertices[0], 0.0f64);
        for &[x, y] in &self.vertices {
            min = [min[0].min(x), min[1].min(y)];
            max = [max[0].max(x), max[1].max(y)];
            radius_squared = radius_squared.max(x * x + y * y);
        }
        Bounds::rect(self.anchor, min, max).within_radius(radius_squared.sqrt())
    }

    fn touch_time(&self, other: &Self) -> f64 {
        if self.anchor != other.anchor {
            contact::touch_time(self, other)
        } else if self.outline_meets(other) {
            0.0
        } else {
            f64::INFINITY
        }
    }

    fn touch_time_floor(&self, other: &Self) -> f64 {
        if self.anchor == other.anchor {
            0.0
        } else {
            contact::touch_time_floor(self, other)
        }
    }
}
