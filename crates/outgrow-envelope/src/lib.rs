#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod fronts;
mod functions;
mod segments;

pub use fronts::{Arrival, Front, FrontTree, Ray, Span};
pub use functions::{EnvelopeWork, FunctionEnvelope, Interval, OutsideDomain, PartialFunction};
pub use segments::{
    Abscissa, EnvelopeEdge, EnvelopePoint, Line, OutOfRange, Segment, SegmentEnvelope,
};
