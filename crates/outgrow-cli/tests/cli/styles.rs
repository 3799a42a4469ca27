//! The style, and what is written beside it.
