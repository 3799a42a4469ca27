//! What a result says about one shape.

use std::ops::RangeInclusive;

use crate::Elimination;

/// What a result says about one shape: when it vanishes, who eliminates it, and perhaps its rank.
///
/// A claim is taken as it stands, however absurd. [`verify`](crate::verify) judges it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Claim {
    pub(super) earliest: f64,
    pub(super) latest: f64,
    pub(super) eliminator: Option<usize>,
    pub(super) rank: Option<usize>,
}

impl Claim {
    /// The shape vanishes at exactly `time`, on touching the shape with index `eliminator`.
    /// A survivor has an infinite time and no eliminator.
    pub fn new(time: f64, eliminator: Option<usize>) -> Self {
        Self::between(time..=time, eliminator)
    }

    /// Like [`new`](Self::new), for a time that was rounded and is known only to lie in `times`.
    ///
    /// The check of the order loses nothing by this, because the eliminator fixes the exact time.
    pub fn between(times: RangeInclusive<f64>, eliminator: Option<usize>) -> Self {
        let (earliest, latest) = times.into_inner();
        Self {
            earliest,
            latest,
            eliminator,
            rank: None,
        }
    }

    /// Also claims the shape's place in the order, counted from 0.
    #[must_use]
    pub fn with_rank(self, rank: usize) -> Self {
        Self {
            rank: Some(rank),
            ..self
        }
    }

    /// Everything that `elimination` says, one claim a shape, in O(n) time.
    pub fn all(elimination: &Elimination) -> Vec<Self> {
        (0..elimination.len())
            .map(|i| {
                Self::new(elimination.time(i), elimination.eliminator(i))
                    .with_rank(elimination.rank(i))
            })
            .collect()
    }
}
