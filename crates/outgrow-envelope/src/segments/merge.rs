//! Builds the edges of an envelope by divide and conquer.
//!
//! Two segments from the axis never take turns as a, b, a, b: they cross at most once, and the
//! second change uses up one's end. So m segments give at most 2m − 1 edges, a merge is linear, and
//! the whole takes O(m log m) time.
//!
//! A segment that passes through an edge's interior either overlaps it or is lower on one side.
//! Ties between different lines therefore arise only at the first point of an edge, and one more id
//! for each edge records them.

use std::cmp::Ordering;

use super::predicates::cmp_heights;
use super::{Abscissa, EnvelopeEdge, Segment};

/// The edges of the lower envelope, from left to right.
pub(super) fn lower_envelope(segments: impl Iterator<Item = Segment>) -> Box<[EnvelopeEdge]> {
    // A stack of envelopes, laid end to end in `edges`, that merge like the digits of a binary
    // counter.
    let (mut edges, mut starts, mut merged) = (Vec::new(), Vec::new(), Vec::new());
    let mut merge_top_two = |edges: &mut Vec<EnvelopeEdge>, starts: &mut Vec<usize>| {
        let &[.., first, second] = starts.as_slice() else {
            return false;
        };
        merge(&edges[first..second], &edges[second..], &mut merged);
        starts.pop();
        edges.truncate(first);
        edges.append(&mut merged);
        true
    };
    for (segment, count) in without_hidden(segments).zip(1usize..) {
        starts.push(edges.len());
        edges.push(EnvelopeEdge::whole(segment));
        for _ in 0..count.trailing_zeros() {
            merge_top_two(&mut edges, &mut starts);
        }
    }
    while merge_top_two(&mut edges, &mut starts) {}
    edges.as_slice().into()
}

/// Leaves out the segments that are empty, or strictly above the longest one before them. On
/// typical inputs that is most of them, at a fraction of the cost of merging.
fn without_hidden(segments: impl Iterator<Item = Segment>) -> impl Iterator<Item = Segment> {
    let mut longest: Option<Segment> = None;
    segments.filter(move |segment| match &longest {
        _ if segment.end.is_zero() => false,
        Some(cover) if segment.end <= cover.end => {
            segment.line.intercept() <= cover.line.intercept()
                || cmp_heights(segment.line, cover.line, &segment.end).is_le()
        }
        _ => {
            longest = Some(*segment);
            true
        }
    })
}

/// Sweeps two envelopes from left to right. Between two ends of edges, each of them is a single
/// line.
fn merge(first: &[EnvelopeEdge], second: &[EnvelopeEdge], merged: &mut Vec<EnvelopeEdge>) {
    let (mut first, mut second) = (Cursor::new(first), Cursor::new(second));
    let mut from = Abscissa::ZERO;
    while let (Some(a), Some(b)) = (first.edge(), second.edge()) {
        let ends = a.end.cmp(&b.end);
        let until = if ends.is_le() { a.end } else { b.end };

        let heights = cmp_heights(a.line, b.line, &from);
        let id_at_start = match heights {
            Ordering::Less => a.id_at_start,
            Ordering::Equal => a.id_at_start.min(b.id_at_start),
            Ordering::Greater => b.id_at_start,
        };
        let just_after = heights
            .then(a.line.slope().total_cmp(&b.line.slope()))
            .then(a.id.cmp(&b.id));
        let (lower, upper) = if just_after.is_le() { (a, b) } else { (b, a) };

        if upper.line.slope() < lower.line.slope()
            && cmp_heights(upper.line, lower.line, &until).is_lt()
        {
            let crossing = Abscissa::of_crossing(a.line, b.line);
            append(
                merged,
                EnvelopeEdge {
                    id_at_start,
                    end: crossing,
                    ..lower
                },
            );
            append(
                merged,
                EnvelopeEdge {
                    id_at_start: a.id.min(b.id),
                    end: until,
                    ..upper
                },
            );
        } else {
            append(
                merged,
                EnvelopeEdge {
                    id_at_start,
                    end: until,
                    ..lower
                },
            );
        }

        first.advance(ends.is_le());
        second.advance(ends.is_ge());
        from = until;
    }
    for mut rest in [first, second] {
        while let Some(edge) = rest.edge() {
            append(merged, edge);
            rest.advance(true);
        }
    }
}

fn append(edges: &mut Vec<EnvelopeEdge>, edge: EnvelopeEdge) {
    match edges.last_mut() {
        Some(last) if last.id == edge.id && last.line == edge.line => last.end = edge.end,
        _ => edges.push(edge),
    }
}

/// The part of an envelope that the sweep has yet to pass.
struct Cursor<'a> {
    edges: &'a [EnvelopeEdge],
    at_vertex: bool,
}

impl<'a> Cursor<'a> {
    fn new(edges: &'a [EnvelopeEdge]) -> Self {
        Self {
            edges,
            at_vertex: true,
        }
    }

    /// What remains of the current edge.
    fn edge(&self) -> Option<EnvelopeEdge> {
        let &edge = self.edges.first()?;
        Some(if self.at_vertex {
            edge
        } else {
            EnvelopeEdge {
                id_at_start: edge.id,
                ..edge
            }
        })
    }

    fn advance(&mut self, edge_ends: bool) {
        self.edges = &self.edges[usize::from(edge_ends)..];
        self.at_vertex = edge_ends;
    }
}
