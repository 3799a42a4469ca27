//! Which solvers take which shapes, for programs that choose a solver at run time.
//!
//! The lists are `#[inline]`, so that a program compiles only the solvers of the shapes it uses.

use outgrow_geometry::{
    Ball, Bounds, Cap, Cube, Ellipse, OffsetDisk, Polygon, Rect, Shape, WrappedRect,
};

use crate::{
    Bucketed, CompressedQuadtree, Fast, Quadratic, Quadtree, RangeTree, Simulation, Solver, Walls,
};

/// The [name](Solver::name) of every solver of this crate, the default first.
pub const SOLVER_NAMES: &[&str] = &[
    "fast",
    "simulation",
    "quadratic",
    "bucketed",
    "quadtree",
    "compressed-quadtree",
    "range-tree",
    "walls",
];

/// A shape that can list its solvers.
///
/// ```
/// use outgrow_geometry::Disk;
/// use outgrow_solvers::Catalog;
///
/// let solver = Disk::solver_named("quadratic");
/// assert!(solver.is_some_and(|solver| solver.solve(&[]).is_ok()));
/// assert!(Disk::solver_named("range-tree").is_none(), "it takes only cubes");
/// ```
pub trait Catalog: Sized {
    /// Every solver that takes this shape, with default settings, [`Fast`] first. [`Walls`] may
    /// still refuse some inputs.
    fn solvers() -> Vec<Box<dyn Solver<Self>>>;

    /// The solver called `name`, if it takes this shape.
    fn solver_named(name: &str) -> Option<Box<dyn Solver<Self>>> {
        Self::solvers()
            .into_iter()
            .find(|solver| solver.name() == name)
    }
}

/// The solvers that take every shape.
fn general<S: Shape<Bounds = Bounds<D>>, const D: usize>() -> Vec<Box<dyn Solver<S>>> {
    vec![
        Box::new(Fast::new()),
        Box::new(Simulation::new()),
        Box::new(Quadratic::new()),
        Box::new(Bucketed::new()),
        Box::new(CompressedQuadtree::new()),
    ]
}

/// The solver of boxes in the plane, if that is where `S` lies.
fn walls<S: Shape<Bounds = Bounds<D>>, const D: usize>() -> Option<Box<dyn Solver<S>>> {
    (D == 2).then(|| Box::new(Walls::new()) as _)
}

impl<const D: usize> Catalog for Ball<D> {
    #[inline]
    fn solvers() -> Vec<Box<dyn Solver<Self>>> {
        let mut solvers = general();
        solvers.insert(solvers.len() - 1, Box::new(Quadtree::new()));
        solvers
    }
}

impl<const D: usize> Catalog for Cube<D> {
    #[inline]
    fn solvers() -> Vec<Box<dyn Solver<Self>>> {
        let mut solvers = general();
        solvers.insert(solvers.len() - 1, Box::new(Quadtree::new()));
        solvers.push(Box::new(RangeTree::new()));
        solvers.extend(walls());
        solvers
    }
}

impl<const D: usize> Catalog for Rect<D> {
    #[inline]
    fn solvers() -> Vec<Box<dyn Solver<Self>>> {
        general().into_iter().chain(walls()).collect()
    }
}

impl Catalog for WrappedRect {
    #[inline]
    fn solvers() -> Vec<Box<dyn Solver<Self>>> {
        general().into_iter().chain(walls()).collect()
    }
}

impl Catalog for Cap {
    #[inline]
    fn solvers() -> Vec<Box<dyn Solver<Self>>> {
        general()
    }
}

impl Catalog for Ellipse {
    #[inline]
    fn solvers() -> Vec<Box<dyn Solver<Self>>> {
        general()
    }
}

impl Catalog for Polygon {
    #[inline]
    fn solvers() -> Vec<Box<dyn Solver<Self>>> {
        general()
    }
}

impl Catalog for OffsetDisk {
    #[inline]
    fn solvers() -> Vec<Box<dyn Solver<Self>>> {
        general()
    }
}
