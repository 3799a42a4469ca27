#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod allowance;
mod area;
mod crs;
mod error;
mod flat;
mod geojson;
mod geometry;
mod label;
mod line;
mod measure;
mod outline;
mod parse;
mod text;
mod wkb;
mod wkt;

pub use area::{InnerPoint, Region};
pub use crs::Crs;
pub use error::{CrsError, GeometryError};
pub use flat::{Path, Surface};
pub use geometry::{Geometry, Position};
pub use line::{Course, Courses, Network, Site, Station};
pub use outline::{OutlineError, parse_outline};
