//! Which strategy is tried when, and for how many steps.
//!
//! The sweep gets O(n) steps and the tree O(n (log n + α)), which nearly always suffice. If not, fat shapes
//! go to the compressed quadtree, whose bound holds for every input. For thin shapes that bound is
//! high, so until as much has been spent, the strategies that suit them take turns on growing budgets.
//! Needles that cross suit no single tree, so for them the forest has a turn before all that.
//!
//! Boxes whose outlines share a point have a second bound, that of the walls. For them both methods take
//! turns on the growing budgets, so the total is within a constant factor of the lower bound. See
//! `docs/guarantee.md`.

use outgrow_geometry::{Bounds, Shape};

use super::instance::Instance;
use super::rest::Rest;
use super::work::Strategy::{Forest, Quadtree, Slabs, Tree, Walls};
use super::work::{Budgets, Work};
use super::{sweep, tree};
use crate::SolveError;

/// How many times as large each round's budgets are as those of the round before.
const GROWTH: u64 = 4;

/// How many times the tree's budget the strategies for thin shapes get, as nothing quick follows them.
const FOREST_SHARE: u64 = 3;
const SLAB_SHARE: u64 = 16;
const WALL_SHARE: u64 = 64;

/// The same for the quadtree, if the walls can follow it.
const QUADTREE_SHARE: u64 = 4;

/// Sets the fate of every shape, and adds the steps taken to `work`.
pub(super) fn settle<S: Shape<Bounds = Bounds<D>>, const D: usize>(
    instance: &Instance<'_, S>,
    forced: &Budgets,
    work: &mut Work,
) -> Result<(), SolveError> {
    let alive = sweep::thin_out(instance, forced, work)?;
    let mut rest = Rest::new(instance, alive, work);
    for (strategy, budget) in forced.after_the_sweep(rest.len()) {
        rest.attempt(strategy, budget)?;
    }

    let mut budget = tree::budget(rest.len(), D).saturating_add(rest.steps_for_scales());
    if rest.are_crossing_needles() {
        rest.attempt(Forest, budget.saturating_mul(FOREST_SHARE))?;
    }
    while !rest.is_empty() {
        rest.attempt(Tree, budget)?;
        if rest.is_empty() {
            break;
        }
        let are_fat = rest.steps_for_thinness() <= budget;
        if rest.are_boxes_with_a_common_point() {
            if are_fat {
                rest.attempt(Quadtree, budget.saturating_mul(QUADTREE_SHARE))?;
            }
            rest.attempt(Walls, budget.saturating_mul(WALL_SHARE))?;
        } else if are_fat {
            rest.attempt(Quadtree, u64::MAX)?;
        } else {
            rest.attempt(Forest, budget.saturating_mul(FOREST_SHARE))?;
            rest.attempt(Slabs, budget.saturating_mul(SLAB_SHARE))?;
        }
        budget = budget.saturating_mul(GROWTH);
    }
    Ok(())
}
