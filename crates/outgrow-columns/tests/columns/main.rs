//! The rules for names, numbers and columns in memory.

mod frames;
mod guesses;
mod numbers;
