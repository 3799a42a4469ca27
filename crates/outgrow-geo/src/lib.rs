#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod area;
mod crs;
mod encoding;
mod error;
mod flat;
mod geometry;
mod label;
mod line;
mod measure;

pub use area::{InnerPoint, Region};
pub use crs::Crs;
pub use encoding::{OutlineError, parse_outline};
pub use error::{CrsError, GeometryError};
pub use flat::{Path, Surface};
pub use geometry::{Geometry, Position};
pub use line::{Course, Courses, Network, Site, Station};
