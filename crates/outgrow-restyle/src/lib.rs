#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

// Each group uses only itself and the groups above it.

// The vocabulary.
mod error;
mod feature;
mod files;
mod progress;
mod summary;
mod zooms;

// What MapLibre would do.
mod shaping;
mod style;

// The stages.
mod assets;
mod input;
mod labels;
mod outputs;
mod publication;
mod selection;
mod solve;
mod symbols;

mod restyle;

pub use error::{Error, ErrorKind};
pub use restyle::Restyle;
pub use summary::{LayerReport, Summary};
