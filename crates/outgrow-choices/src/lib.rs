#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod cast;
mod contact;
mod error;
mod fate;
mod figure;
mod fill;
mod frontier;
mod kept;
mod moment;
mod node;
mod overlap;
mod part;
mod rules;
mod run;
mod scan;
mod search;
mod sides;
mod stage;
mod standing;
mod tree;
mod verifier;

pub use error::ChoiceError;
pub use fate::Fate;
pub use figure::{Composite, Figure, MAX_PARTS};
pub use part::Part;
pub use rules::Rules;
pub use verifier::claim::{Claim, Fault, FaultKind};
