#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

// Each group uses only itself and the groups above it.

// The vocabulary.
mod cell;
mod encoding;
mod error;
mod format;
mod geometry;
mod input;
mod limits;
mod note;
mod options;
mod row;
mod syntax;

// What a format gives when it is read, and what it gets when it is written.
mod dataset;
mod export;
mod marks;
mod rows;

// The formats.
mod binary;
mod concat;
mod text;
mod write;

// The public face.
mod content;
mod identity;
mod output;
mod read;
mod table;
mod writer;

pub use content::Content;
pub use encoding::Encoding;
pub use error::{Error, ErrorKind};
pub use export::settings::Value;
pub use format::Format;
pub use identity::FileId;
pub use note::Note;
pub use options::ReadOptions;
pub use outgrow_columns::{DecimalMark, Notation, Request as Selection};
pub use output::{Output, Staged};
pub use table::{Column, Table};
pub use writer::Writer;
