#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

pub use outgrow_geometry::*;
pub use outgrow_map::*;
pub use outgrow_solvers::*;

pub use outgrow_envelope as envelope;
pub use outgrow_quadtree as quadtree;
pub use outgrow_rangetree as rangetree;

/// The elimination order of `shapes`, given most important first, by the solver [`Fast`] and at its
/// cost. To watch or cancel the run, or to choose the solver, see [`Solver`].
///
/// # Errors
///
/// [`SolveError`] if there are more shapes than the solver can number.
pub fn solve<S>(shapes: &[S]) -> Result<Elimination, SolveError>
where
    Fast: Solver<S>,
{
    Fast::new().solve(shapes)
}

/// The minzooms of `labels`, given most important first, in the default [`Layout`]: Web Mercator as
/// MapLibre draws it. The cost is that of [`solve`].
///
/// # Errors
///
/// [`MapError`] naming the first invalid label.
pub fn minzooms(labels: &[Label<'_>]) -> Result<Minzooms, MapError> {
    Layout::new().place(labels)?.minzooms()
}
