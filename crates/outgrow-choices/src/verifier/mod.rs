//! Checks a result against the definition. It shares the exact contact of two parts, and of
//! two bounds, with the solver, and none of its searching, drafting or queueing.

pub(crate) mod audit;
mod case;
pub(crate) mod claim;
mod kd_tree;
mod record;
mod turns;
