//! The tree against brute force, and the orders against what they promise.

mod orders;
mod searches;
