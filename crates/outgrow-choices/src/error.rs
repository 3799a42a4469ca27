//! Why figures were refused.

use outgrow_geometry::ShapeError;
use outgrow_solvers::SolveError;

use crate::figures::MAX_ALTERNATIVES;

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
    /// A figure has more than [`MAX_ALTERNATIVES`].
    #[error("figure {0} has more than {MAX_ALTERNATIVES} alternatives")]
    Alternatives(usize),
    /// Among the parts that have no key there are boxes and disks.
    #[error("figure {0}: disks with no key can't be mixed with boxes")]
    MixedParts(usize),
    /// A part with a key is not a disk around the anchor, or a figure has two keys.
    #[error("figure {0}: parts with a key must be disks around the anchor, and share the key")]
    Key(usize),
    /// The direction of a turned box is shorter than 0.5 or longer than 2.
    #[error("figure {0}: the direction of a turned box must have a length from 0.5 to 2")]
    Direction(usize),
    /// One of a figure's times is neither 0, infinite, nor from 1e-280 to 1e280.
    #[error("figure {0}: a birth or death must be 0, infinite, or from 1e-280 to 1e280")]
    Life(usize),
    /// A figure depends on one that is not sure to be settled earlier. See [`Role`](crate::Role).
    #[error("figure {0} can end with or start after only a figure that is settled earlier")]
    Link(usize),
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
