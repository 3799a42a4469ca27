//! Guessing a column's role from the parts of its name.
//!
//! Each role ranks the names. The best wins, and a tie for the best is an error that names both,
//! since a wrong guess would give a result that looks right.

mod parts;
pub(crate) mod point;
pub(crate) mod roles;
