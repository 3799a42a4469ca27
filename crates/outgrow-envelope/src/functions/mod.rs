//! The lower envelope of partial functions of several variables, and vertical ray shooting in it.

mod cell;
mod envelope;
mod function;
mod split;
mod work;

pub use envelope::{FunctionEnvelope, OutsideDomain};
pub use function::{Interval, PartialFunction};
pub use work::EnvelopeWork;
