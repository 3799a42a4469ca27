//! Parquet and GeoParquet, on the `parquet` crate's column readers and writers, without Arrow.
//!
//! A scan decodes only the leaves that it is asked for, a thousand rows at a time. From Parquet to
//! Parquet the old columns are copied as compressed bytes, and only the new ones are encoded.

mod arrow_schema;
mod encode;
mod footer;
mod geo;
mod leaf;
mod nesting;
mod pages;
mod read;
mod scalar;
mod splice;
mod thrift;
mod write;

pub(super) use read::open;
pub(super) use write::write;
