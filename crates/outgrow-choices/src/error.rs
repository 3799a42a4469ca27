//! Why figures were refused.

use outgrow_geometry::ShapeError;
use outgrow_solvers::SolveError;

use crate::figure::MAX_PARTS;

/// Why figures could not be solved or verified. Of several bad figures, the first is named.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ChoiceError {
    /// A number of a figure is out of range, or a part is inverted.
    #[error("figure {index}: {cause}")]
    Shape {
        /// The figure's place in the input, from 0.
        index: usize,
        /// What is wrong with it.
        cause: ShapeError,
    },
    /// A figure has no part, or more than [`MAX_PARTS`].
    #[error("figure {0} must have from 1 to {MAX_PARTS} parts, alternatives included")]
    PartCount(usize),
    /// A figure has a box where the first has a disk, or the other way round.
    #[error("figure {0}: disks can't be mixed with boxes")]
    MixedParts(usize),
    /// A figure's birth or death is neither 0, infinite, nor from 1e-280 to 1e280.
    #[error("figure {0}: a birth or death must be 0, infinite, or from 1e-280 to 1e280")]
    Life(usize),
    /// A setting of the [`Rules`](crate::Rules) is out of range.
    #[error("the {item} can't be {value:?}")]
    Setting {
        /// The setting.
        item: &'static str,
        /// Its value.
        value: f64,
    },
    /// There are 2³¹ figures or more.
    #[error("{0} figures are too many to solve at once")]
    TooManyFigures(usize),
    /// The number of claims is not the number of figures.
    #[error("there must be one claim for each figure")]
    ClaimCount,
    /// The solve was cancelled.
    #[error(transparent)]
    Solve(#[from] SolveError),
}
