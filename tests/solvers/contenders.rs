//! The solvers under test: the catalogue, and settings that take small inputs off their short cuts.

use std::num::NonZeroUsize;

use outgrow_geometry::{Ball, Cap, Cube, Ellipse, Polygon, Rect, WrappedRect};
use outgrow_solvers::{Bucketed, Catalog, Fast, InstructionSet, RangeTree, Solver};

/// A shape with the solvers to test on it.
pub(crate) trait Contenders: Sized {
    fn contenders() -> Vec<Box<dyn Solver<Self>>>;
}

fn general<S: Catalog>() -> Vec<Box<dyn Solver<S>>>
where
    Bucketed: Solver<S>,
{
    let mut solvers = S::solvers();
    // On inputs as small as ours, a default bucket holds three shapes at most.
    solvers.push(Box::new(
        Bucketed::new().with_bucket_size(NonZeroUsize::new(16).unwrap()),
    ));
    solvers
}

impl<const D: usize> Contenders for Cube<D> {
    fn contenders() -> Vec<Box<dyn Solver<Self>>> {
        let mut solvers = general();
        // By default it would scan them, and build no tree or envelope.
        solvers.push(Box::new(RangeTree::new().with_scan_limit(1)));
        solvers
    }
}

macro_rules! with_general_contenders {
    ($($shape:ident $(<$dimension:ident>)?),*) => {$(
        impl$(<const $dimension: usize>)? Contenders for $shape$(<$dimension>)? {
            fn contenders() -> Vec<Box<dyn Solver<Self>>> {
                general()
            }
        }
    )*};
}

with_general_contenders!(Ball<D>, Rect<D>, WrappedRect, Cap, Ellipse, Polygon);

/// The fast solver with each instruction set that this machine has.
pub(crate) fn every_fast() -> Vec<Fast> {
    let sets = InstructionSet::available().into_iter();
    sets.map(|set| Fast::new().with_instruction_set(set))
        .collect()
}
