//! The reader and the writer against independent parsers, and against damaged input.

mod agreement;
mod damage;
mod geometries;
mod json;
mod laws;
mod memory;
mod numbers;
mod ordinary;
mod outlines;
mod replacing;
mod several;
mod support;
