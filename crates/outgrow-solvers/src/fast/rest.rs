//! Settles the shapes that the sweep leaves.

use outgrow_geometry::{Bounds, Shape};

use super::instance::Instance;
use super::roster::Roster;
use super::tree;
use super::work::{Budgets, Strategy, Work};
use crate::SolveError;

/// Sets the fates of the `alive`, which are ascending indices and include their own eliminators.
pub(super) fn settle<S: Shape<Bounds = Bounds<D>>, const D: usize>(
    instance: &Instance<'_, S>,
    alive: Vec<u32>,
    budgets: &Budgets,
    _: &mut Work,
) -> Result<(), SolveError> {
    let _ = budgets.per_shape(Strategy::Tree);
    tree::settle(instance, &Roster::new(alive))
}
