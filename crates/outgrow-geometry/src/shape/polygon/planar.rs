//! Exact questions about outlines at rest: do edges meet, and what does a ring enclose?
//!
//! Edges are swept from left to right, and only those whose boxes overlap are tested. That takes
//! `O(n log n)` time plus the number of pairs that overlap in x, which is `O(n²)` at worst.

use super::cross::{Xy, cross};

/// The edges of a ring, starting with the one that closes it.
pub(super) fn edges(ring: &[Xy]) -> impl Iterator<Item = [Xy; 2]> {
    ring.last()
        .into_iter()
        .chain(ring)
        .zip(ring)
        .map(|(&from, &to)| [from, to])
}

/// Positive if `point` is to the left of `edge`, zero if it is on its line.
pub(super) fn side(edge: [Xy; 2], point: Xy) -> f64 {
    cross(edge, [edge[0], point])
}

/// Whether `ring` encloses `point`, which must not lie on it.
pub(super) fn encloses(ring: &[Xy], point: Xy) -> bool {
    let passes_on_the_right = |&[from, to]: &[Xy; 2]| {
        let rises = to[1] > point[1];
        rises != (from[1] > point[1]) && rises == (side([from, to], point) > 0.0)
    };
    edges(ring).filter(passes_on_the_right).count() % 2 == 1
}

/// The tags of two edges that share a point, among the pairs that `matters` accepts.
pub(super) fn find_meeting<T: Copy>(
    edges: impl Iterator<Item = ([Xy; 2], T)>,
    matters: impl Fn(T, T) -> bool,
) -> Option<[T; 2]> {
    let span =
        |[from, to]: [Xy; 2], axis: usize| [from[axis].min(to[axis]), from[axis].max(to[axis])];
    let mut edges: Vec<_> = edges
        .map(|(edge, tag)| (span(edge, 0), span(edge, 1), edge, tag))
        .collect();
    edges.sort_by(|a, b| a.0[0].total_cmp(&b.0[0]));
    edges
        .iter()
        .enumerate()
        .find_map(|(i, &([_, right], [bottom, top], edge, tag))| {
            edges[i + 1..]
                .iter()
                .take_while(|([left, _], ..)| *left <= right)
                .filter(|(_, [low, high], ..)| *low <= top && bottom <= *high)
                .find(|&&(.., other, other_tag)| {
                    matters(tag, other_tag) && straddles(edge, other) && straddles(other, edge)
                })
                .map(|&(.., other_tag)| [tag, other_tag])
        })
}

/// Whether `edge` has a point on the line through `line`.
fn straddles(edge: [Xy; 2], line: [Xy; 2]) -> bool {
    let [from, to] = edge.map(|end| side(line, end));
    from.min(to) <= 0.0 && from.max(to) >= 0.0
}
