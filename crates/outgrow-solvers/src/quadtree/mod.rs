//! Algorithms 2 and 3 of Ahn et al.: only shapes in nearby quadtree cells of similar size can meet.
//!
//! The two solvers build different trees and then run the same code: [`schedule`] has the loop over
//! the shapes, [`growth`] its body, and [`register`] what they know about the nodes.

mod growth;
mod register;
mod schedule;
#[cfg(test)]
mod tests;

use outgrow_geometry::{Ball, Cube, Point, Shape};
use outgrow_quadtree::{Norm, Quadtree as Tree, QuadtreeError};

use self::schedule::Schedule;
use crate::error::DEFAULT_MEMORY_LIMIT;
use crate::{Elimination, Monitor, SolveError, Solver};

const PLAIN: &str = "quadtree";
const COMPRESSED: &str = "compressed-quadtree";

/// A shape that at time `t` is the set of points within `rate · t` of its centre, in some norm.
/// The lemmas use nothing else about it.
trait NormBall<const D: usize>: Shape + Copy {
    const NORM: Norm;
    fn center(&self) -> Point<f64, D>;
    fn rate(&self) -> f64;
}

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

    fn tree<S: NormBall<D>, const D: usize>(&self, shapes: &[S]) -> Result<Tree<D>, SolveError> {
        let (count, dimension) = (shapes.len() as u64, D as u64);
        // Two copies of the centre, the shape's own copy, its fate and some indices.
        let for_shapes = count * (24 * dimension + 64);
        // A record, an entry in the register and a list of neighbours.
        let neighbours = 3u64.saturating_pow(D as u32).min(count);
        let per_node = (8 * dimension + 16) + 16 + (12 + 4 * neighbours);
        let max_nodes = self.memory_limit.saturating_sub(for_shapes) / per_node;

        let max_nodes = usize::try_from(max_nodes).unwrap_or(usize::MAX);
        Tree::plain(shapes.iter().map(S::center), max_nodes).map_err(|error| match error {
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

/// The compressed quadtree algorithm, for balls and cubes of any dimension.
///
/// Takes O(n (log n + α)) time and O(n) space, with α as for [`Quadtree`]. The constants grow
/// exponentially with the dimension. Only the final sort uses more than one thread.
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

    fn tree<S: NormBall<D>, const D: usize>(&self, shapes: &[S]) -> Result<Tree<D>, SolveError> {
        Tree::compressed(shapes.iter().map(S::center)).map_err(refusal)
    }
}

fn refusal(error: QuadtreeError) -> SolveError {
    match error {
        QuadtreeError::TooManyPoints { points, limit, .. } => SolveError::TooManyShapes {
            count: points,
            limit,
        },
        _ => unreachable!("a quadtree takes every number that a shape does, but {error}"),
    }
}

/// Implements [`NormBall`] and both solvers. One generic `impl Solver` would put that private trait
/// in the public interface.
macro_rules! solve_by_quadtrees {
    ($shape:ident, $norm:expr) => {
        impl<const D: usize> NormBall<D> for $shape<D> {
            const NORM: Norm = $norm;

            fn center(&self) -> Point<f64, D> {
                $shape::center(self)
            }

            fn rate(&self) -> f64 {
                $shape::rate(self)
            }
        }

        solve_by_quadtrees!($shape, Quadtree, PLAIN);
        solve_by_quadtrees!($shape, CompressedQuadtree, COMPRESSED);
    };
    ($shape:ident, $solver:ident, $name:ident) => {
        impl<const D: usize> Solver<$shape<D>> for $solver {
            fn name(&self) -> &'static str {
                $name
            }

            fn solve_with(
                &self,
                shapes: &[$shape<D>],
                monitor: &Monitor<'_>,
            ) -> Result<Elimination, SolveError> {
                monitor.report(0.0)?;
                let tree = self.tree(shapes)?;
                let ledger = Schedule::suited_to(&tree).run(shapes, &tree, monitor)?.0;
                drop(tree);
                Ok(ledger.finish())
            }
        }
    };
}

solve_by_quadtrees!(Ball, Norm::Euclidean);
solve_by_quadtrees!(Cube, Norm::Maximum);
