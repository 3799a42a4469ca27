//! The limits that both the checks and their messages need.

pub(crate) const MAX_PIXELS: f64 = 1e9;

/// As many as the solvers take.
pub(crate) const MAX_LEN: usize = i32::MAX as usize;

pub(crate) const MAX_POSITIONS: usize = outgrow_choices::MAX_ALTERNATIVES;
