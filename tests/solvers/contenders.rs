//! The solvers under test: the catalogue, and settings that take small inputs off their short cuts.

use outgrow_geometry::{Ball, Cap, Cube, Ellipse, Polygon, Rect, WrappedRect};
use outgrow_solvers::{Catalog, Fast, RangeTree, Solver};

/// A shape with the solvers to test on it.
pub(crate) trait Contenders: Catalog {
    fn contenders() -> Vec<Box<dyn Solver<Self>>> {
        Self::solvers()
    }
}

impl<const D: usize> Contenders for Cube<D> {
    fn contenders() -> Vec<Box<dyn Solver<Self>>> {
        let mut solvers = Self::solvers();
        // By default it scans inputs as small as ours, and would build no tree or envelope.
        solvers.push(Box::new(RangeTree::new().scan_limit(1)));
        solvers
    }
}

impl<const D: usize> Contenders for Ball<D> {}
impl<const D: usize> Contenders for Rect<D> {}
impl Contenders for WrappedRect {}
impl Contenders for Cap {}
impl Contenders for Ellipse {}
impl Contenders for Polygon {}

/// The fast solver with each instruction set that this machine has.
pub(crate) fn every_fast() -> Vec<Fast> {
    vec![Fast::new()]
}
