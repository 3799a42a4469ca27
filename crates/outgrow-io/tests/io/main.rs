//! The reader and the writer against independent parsers, and against damaged input.

mod agreement;
mod damage;
mod laws;
mod numbers;
mod outlines;
mod replacing;
