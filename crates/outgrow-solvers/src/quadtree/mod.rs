//! Algorithms 2 and 3 of Ahn et al.: only shapes in nearby quadtree cells of similar size can meet.
//!
//! The two solvers build different trees and then run the same code: [`frame`] encloses each shape
//! in a ball, [`schedule`] has the loop over the shapes, [`growth`] its body, and [`register`] what
//! they know about the nodes. A [`Site`] puts these together.

mod frame;
mod growth;
mod register;
mod schedule;
mod site;
#[cfg(test)]
mod tests;

use outgrow_geometry::{Ball, Bounds, Cube, Shape};
use outgrow_quadtree::{Quadtree as Tree, QuadtreeError};

pub(crate) use self::site::Site;
use crate::error::DEFAULT_MEMORY_LIMIT;
use crate::ledger::Ledger;
use crate::meter::{Halt, Meter};
use crate::{Elimination, Monitor, SolveError, Solver};

const PLAIN: &str = "quadtree";
const COMPRESSED: &str = "compressed-quadtree";

/// The plain quadtree algorithm, for balls and cubes of any dimension.
///
/// Takes O(n (log n + α log Φ)) time and O(n log Φ) space. The spread Φ is the largest distance
/// between two centres over the smallest that is not 0, Δ is the largest rate over the smallest, and
/// α = 1 + min(log Δ, log Φ). The constants grow exponentially with the dimension. Only the final
/// sort uses more than one thread.
///
/// The tree's size is worked out before it is built. If it could exceed the
/// [memory limit](Self::with_memory_limit), the solve fails with [`SolveError::MemoryLimit`].
///
/// This is Algorithm 2 of Ahn et al., *Faster Algorithms for Growing Prioritized Disks and
/// Rectangles*.
#[derive(Clone, Debug)]
pub struct Quadtree {
    memory_limit: u64,
}

impl Quadtree {
    /// The solver, with a memory limit of 4 GiB.
    pub fn new() -> Self {
        Self {
            memory_limit: DEFAULT_MEMORY_LIMIT,
        }
    }

    /// Sets the most memory that a solve may need, in bytes.
    #[must_use]
    pub fn with_memory_limit(mut self, bytes: u64) -> Self {
        self.memory_limit = bytes;
        self
    }

    fn tree<const D: usize>(&self, site: &Site<'_, D>) -> Result<Tree<D>, SolveError> {
        let (count, dimension) = (site.anchors().len() as u64, D as u64);
        // Two copies of the centre, a copy of the bounds, two of the fate, and some indices.
        let for_shapes = count * (40 * dimension + 88);
        // A record, an entry in the register and a list of neighbours.
        let neighbours = 3u64.saturating_pow(D as u32).min(count);
        let per_node = (8 * dimension + 16) + 32 + (12 + 4 * neighbours);
        let max_nodes = self.memory_limit.saturating_sub(for_shapes) / per_node;

        let max_nodes = usize::try_from(max_nodes).unwrap_or(usize::MAX);
        Tree::plain(site.anchors(), max_nodes).map_err(|error| match error {
            QuadtreeError::TooManyNodes { nodes, limit, .. } => SolveError::MemoryLimit {
                solver: PLAIN,
                needed: nodes.saturating_mul(per_node).saturating_add(for_shapes),
                // Nodes are numbered in 32 bits, which can be the lower limit.
                limit: self.memory_limit.min(for_shapes + (limit + 1) * per_node),
                alternative: COMPRESSED,
            },
            other => refusal(other),
        })
    }
}

impl Default for Quadtree {
    fn default() -> Self {
        Self::new()
    }
}

/// The compressed quadtree algorithm, for any shape, with a guarantee for fat ones.
///
/// For balls and cubes it takes O(n (log n + α)) time and O(n) space, with α as for [`Quadtree`]. If
/// every outline lies between two balls about its anchor whose radii are in the ratio F, it takes
/// O(n (log n + α F^d log 2F)) time and O(n log 2F) space. Thin shapes get the right result too, but
/// may take quadratic time. The constants grow exponentially with the dimension d. Only the final
/// sort uses more than one thread.
///
/// ```
/// use outgrow_geometry::Rect;
/// use outgrow_solvers::{CompressedQuadtree, Solver};
///
/// let labels = [Rect::centered([0.0, 0.0], [4.0, 1.0])?, Rect::centered([1.0, 6.0], [9.0, 2.0])?];
/// assert_eq!(CompressedQuadtree::new().solve(&labels)?.time(1), 2.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// This is Algorithm 3 of Ahn et al., *Faster Algorithms for Growing Prioritized Disks and
/// Rectangles*.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CompressedQuadtree;

impl CompressedQuadtree {
    /// The solver, which has no settings.
    pub fn new() -> Self {
        Self
    }
}

impl<S: Shape<Bounds = Bounds<D>>, const D: usize> Solver<S> for CompressedQuadtree {
    fn name(&self) -> &'static str {
        COMPRESSED
    }

    fn solve_with(&self, shapes: &[S], monitor: &Monitor<'_>) -> Result<Elimination, SolveError> {
        solve(shapes, monitor, &|site| site.compressed().map_err(refusal))
    }
}

macro_rules! solve_by_plain_quadtree {
    ($($shape:ident),*) => {$(
        impl<const D: usize> Solver<$shape<D>> for Quadtree {
            fn name(&self) -> &'static str {
                PLAIN
            }

            fn solve_with(
                &self,
                shapes: &[$shape<D>],
                monitor: &Monitor<'_>,
            ) -> Result<Elimination, SolveError> {
                solve(shapes, monitor, &|site| self.tree(site))
            }
        }
    )*};
}

// Its estimate of memory counts on one occupant a node.
solve_by_plain_quadtree!(Ball, Cube);

fn solve<S: Shape<Bounds = Bounds<D>>, const D: usize>(
    shapes: &[S],
    monitor: &Monitor<'_>,
    tree: &dyn Fn(&Site<'_, D>) -> Result<Tree<D>, SolveError>,
) -> Result<Elimination, SolveError> {
    let mut ledger = Ledger::new(shapes)?;
    monitor.report(0.0)?;
    let members = Vec::from_iter(0..shapes.len() as u32);
    let (site, mut done) = (Site::new(&shapes, &members), 0);
    let mut advance = |grown| {
        done += grown;
        monitor.report(done as f64 / (shapes.len() + 1) as f64)
    };
    let mut record = |shape, fate| ledger.record(shape, fate);
    (site.settle(
        &tree(&site)?,
        &Meter::unlimited(),
        &mut advance,
        &mut record,
    ))
    .map_err(Halt::into_error)?;
    monitor.report(1.0)?;
    Ok(ledger.finish())
}

fn refusal(error: QuadtreeError) -> SolveError {
    match error {
        QuadtreeError::TooManyPoints { points, limit, .. } => SolveError::TooManyShapes {
            count: points,
            limit,
        },
        // Only a user's own shape can have an anchor that the built-in shapes refuse.
        QuadtreeError::Coordinate { index, value, .. } => SolveError::InvalidBounds {
            index,
            cause: Ball::new([value], 1.0).expect_err("a quadtree takes every valid coordinate"),
        },
        _ => unreachable!("only the plain tree has a limit, but {error}"),
    }
}
