//! The names of areas and lines.
