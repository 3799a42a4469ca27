//! The envelopes against brute force, and their costs by counting.

mod cones;
mod functions;
mod sawtooth;
mod segments;
