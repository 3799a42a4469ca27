#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod builder;
mod footprint;
mod level;
mod tree;

pub use builder::{RangeTreeBuilder, TooManyPoints, Toward};
pub use footprint::Footprint;
pub use level::{Members, RangePart};
pub use tree::MultiLevelTree;
