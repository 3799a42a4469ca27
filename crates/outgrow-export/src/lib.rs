#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod earlier;
mod features;
mod geometry;
mod table;

pub use features::Features;
pub use table::with_outcome;
