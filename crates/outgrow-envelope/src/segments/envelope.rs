//! The envelope and its two queries.
//!
//! A ray that starts below the envelope first meets it on the first edge whose tip is strictly
//! below the ray. A ray through a tip hits nothing if the envelope jumps there, because ends are
//! excluded. If it bends there, it bends downward, so the next edge starts on the ray and has its
//! tip below.

use std::cell::Cell;

use super::merge::lower_envelope;
use super::predicates::cmp_heights;
use super::tournament::Tournament;
use super::{Abscissa, EnvelopeEdge, Line, Segment};

/// Up to this many edges, walking along them takes less time than the tournament's costlier
/// predicates.
const LONGEST_WALK: usize = 16;

/// The lower envelope of segments that start at x = 0.
///
/// ```
/// use outgrow_envelope::{Abscissa, Line, Segment, SegmentEnvelope};
///
/// // y = 1 until x = 2, and y = 3 + x for ever.
/// let envelope = SegmentEnvelope::new([
///     Segment::new(0, Line::new(1.0, 0.0)?, Abscissa::new(2.0)?),
///     Segment::new(1, Line::new(3.0, 1.0)?, Abscissa::INFINITY),
/// ]);
/// assert_eq!(envelope.lowest_at(Abscissa::new(1.0)?).map(|point| point.y()), Some(1.0));
/// assert_eq!(envelope.lowest_at(Abscissa::new(2.0)?).map(|point| point.y()), Some(5.0));
/// # Ok::<(), outgrow_envelope::OutOfRange>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct SegmentEnvelope {
    edges: Box<[EnvelopeEdge]>,
    tournament: Option<Box<Tournament>>,
}

impl SegmentEnvelope {
    /// Builds the envelope of m segments in O(m log m) time.
    pub fn new(segments: impl IntoIterator<Item = Segment>) -> Self {
        let edges = lower_envelope(segments.into_iter());
        let tournament = (edges.len() > LONGEST_WALK).then(|| Box::new(Tournament::new(&edges)));
        Self { edges, tournament }
    }

    /// The most bytes that finished envelopes of `segments` segments in all can hold on the heap.
    /// It saturates.
    pub const fn max_heap_bytes(segments: u64) -> u64 {
        // With at most 2m − 1 edges, the place of one more is left for the tournament's own fields.
        const BYTES_PER_EDGE: usize = size_of::<EnvelopeEdge>() + Tournament::BYTES_PER_EDGE;
        const { assert!(size_of::<Tournament>() <= BYTES_PER_EDGE) };
        segments.saturating_mul(2 * BYTES_PER_EDGE as u64)
    }

    /// The edges from left to right, without gaps: at most 2m − 1 for m segments.
    pub fn edges(&self) -> &[EnvelopeEdge] {
        &self.edges
    }

    /// The point of the envelope at `x`, or `None` if no segment reaches past `x`. Takes O(log m)
    /// time.
    pub fn lowest_at(&self, x: Abscissa) -> Option<EnvelopePoint> {
        let index = self.edges.partition_point(|edge| edge.end <= x);
        (index < self.edges.len()).then(|| self.point_on(index, x))
    }

    /// The first point of the envelope that `ray` is on or above, or `None` if it passes below
    /// every segment.
    ///
    /// For a ray that starts below the envelope, this is where it first meets a segment. Takes
    /// O(log m) time.
    pub fn shoot(&self, ray: Line) -> Option<EnvelopePoint> {
        self.shoot_counting(ray, || ())
    }

    /// The number of predicates that [`shoot`](Self::shoot) evaluates in its search for the edge
    /// that `ray` hits: at most 4⌈log₂ k⌉ + 1 for k edges. It is a measure of cost that does not
    /// depend on the machine.
    pub fn steps_to_shoot(&self, ray: Line) -> usize {
        let steps = Cell::new(0);
        self.shoot_counting(ray, || steps.set(steps.get() + 1));
        steps.get()
    }

    fn shoot_counting(&self, ray: Line, step: impl Fn()) -> Option<EnvelopePoint> {
        let edges = &*self.edges;
        if ray.intercept() >= edges.first()?.line.intercept() {
            return Some(self.point_on(0, Abscissa::ZERO));
        }
        let is_below = |tip: usize| {
            step();
            cmp_heights(edges[tip].line, ray, &edges[tip].end).is_lt()
        };
        let index = match &self.tournament {
            None => (0..edges.len()).find(|&tip| is_below(tip)),
            Some(tournament) => {
                let is_record = |tip| {
                    step();
                    tournament.is_record(edges, tip, ray)
                };
                tournament.first_below(is_record, is_below)
            }
        }?;
        Some(self.point_on(index, Abscissa::of_crossing(edges[index].line, ray)))
    }

    fn point_on(&self, index: usize, x: Abscissa) -> EnvelopePoint {
        let edge = &self.edges[index];
        let at_start = || {
            if index == 0 {
                x.is_zero()
            } else {
                x == self.edges[index - 1].end
            }
        };
        let id = if edge.id_at_start != edge.id && at_start() {
            edge.id_at_start
        } else {
            edge.id
        };
        EnvelopePoint {
            id,
            x,
            y: edge.line.intercept() + edge.line.slope() * x.value(),
        }
    }
}

impl FromIterator<Segment> for SegmentEnvelope {
    fn from_iter<I: IntoIterator<Item = Segment>>(segments: I) -> Self {
        Self::new(segments)
    }
}

/// A point on a [`SegmentEnvelope`].
#[derive(Clone, Copy, Debug)]
pub struct EnvelopePoint {
    id: usize,
    x: Abscissa,
    y: f64,
}

impl EnvelopePoint {
    /// The least id among the segments through the point.
    pub fn id(&self) -> usize {
        self.id
    }

    /// The exact position.
    pub fn x(&self) -> Abscissa {
        self.x
    }

    /// The height, computed in floating point from a line through the point. It may be rounded, or
    /// overflow.
    pub fn y(&self) -> f64 {
        self.y
    }
}
