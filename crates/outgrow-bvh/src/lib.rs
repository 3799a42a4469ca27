#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod column;
mod cone;
mod curve;
mod fixed;
mod hilbert;
mod instruction_set;
mod kind;
mod list;
mod node;
mod packet;
mod query;
#[cfg(not(target_feature = "simd128"))]
mod scalar;
mod scan;
mod search;
mod split;
mod tree;
mod vector;
mod walk;

pub use column::LANES;
pub use curve::curve_order;
pub use fixed::{Findings, FixedTree};
pub use instruction_set::InstructionSet;
pub use kind::{Balls, Boxes, Kind};
pub use packet::Packet;
pub use search::{Hit, Search};
pub use split::split_order;
pub use tree::Bvh;
