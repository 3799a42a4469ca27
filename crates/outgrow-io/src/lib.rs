#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod blocks;
mod delimited;
mod draft;
mod encoding;
mod error;
mod format;
mod geojson;
mod limits;
mod names;
mod note;
mod number;
mod options;
mod outline;
mod output;
mod row;
mod selection;
mod source;
mod table;
mod window;
mod write;

pub use encoding::Encoding;
pub use error::{Error, ErrorKind};
pub use format::Format;
pub use note::Note;
pub use number::{DecimalMark, Notation};
pub use options::ReadOptions;
pub use outline::parse_outline;
pub use output::Output;
pub use selection::{NumberKey, RowState, Selection, TextKey, Texts, Values};
pub use table::{Column, Table};
pub use write::{Value, Writer};
