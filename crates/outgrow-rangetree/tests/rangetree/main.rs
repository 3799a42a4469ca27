//! The range tree against brute force, and its costs by counting.

mod costs;
mod queries;
