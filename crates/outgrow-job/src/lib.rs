#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod admission;
mod error;
mod job;
mod labels;
mod note;
mod options;
mod outcome;
mod position;
mod priority;
mod shapes;
mod sheet;
mod spelling;
mod verify;

pub use error::{Error, ErrorKind};
pub use job::{Job, Stage};
pub use labels::map::{LabelMap, PlacedLabel, ShortText};
pub use labels::measures::Outline;
pub use note::Note;
pub use options::{
    Arity, Descriptor, Geometries, Lines, Options, PerLabel, ShapeName, SolverName, TileZoom, Topic,
};
pub use outcome::{NewColumn, Outcome, Points};
pub use outgrow_columns::{Columns, Frame};
pub use spelling::Spelling;
pub use verify::verdict::{CellCheck, Verdict};
