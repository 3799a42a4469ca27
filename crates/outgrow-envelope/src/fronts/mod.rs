//! Points that move along one axis at constant speeds, and the first of them that another one reaches.

mod arrival;
mod span;
mod tree;

pub use arrival::{Arrival, Front, Ray};
pub use span::Span;
pub use tree::FrontTree;
