//! Checks the rings of a polygon and puts them in canonical form. Every decision is exact.

use super::cross::Xy;
use super::planar::{edges, encloses, find_meeting, side};
use crate::ShapeError;
use crate::error::check_coordinates;

/// The distinct `vertices`, at most `room` of them, counter-clockwise from the least.
/// `part` and `ring` name the ring in an error.
pub(super) fn simple_ring(
    vertices: impl Iterator<Item = Xy>,
    room: usize,
    part: usize,
    ring: usize,
) -> Result<Vec<Xy>, ShapeError> {
    let mut vertices = distinct(vertices, room)?;
    let n = vertices.len();
    if n == 0 && ring == 0 {
        return Err(ShapeError::EmptyOutline { part });
    }
    if n < 3
        || vertices
            .iter()
            .all(|&vertex| side([vertices[0], vertices[1]], vertex) == 0.0)
    {
        return Err(ShapeError::FlatRing { part, ring });
    }
    // Neighbours need no test: if one folds back on the other, it leads a third edge onto it.
    let not_neighbours = |i: usize, j: usize| (2..n - 1).contains(&i.abs_diff(j));
    if find_meeting(edges(&vertices).zip(0..), not_neighbours).is_some() {
        return Err(ShapeError::SelfCrossing { part, ring });
    }

    // The least vertex is convex, so the turn there is that of the whole ring.
    let least = (1..n).fold(0, |least, i| {
        if vertices[i] < vertices[least] {
            i
        } else {
            least
        }
    });
    vertices.rotate_left(least);
    if side([vertices[n - 1], vertices[0]], vertices[1]) < 0.0 {
        vertices[1..].reverse();
    }
    Ok(vertices)
}

/// Drops each vertex that repeats the one before it, and one that closes the ring.
fn distinct(vertices: impl Iterator<Item = Xy>, room: usize) -> Result<Vec<Xy>, ShapeError> {
    let mut kept: Vec<Xy> = Vec::new();
    for vertex in vertices {
        check_coordinates("vertex", &vertex)?;
        if kept.last() != Some(&vertex) {
            if kept.len() > room {
                return Err(ShapeError::TooManyVertices);
            }
            kept.push(vertex);
        }
    }
    if kept.len() > 1 && kept.first() == kept.last() {
        kept.pop();
    }
    if kept.len() > room {
        Err(ShapeError::TooManyVertices)
    } else {
        Ok(kept)
    }
}

/// Checks that the first of these simple rings encloses the others, and that those lie apart.
pub(super) fn check_part(rings: &[&[Xy]], part: usize) -> Result<(), ShapeError> {
    match rings.len() {
        0 => return Err(ShapeError::EmptyOutline { part }),
        1 => return Ok(()),
        _ => {}
    }
    let tagged_edges = rings
        .iter()
        .enumerate()
        .flat_map(|(i, ring)| edges(ring).map(move |edge| (edge, i)));
    // Once no two borders meet, one vertex tells where its whole ring is.
    let is_astray = |&hole: &usize| {
        (0..rings.len())
            .any(|other| other != hole && encloses(rings[other], rings[hole][0]) != (other == 0))
    };
    let misplaced = find_meeting(tagged_edges, |i, j| i != j)
        .map(|[i, j]| i.max(j))
        .or_else(|| (1..rings.len()).find(is_astray));
    misplaced.map_or(Ok(()), |ring| Err(ShapeError::MisplacedHole { part, ring }))
}
