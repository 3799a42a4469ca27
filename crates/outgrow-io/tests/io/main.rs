//! The reader and the writer against independent parsers, and against damaged input.

mod agreement;
mod damage;
mod geometries;
mod json;
mod laws;
mod numbers;
mod ordinary;
mod replacing;
mod several;
mod support;
mod values;
