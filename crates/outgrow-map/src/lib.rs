#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod anchor;
mod anchors;
mod block;
#[cfg(not(target_family = "wasm"))]
mod centred;
mod clusters;
mod error;
mod fault;
mod footprint;
mod ground;
mod groups;
mod icons;
mod index;
mod label;
mod labels;
mod layout;
mod limits;
mod measuring;
mod minzooms;
mod order;
mod pass;
mod placing;
mod projection;
mod solving;
#[cfg(feature = "serde")]
mod stored;
mod symbol;
mod text_scale;
mod ties;
mod verification;
mod viewport;
mod zoom;

pub use anchor::Anchor;
pub use anchors::Anchors;
pub use clusters::Cluster;
pub use error::{LabelError, MapError, UnknownName};
pub use fault::LabelFault;
pub use icons::Icons;
pub use index::LabelIndex;
pub use label::Label;
pub use labels::Labels;
pub use layout::Layout;
pub use minzooms::Minzooms;
pub use outgrow_text::{Coverage, Face, Font, FontError, TextExtent};
pub use projection::Projection;
pub use text_scale::TextScale;
pub use ties::Ties;
pub use viewport::Viewport;
