#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod bounds;
mod error;
pub mod exact;
mod ratio;
#[cfg(feature = "serde")]
mod serialization;
mod shape;
mod touch_time;

pub use bounds::{AnyBounds, Bounds};
pub use error::{MAX_MAGNITUDE, MIN_MAGNITUDE, ShapeError, flush_to_zero};
pub use nalgebra::{Point, SVector};
pub use shape::ball::{Ball, Disk};
pub use shape::cap::Cap;
pub use shape::cube::{Cube, Square};
pub use shape::ellipse::Ellipse;
pub use shape::offset_disk::OffsetDisk;
pub use shape::polygon::Polygon;
pub use shape::rect::Rect;
pub use shape::wrapped_rect::WrappedRect;
pub use shape::{ROUNDING_ALLOWANCE, Shape};
pub use touch_time::TouchTime;
