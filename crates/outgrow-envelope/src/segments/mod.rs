//! The lower envelope of segments that start on the vertical axis, and ray shooting at it from
//! below.

mod edge;
mod envelope;
mod line;
mod merge;
mod predicates;
mod tournament;

pub use edge::{EnvelopeEdge, Segment};
pub use envelope::{EnvelopePoint, SegmentEnvelope};
pub use line::{Abscissa, Line, OutOfRange};
