//! One pass over the input, which checks the bounds and chooses the kind of tree.

use outgrow_geometry::{Bounds, Shape};
use outgrow_threads as threads;

use crate::SolveError;
use crate::error::check_bounds;

const CHUNK: usize = 1 << 14;

pub(super) struct Survey {
    /// Whether every shape is bounded by a ball, with no box that says more.
    pub(super) round: bool,
    pub(super) period: Option<f64>,
}

impl Survey {
    pub(super) fn of<S: Shape<Bounds = Bounds<D>>, const D: usize>(
        shapes: &[S],
    ) -> Result<Self, SolveError> {
        let period = shapes.first().and_then(|shape| shape.bounds().period());
        let chunks = threads::map(shapes.chunks(CHUNK).enumerate(), |(chunk, shapes)| {
            let mut round = D > 0;
            for (index, bounds) in (chunk * CHUNK..).zip(shapes.iter().map(S::bounds)) {
                check_bounds(index, &bounds, period)?;
                for axis in 0..D {
                    round &= (-bounds.min()[axis]).min(bounds.max()[axis]) >= bounds.radius();
                }
            }
            Ok(round)
        });
        let round = (chunks.into_iter()).try_fold(true, |all, round| Ok(all & round?))?;
        Ok(Self { round, period })
    }
}
