#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod allowance;
mod crs;
mod error;
mod geojson;
mod geometry;
mod label;
mod outline;
mod parse;
mod text;
mod wkb;
mod wkt;

pub use crs::Crs;
pub use error::{CrsError, GeometryError};
pub use geometry::{Geometry, Position};
pub use label::Surface;
pub use outline::{OutlineError, parse_outline};
