//! Limits on input, far above real use. They bound the memory that one record can claim.

/// Bytes in one row or feature. A detailed country outline in GeoJSON takes about half of this.
pub(crate) const MAX_RECORD_BYTES: usize = 64 << 20;

/// Columns in a table, and members in a JSON object that is taken apart.
pub(crate) const MAX_COLUMNS: usize = 65_536;

/// Levels of arrays and objects in one JSON value.
pub(crate) const MAX_NESTING: usize = 256;

/// Rows searched for the header.
pub(crate) const MAX_TITLE_ROWS: usize = 100;
