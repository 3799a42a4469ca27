#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod prioritized;

pub use outgrow_geometry::{
    AnyBounds, Ball, Bounds, Cap, Cube, Disk, Ellipse, MAX_MAGNITUDE, MIN_MAGNITUDE, Point,
    Polygon, ROUNDING_ALLOWANCE, Rect, SVector, Shape, ShapeError, Square, TouchTime, WrappedRect,
    exact, flush_to_zero,
};
pub use outgrow_map::{
    Anchor, Anchors, Cluster, Coverage, Delay, Face, Font, FontError, Icons, Label, LabelError,
    LabelFault, LabelIndex, Labels, Layout, Look, MapError, Measured, Minzooms, Piece, PieceKind,
    Position, Projection, Shown, Side, Site, Statement, TextExtent, TextScale, Ties, UnknownName,
    Viewport,
};
pub use outgrow_solvers::{
    Bucketed, Catalog, Claim, CompressedQuadtree, Elimination, Eliminators, Fast, Fault, FaultKind,
    InstructionSet, Ledger, Monitor, Priority, Quadratic, Quadtree, RangeTree, Ranking,
    SOLVER_NAMES, Simulation, SolveError, Solver, Strategy, Walls, Work, verify, verify_until,
};
pub use prioritized::{Prioritized, minzooms_by, solve_by};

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
