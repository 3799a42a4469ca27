//! Names along lines: segments are joined into courses, and each course gets stations for its name.

mod course;
mod junctions;
mod network;
mod span;
mod stations;

pub use course::{Course, Courses};
pub use network::Network;
pub use stations::{Site, Station};
