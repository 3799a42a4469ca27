#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

#[cfg(feature = "archive")]
mod archive;
#[cfg(feature = "assets")]
mod assets;
mod dot;
mod markup;
mod overview;
#[cfg(feature = "archive")]
mod publication;
mod style;
mod symbol;
mod tiles;
#[cfg(feature = "archive")]
mod tileset;
#[cfg(feature = "viewer")]
mod viewer;

#[cfg(feature = "archive")]
pub use archive::Archive;
#[cfg(feature = "assets")]
pub use assets::Asset;
pub use dot::Dot;
#[cfg(feature = "archive")]
pub use publication::{Publication, StyleFiles};
pub use style::{Source, Style, StyleError};
pub use symbol::Symbol;
pub use tiles::{NeedsMercator, Property, PropertyValue, Tally, TileRules, TileZooms};
#[cfg(feature = "archive")]
pub use tileset::{Feature, FeatureSource, LinePiece, Summary, TileValue, Tileset, choose_depth};
#[cfg(feature = "viewer")]
pub use viewer::Viewer;
