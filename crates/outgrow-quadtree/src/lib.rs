#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod build;
mod candidates;
mod cell;
mod error;
mod neighbours;
mod norm;
mod spread;
mod tree;
mod z_order;

pub use candidates::{CandidatePairs, Candidates};
pub use cell::Cell;
pub use error::QuadtreeError;
pub use neighbours::Neighbours;
pub use norm::Norm;
pub use spread::rate_ratio;
pub use tree::{Node, Quadtree};
