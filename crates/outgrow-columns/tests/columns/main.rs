//! The rules for names, numbers and columns in memory.

mod dates;
mod frames;
mod guesses;
mod numbers;
