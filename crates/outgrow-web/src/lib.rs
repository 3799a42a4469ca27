#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

#[cfg(feature = "archive")]
mod archive;
mod markup;
mod overview;
mod style;
mod tiles;
#[cfg(feature = "viewer")]
mod viewer;

#[cfg(feature = "archive")]
pub use archive::Archive;
pub use style::{Source, Style, StyleError};
pub use tiles::{NeedsMercator, Property, PropertyValue, TileRules, TileZooms};
#[cfg(feature = "viewer")]
pub use viewer::Viewer;
