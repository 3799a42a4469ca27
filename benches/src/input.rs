//! One type for inputs of any shape, so that families fit in one table.

use outgrow_geometry::{Ball, Cap, Disk, Rect, Square, WrappedRect};
use outgrow_solvers::{Catalog, Elimination, Fast, Solver};

/// Shapes in priority order. [`with_shapes!`](crate::with_shapes) runs generic code on them.
#[derive(Clone, Debug)]
pub enum Input {
    /// Disks in the plane.
    Disks(Vec<Disk>),
    /// Squares in the plane.
    Squares(Vec<Square>),
    /// Boxes in the plane.
    Boxes(Vec<Rect<2>>),
    /// Boxes on a cylinder.
    WrappedBoxes(Vec<WrappedRect>),
    /// Balls in space.
    Balls(Vec<Ball<3>>),
    /// Disks on the sphere.
    Caps(Vec<Cap>),
}

/// Evaluates an expression on the shapes of an [`Input`], whatever their type:
/// `with_shapes!(&input, |shapes| shapes.len())`.
#[macro_export]
macro_rules! with_shapes {
    ($input:expr, |$shapes:ident| $body:expr) => {
        match $input {
            $crate::Input::Disks($shapes) => $body,
            $crate::Input::Squares($shapes) => $body,
            $crate::Input::Boxes($shapes) => $body,
            $crate::Input::WrappedBoxes($shapes) => $body,
            $crate::Input::Balls($shapes) => $body,
            $crate::Input::Caps($shapes) => $body,
        }
    };
}

impl Input {
    /// The number of shapes.
    pub fn count(&self) -> usize {
        with_shapes!(self, |shapes| shapes.len())
    }

    /// The elimination order, by `fast`.
    ///
    /// # Panics
    ///
    /// If there are more shapes than it can number.
    pub fn solve(&self, fast: &Fast) -> Elimination {
        with_shapes!(self, |shapes| fast.solve(shapes)).expect("the input is not too large")
    }

    /// The bytes that the shapes take, not counting what they point to.
    pub fn bytes(&self) -> usize {
        with_shapes!(self, |shapes| size_of_val(shapes.as_slice()))
    }
}

/// The solver of this name for the shape `S`.
///
/// # Errors
///
/// If no such solver takes the shape.
pub fn solver_named<S: Catalog>(name: &str) -> Result<Box<dyn Solver<S>>, String> {
    let solver = S::solvers()
        .into_iter()
        .find(|solver| solver.name() == name);
    solver.ok_or_else(|| format!("no solver called `{name}` takes this shape"))
}
