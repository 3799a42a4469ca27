//! FlatGeobuf: a header, an optional index, and features that each follow their length.
//!
//! The `flatgeobuf` crate gives the verified tables, and hands their geometries to `geozero`. The
//! features are framed here. Its reader can start only at the first one, where we need any block,
//! and its writer has no null geometry, which every row without a position needs, and splits the
//! rings and lines inside a collection.

mod geometry;
mod read;
mod write;

pub(super) use read::open;
pub(super) use write::write;
