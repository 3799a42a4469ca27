//! The outputs as data. Real browsers and tippecanoe read them in `tests/maps`.

#[cfg(feature = "archive")]
mod archive;
#[cfg(feature = "archive")]
mod decoded;
mod maps;
mod style;
mod tiles;
#[cfg(feature = "viewer")]
mod viewer;
