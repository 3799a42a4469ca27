//! The trees against a model in big integers that follows the definitions to the letter.

mod candidates;
mod inputs;
mod model;
mod refusals;
mod spread;
mod structure;
