#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod ahead;
mod bucketed;
mod catalog;
mod chain;
mod elimination;
mod eliminators;
mod error;
mod fast;
mod growing_box;
mod ledger;
mod meter;
mod monitor;
mod order;
mod quadratic;
mod quadtree;
mod range_tree;
mod ranking;
mod referee;
mod simulation;
mod solver;
#[cfg(feature = "serde")]
mod stored;
mod verifier;
mod walls;

pub use bucketed::Bucketed;
pub use catalog::{Catalog, SOLVER_NAMES};
pub use elimination::Elimination;
pub use eliminators::Eliminators;
pub use error::SolveError;
pub use fast::{Fast, Strategy, Work};
pub use ledger::Ledger;
pub use monitor::Monitor;
pub use outgrow_bvh::InstructionSet;
pub use outgrow_envelope::EnvelopeWork;
pub use quadratic::Quadratic;
pub use quadtree::{CompressedQuadtree, Quadtree};
pub use range_tree::RangeTree;
pub use ranking::{Priority, Ranking};
pub use simulation::Simulation;
pub use solver::Solver;
pub use verifier::{Claim, Fault, FaultKind, verify, verify_until};
pub use walls::Walls;
