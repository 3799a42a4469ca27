#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod bins;
mod budget;
mod extent;
mod grid;
mod lanes;
mod overlaps;
mod queue;
mod scan;
mod strip;
mod strips;
mod sweep;

pub use budget::TooMuchWork;
pub use extent::Extent;
pub use overlaps::{Overlaps, Pair};
pub use sweep::Sweep;
