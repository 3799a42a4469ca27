//! Parquet and GeoParquet, through the `parquet` crate and Arrow.
//!
//! A scan decodes only the columns that it is asked for. From Parquet to Parquet the old columns are
//! copied as compressed bytes, which keeps even the types that Arrow lacks, and only the new ones are
//! encoded.

mod arrays;
mod geo;
mod metadata;
mod read;
mod write;

pub(super) use read::open;
pub(super) use write::write;
