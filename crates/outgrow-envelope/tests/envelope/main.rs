//! The envelopes against brute force, and their costs by counting.

mod sawtooth;
mod segments;
