//! Segments, and the pieces of them that make up an envelope.

use super::{Abscissa, Line};

/// The part of a line over `0 ≤ x < end`, with an id that queries report.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Segment {
    pub(super) id: usize,
    pub(super) line: Line,
    pub(super) end: Abscissa,
}

impl Segment {
    /// A segment that is endless if `end` is [`Abscissa::INFINITY`], and empty if it is
    /// [`Abscissa::ZERO`].
    ///
    /// Among segments through one point the least `id` wins. Ids need not be distinct or
    /// consecutive.
    pub fn new(id: usize, line: Line, end: Abscissa) -> Self {
        Self { id, line, end }
    }
}

/// A maximal piece of one segment on an envelope. It starts where the edge before it ends, or else
/// at 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct EnvelopeEdge {
    pub(super) id: usize,
    /// The least id among all segments through the edge's first point. That segment may have no
    /// edge at all.
    pub(super) id_at_start: usize,
    pub(super) line: Line,
    pub(super) end: Abscissa,
}

impl EnvelopeEdge {
    /// The id of the segment that this is a piece of: the least, if several overlap here.
    pub fn id(&self) -> usize {
        self.id
    }

    /// The line that the edge lies on.
    pub fn line(&self) -> Line {
        self.line
    }

    /// The first position past the edge.
    pub fn end(&self) -> Abscissa {
        self.end
    }

    pub(super) fn whole(Segment { id, line, end }: Segment) -> Self {
        Self {
            id,
            id_at_start: id,
            line,
            end,
        }
    }
}
