//! Limits on input, far above real use. They bound the memory that one record can claim.

/// Bytes in one row or feature. A detailed country outline in GeoJSON takes about half of this.
pub(crate) const MAX_RECORD_BYTES: usize = 64 << 20;

/// Columns in a table.
pub(crate) const MAX_COLUMNS: usize = 65_536;

/// Rows searched for the header.
pub(crate) const MAX_TITLE_ROWS: usize = 100;
