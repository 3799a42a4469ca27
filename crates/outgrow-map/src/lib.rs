#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod anchor;
mod disk;
mod error;
mod footprint;
mod groups;
mod index;
mod label;
mod labels;
mod layout;
mod minzooms;
mod projection;
mod threads;
mod verification;
mod zoom;

pub use anchor::Anchor;
pub use error::{LabelError, MapError, UnknownName};
pub use index::{LabelIndex, Viewport};
pub use label::Label;
pub use labels::Labels;
pub use layout::Layout;
pub use minzooms::Minzooms;
pub use outgrow_text::{Font, FontError, TextExtent};
pub use projection::Projection;
pub use verification::LabelFault;
