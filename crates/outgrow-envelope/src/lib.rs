#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod segments;

pub use segments::{
    Abscissa, EnvelopeEdge, EnvelopePoint, Line, OutOfRange, Segment, SegmentEnvelope,
};
