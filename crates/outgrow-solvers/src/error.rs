//! Why a solve gave no result.

use outgrow_geometry::{AnyBounds, Shape, ShapeError};

/// The most shapes that one solve takes. Indices are stored in 32 bits, with room for markers.
const MAX_SHAPES: usize = i32::MAX as usize;

/// The memory that a solver whose need grows faster than its input may use, unless told otherwise.
pub(crate) const DEFAULT_MEMORY_LIMIT: u64 = 4 << 30;

/// Why a solve gave no result.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {
    /// The [`Monitor`](crate::Monitor) asked to stop.
    #[error("the solve was cancelled")]
    Cancelled,
    /// There are more shapes than any solver takes.
    #[error("there are {count} shapes, but at most {limit} can be solved at once")]
    #[non_exhaustive]
    TooManyShapes {
        /// The number given.
        count: usize,
        /// The most allowed.
        limit: usize,
    },
    /// The solver would need more memory than it may use.
    #[error(
        "the {solver} solver would need about {} MiB for this input, above its limit of {} MiB; \
         use the {alternative} solver",
        needed.div_ceil(1 << 20),
        limit >> 20
    )]
    #[non_exhaustive]
    MemoryLimit {
        /// The solver that refused.
        solver: &'static str,
        /// Its estimate, in bytes.
        needed: u64,
        /// Its limit, in bytes.
        limit: u64,
        /// A solver that needs only linear memory.
        alternative: &'static str,
    },
    /// A shape's [`Bounds`](outgrow_geometry::Bounds) are not valid.
    #[error("the bounds of the shape at index {index} are invalid: {cause}")]
    #[non_exhaustive]
    InvalidBounds {
        /// The shape's place in the input, from 0.
        index: usize,
        /// What is wrong with its bounds.
        cause: ShapeError,
    },
    /// A shape wraps around with another period than the first shape.
    #[error("the shape at index {index} does not wrap around with the same period as the first")]
    #[non_exhaustive]
    MixedPeriods {
        /// The shape's place in the input, from 0.
        index: usize,
    },
    /// [`Walls`](crate::Walls) was given another shape than a box in the plane.
    #[error(
        "the walls solver takes only boxes in the plane, which the shape at index {index} is not; \
         {}",
        Self::ADVICE
    )]
    #[non_exhaustive]
    NotABox {
        /// The shape's place in the input, from 0.
        index: usize,
    },
    /// [`Walls`](crate::Walls) was given boxes whose outlines have no point in common.
    #[error(
        "the walls solver needs outlines with a common point, but those at the indices {} and {} are \
         disjoint; {}",
        indices[0],
        indices[1],
        Self::ADVICE
    )]
    #[non_exhaustive]
    NoCommonPoint {
        /// The places in the input of two boxes whose outlines do not meet, ascending.
        indices: [usize; 2],
    },
}

impl SolveError {
    /// Names the solvers to try after a refusal, for a caller that words the error anew.
    pub const ADVICE: &str =
        "these can take any shapes: fast, simulation, quadratic, bucketed, compressed-quadtree";
}

/// Refuses more shapes than 32-bit indices can name.
pub(crate) fn check_count(count: usize) -> Result<(), SolveError> {
    if count > MAX_SHAPES {
        return Err(SolveError::TooManyShapes {
            count,
            limit: MAX_SHAPES,
        });
    }
    Ok(())
}

/// Refuses what no solver takes, naming the first shape at fault. Takes O(n) time.
pub(crate) fn check_shapes<S: Shape>(shapes: &[S]) -> Result<(), SolveError> {
    check_count(shapes.len())?;
    let period = shapes.first().and_then(|shape| shape.bounds().period());
    (shapes.iter().enumerate())
        .try_for_each(|(index, shape)| check_bounds(index, &shape.bounds(), period))
}

/// One step of [`check_shapes`], for a solver that passes over the shapes anyway. `period` is that of
/// the first shape.
#[inline]
pub(crate) fn check_bounds(
    index: usize,
    bounds: &impl AnyBounds,
    period: Option<f64>,
) -> Result<(), SolveError> {
    (bounds.validate()).map_err(|cause| SolveError::InvalidBounds { index, cause })?;
    if bounds.period() != period {
        return Err(SolveError::MixedPeriods { index });
    }
    Ok(())
}
