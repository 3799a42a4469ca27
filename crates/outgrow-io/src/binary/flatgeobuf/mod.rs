//! FlatGeobuf: a header, an optional index, and features that each follow their length.
//!
//! The `flatgeobuf` crate gives the verified tables. The features are framed here, so that blocks of
//! them can be read and built on all threads, and in their order.

mod geometry;
mod read;
mod write;

pub(super) use read::open;
pub(super) use write::write;
