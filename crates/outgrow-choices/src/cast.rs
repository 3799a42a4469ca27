//! The user's figures behind one trait object, so that the solver and its vector kernels are
//! compiled once. Each call returns all that one step needs.

use std::ops::Range;

use outgrow_geometry::Bounds;
use outgrow_threads as threads;

use crate::contact::Piece;
use crate::error::ChoiceError;
use crate::figure::{Figure, MAX_PARTS};
use crate::part::Frame;
use crate::sides;

/// A figure without its parts.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Head {
    pub(crate) anchor: [f64; 2],
    pub(crate) fixed: usize,
    pub(crate) alternatives: usize,
    pub(crate) birth: f64,
    pub(crate) death: f64,
}

impl Head {
    /// The parts that the figure has if it takes `alternative`.
    #[inline]
    pub(crate) fn parts(&self, alternative: usize) -> impl Iterator<Item = usize> + use<> {
        let (head, count) = (*self, self.fixed + self.alternatives.min(1));
        (0..count).map(move |lane| head.part(lane, alternative))
    }

    /// The part in `lane`, if the alternatives in question start at `first`.
    #[inline]
    pub(crate) fn part(&self, lane: usize, first: usize) -> usize {
        if lane < self.fixed {
            lane
        } else {
            lane + first
        }
    }
}

/// Where a figure stands in the order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Role {
    pub(crate) is_kept: bool,
    /// Whether it is in one tier with the figure before it.
    pub(crate) is_tied: bool,
}

/// One value for each part that is in question: the fixed ones, then some alternatives.
pub(crate) type Lanes = [f64; MAX_PARTS];

pub(crate) trait Cast: Sync {
    fn head(&self, figure: usize) -> Head;

    /// A part, with its figure's birth.
    fn piece(&self, figure: usize, part: usize) -> (Piece, f64);

    /// Writes the reach of the fixed parts, then of those `alternatives` that the figure has.
    /// Returns their number too.
    fn load(
        &self,
        figure: usize,
        alternatives: Range<usize>,
        reach: &mut [Lanes; 4],
    ) -> (Head, usize);

    fn prefetch(&self, figure: usize);

    /// The figures along a space-filling curve.
    fn curve_order(&self) -> Vec<u32>;

    /// Checks every figure, in one parallel pass.
    fn roles(&self, period: Option<f64>) -> Result<Vec<Role>, ChoiceError>;
}

impl<F: Figure> Cast for &[F] {
    #[inline]
    fn head(&self, figure: usize) -> Head {
        let figure = &self[figure];
        Head {
            anchor: figure.anchor(),
            fixed: figure.fixed_parts(),
            alternatives: figure.alternatives(),
            birth: figure.birth(),
            death: figure.death(),
        }
    }

    fn piece(&self, figure: usize, part: usize) -> (Piece, f64) {
        let figure = &self[figure];
        let (anchor, part) = (figure.anchor(), figure.part(part));
        (Piece { anchor, part }, figure.birth())
    }

    fn load(
        &self,
        figure: usize,
        alternatives: Range<usize>,
        reach: &mut [Lanes; 4],
    ) -> (Head, usize) {
        let (head, figure) = (self.head(figure), &self[figure]);
        let count = head.fixed + head.alternatives.min(alternatives.len());
        for lane in 0..count.min(MAX_PARTS) {
            let part = figure.part(head.part(lane, alternatives.start));
            for (lanes, side) in reach.iter_mut().zip(sides::of_frame(part.frame())) {
                lanes[lane] = side;
            }
        }
        (head, count)
    }

    fn prefetch(&self, figure: usize) {
        prefetch_index::prefetch_index(*self, figure);
    }

    fn curve_order(&self) -> Vec<u32> {
        outgrow_bvh::curve_order(self.len(), |index| {
            let figure = &self[index];
            let last = figure.fixed_parts() + figure.alternatives() - 1;
            let Frame { min, max } = figure.part(last).frame();
            Bounds::rect(figure.anchor(), min, max)
        })
    }

    fn roles(&self, period: Option<f64>) -> Result<Vec<Role>, ChoiceError> {
        const CHUNK: usize = 1 << 12;
        let Some(first) = self.first() else {
            return Ok(Vec::new());
        };
        let disks = part_count(first, 0).map(|_| first.part(0).is_disk())?;
        let role = |index: usize| {
            let figure = &self[index];
            check(figure, index, disks, period)?;
            Ok(Role {
                is_kept: figure.is_kept(),
                is_tied: index > 0
                    && figure.tier().is_some()
                    && figure.tier() == self[index - 1].tier(),
            })
        };
        let chunks = threads::map((0..self.len()).step_by(CHUNK), |start| {
            (start..self.len().min(start + CHUNK)).map(role).collect()
        });
        let chunks: Result<Vec<Vec<Role>>, ChoiceError> = chunks.into_iter().collect();
        Ok(chunks?.concat())
    }
}

/// Whether a birth, death or truce is far enough inside the range of `f64` to be divided.
pub(crate) fn is_valid_time(time: f64) -> bool {
    time == 0.0 || time == f64::INFINITY || (1e-280..=1e280).contains(&time)
}

fn part_count(figure: &impl Figure, index: usize) -> Result<usize, ChoiceError> {
    match figure.fixed_parts().saturating_add(figure.alternatives()) {
        count @ 1..=MAX_PARTS => Ok(count),
        _ => Err(ChoiceError::PartCount(index)),
    }
}

fn check(
    figure: &impl Figure,
    index: usize,
    disks: bool,
    period: Option<f64>,
) -> Result<(), ChoiceError> {
    if !(is_valid_time(figure.birth()) && is_valid_time(figure.death())) {
        return Err(ChoiceError::Life(index));
    }
    (0..part_count(figure, index)?).try_for_each(|part| {
        let part = figure.part(part);
        if part.is_disk() != disks {
            return Err(ChoiceError::MixedParts(index));
        }
        part.check(figure.anchor(), period)
            .map_err(|cause| ChoiceError::Shape { index, cause })
    })
}
