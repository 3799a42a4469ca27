#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod array;
mod blobs;
mod cells;
mod columns;
mod dates;
mod degrees;
mod frame;
mod guess;
mod kind;
pub mod marks;
mod message;
pub mod names;
pub mod number;
mod numbers;
mod properties;
mod texts;

pub use array::Array;
pub use blobs::{Blobs, Offsets};
pub use cells::{Cells, Flaw, NumberKey, Request, TextKey};
pub use columns::{Columns, Geometry, SourceError, System};
pub use dates::{AmbiguousDate, Dates};
pub use frame::Frame;
pub use guess::point::{Axes, guess_point};
pub use guess::roles::{guess_geometry, guess_priority, guess_text};
pub use kind::Kind;
pub use message::{cell_problem, listed, quoted};
pub use names::{NameError, find, missing};
pub use number::{DecimalMark, Notation, is_missing};
pub use numbers::Numbers;
pub use properties::{Properties, Scalar};
pub use texts::{Texts, trimmed};
