//! The tree against brute force, and the orders against what they promise.

mod fixed;
mod orders;
mod searches;
