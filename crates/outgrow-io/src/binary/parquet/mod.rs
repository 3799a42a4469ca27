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

use crate::error::Error;

fn failure(cause: impl std::fmt::Display) -> Error {
    let cause = cause.to_string().replace(char::is_control, " ");
    Error::syntax(format!("the Parquet data cannot be read: {cause:.200}"))
}
