//! Rounds coordinates to integers, whose leading bits in y name a strip.
//!
//! Subtracting, scaling, clamping and rounding never reverse the order of two numbers. So boxes that
//! overlap still do on the grid, wherever the grid lies: a poor fit costs time and never a pair. That
//! is why a small sample is enough to choose it.

use crate::extent::{Extent, Source};

/// The bits of y within one strip.
pub(crate) const STRIP_BITS: u32 = 15;

/// The greatest x on the grid.
const LAST_X: f64 = ((1 << 30) - 1) as f64;

/// The height of a strip, in mean heights of a box. Higher strips cut fewer boxes in two, and put
/// more boxes side by side that are far apart in y.
const STRIP_HEIGHT: f64 = 6.0;

/// More strips than this would scatter the writes of a thread beyond its cache.
const MAX_STRIPS: usize = 4096;

/// Fewer boxes than this, on average, do not repay a strip's fixed cost.
const MIN_STRIP_LEN: usize = 128;

/// A box on the grid: least x and y, then greatest x and y.
pub(crate) type Cells = [u32; 4];

pub(crate) struct Grid {
    pub(crate) strips: usize,
    origin: [f64; 4],
    scale: [f64; 4],
    last: [f64; 4],
}

impl Grid {
    /// A grid for `count` boxes, in O(1) time.
    pub(crate) fn fit(count: usize, source: Source<'_>) -> Self {
        let sample = sample(count, source);
        let [x, y] = [0, 1].map(|axis| span(&sample, axis));
        let height = |extent: &Extent| (extent.max[1] - extent.min[1]).min(y.length);
        let mean_height = sample.iter().map(height).sum::<f64>() / sample.len() as f64;
        let strips = ((y.length / (STRIP_HEIGHT * mean_height)) as usize)
            .min(count / MIN_STRIP_LEN)
            .clamp(1, MAX_STRIPS);
        let last_y = ((strips << STRIP_BITS) - 1) as f64;
        let both_corners = |x: f64, y: f64| [x, y, x, y];
        Self {
            strips,
            origin: both_corners(x.start, y.start),
            scale: both_corners(LAST_X / x.length, last_y / y.length),
            last: both_corners(LAST_X, last_y),
        }
    }

    #[inline(always)]
    pub(crate) fn cells(&self, extent: &Extent) -> Cells {
        // Adding 2⁵² leaves the nearest integer in the low bits. Unlike a cast, this vectorises.
        const ROUNDER: f64 = (1u64 << 52) as f64;
        let corners = [extent.min[0], extent.min[1], extent.max[0], extent.max[1]];
        let mut cells = [0; 4];
        for side in 0..4 {
            let (value, last) = (corners[side] - self.origin[side], self.last[side]);
            let value = value * self.scale[side];
            let value = if value > 0.0 { value } else { 0.0 };
            let value = if value < last { value } else { last };
            cells[side] = (value + ROUNDER).to_bits() as u32;
        }
        cells
    }
}

/// Some of the boxes, spread by the golden ratio so that no period in the input hides the others.
fn sample(count: usize, source: Source<'_>) -> Vec<Extent> {
    let mut sample = vec![Extent::default(); count.min((count / 64).clamp(32, 512))];
    for (turn, extent) in (0u32..).zip(sample.chunks_mut(1)) {
        let share = u64::from(turn.wrapping_mul(0x9e37_79b9));
        source(((share * count as u64) >> 32) as usize, extent);
    }
    sample
}

/// A range of one axis. Both numbers are finite, and so is the length's positive inverse.
struct Span {
    start: f64,
    length: f64,
}

/// The range of the `sample` along `axis`, with a margin for the boxes that it lacks.
fn span(sample: &[Extent], axis: usize) -> Span {
    let sides = sample.iter().flat_map(|it| [it.min[axis], it.max[axis]]);
    let (low, high) = (sides.filter(|side| side.abs() < 1e290))
        .fold((1e290, -1e290), |(low, high), side| {
            (side.min(low), side.max(high))
        });
    let length = (high - low).max(1e-290);
    Span {
        start: low - length / 4.0,
        length: length * 1.5,
    }
}
