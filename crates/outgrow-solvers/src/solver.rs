//! The interface that all algorithms share.

use std::fmt::Debug;

use crate::{Elimination, Monitor, SolveError};

/// An algorithm that computes the elimination order of shapes of type `S`.
///
/// Shapes are given most important first. Shape `i` is eliminated at the earliest time at which it
/// touches a more important shape that lives strictly longer; if several do so at once, by the most
/// important of them. All solvers give the same result, and differ only in cost and in the shapes
/// that they take. To write one, see [`Ledger`](crate::Ledger).
pub trait Solver<S>: Debug + Send + Sync {
    /// The solver's name on the command line.
    fn name(&self) -> &'static str;

    /// Like [`solve`](Solver::solve), reporting progress to `monitor`.
    ///
    /// # Errors
    ///
    /// As for `solve`, and [`SolveError::Cancelled`] if the monitor asks to stop.
    fn solve_with(&self, shapes: &[S], monitor: &Monitor<'_>) -> Result<Elimination, SolveError>;

    /// Computes when each shape is eliminated, and by which other. Each solver states its cost.
    ///
    /// # Errors
    ///
    /// If the input is too large for this solver, a shape has invalid bounds, or the shapes do not
    /// all wrap around alike.
    fn solve(&self, shapes: &[S]) -> Result<Elimination, SolveError> {
        self.solve_with(shapes, &Monitor::new())
    }
}

macro_rules! solve_through {
    ($($pointer:ty),*) => {$(
        impl<S, T: Solver<S> + ?Sized> Solver<S> for $pointer {
            fn name(&self) -> &'static str {
                T::name(self)
            }

            fn solve_with(&self, shapes: &[S], monitor: &Monitor<'_>) -> Result<Elimination, SolveError> {
                T::solve_with(self, shapes, monitor)
            }

            fn solve(&self, shapes: &[S]) -> Result<Elimination, SolveError> {
                T::solve(self, shapes)
            }
        }
    )*};
}

solve_through!(&T, Box<T>);
