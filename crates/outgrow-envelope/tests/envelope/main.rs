//! The envelopes against brute force, and their costs by counting.

mod cones;
mod fronts;
mod functions;
mod sawtooth;
mod segments;
