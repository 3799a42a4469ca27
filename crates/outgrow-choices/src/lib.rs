#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod batch;
mod cast;
mod composite;
mod contact;
mod error;
mod extent;
mod fate;
mod figures;
mod fill;
mod lanes;
mod look_ahead;
mod moment;
mod node;
mod part;
mod pile;
mod rules;
mod run;
mod schedule;
mod search;
mod seating;
mod sides;
mod stage;
mod standing;
mod subject;
mod tree;
mod verifier;
mod walk;

pub use composite::Composite;
pub use error::ChoiceError;
pub use fate::Fate;
pub use figures::{Alternative, Figures, Head, MAX_ALTERNATIVES, Pinned, Role};
pub use part::Part;
pub use rules::Rules;
pub use verifier::claim::{Claim, Fault, FaultKind};
