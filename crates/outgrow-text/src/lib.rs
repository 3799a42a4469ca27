#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod arabic;
mod clusters;
mod coverage;
mod error;
mod estimate;
mod face;
mod file;
mod font;
#[cfg(feature = "shaping")]
mod harfbuzz;
mod lines;
mod metrics;
mod ruler;
mod script;
mod size;
mod stack;
mod tables;
mod wrap;

pub use coverage::Coverage;
pub use error::FontError;
pub use face::Face;
pub use font::{Font, TextExtent};
