//! Why an input was refused.

use crate::cell::{MAX_MAGNITUDE, MIN_MAGNITUDE};

/// An input that this crate refuses.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum QuadtreeError {
    /// A coordinate is neither 0 nor of a magnitude from 1e-100 to 1e100.
    #[error(
        "coordinate {axis} of point {index} is {value:e}: it must be 0 or have a magnitude \
         from {MIN_MAGNITUDE:e} to {MAX_MAGNITUDE:e}"
    )]
    #[non_exhaustive]
    Coordinate {
        /// The point's place in the input, from 0.
        index: usize,
        /// The coordinate's place in the point, from 0.
        axis: usize,
        /// The coordinate.
        value: f64,
    },
    /// A growth rate is not a number from 1e-100 to 1e100.
    #[error("rate {index} is {value:e}: it must be from {MIN_MAGNITUDE:e} to {MAX_MAGNITUDE:e}")]
    #[non_exhaustive]
    Rate {
        /// The rate's place in the input, from 0.
        index: usize,
        /// The rate.
        value: f64,
    },
    /// A ratio of growth rates is below 1 or not a number.
    #[error("the rate ratio is {value}: it must be at least 1")]
    #[non_exhaustive]
    RateRatio {
        /// The ratio.
        value: f64,
    },
    /// There are more points than the tree can number.
    #[error("{points} points are more than the {limit} that a quadtree holds")]
    #[non_exhaustive]
    TooManyPoints {
        /// The number of points.
        points: usize,
        /// The most that a tree holds.
        limit: usize,
    },
    /// The plain tree would have more nodes than allowed. None has been allocated.
    #[error(
        "the plain quadtree would have {nodes} nodes, above the limit of {limit}: \
         use the compressed quadtree"
    )]
    #[non_exhaustive]
    TooManyNodes {
        /// The number of nodes that the tree would have.
        nodes: u64,
        /// The most that were allowed.
        limit: u64,
    },
}
