#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod font;

pub use font::{Font, FontError, TextExtent};
