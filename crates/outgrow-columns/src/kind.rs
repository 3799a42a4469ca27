//! The type of a column.

/// What the cells of a column are, leaving missing ones aside.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// Integers or floats.
    Number,
    /// Strings.
    Text,
    /// True or false.
    Boolean,
    /// Objects or arrays.
    Nested,
    /// The source has no types, or the cells differ.
    Unknown,
}
