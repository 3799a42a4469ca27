//! The pieces of a label.
