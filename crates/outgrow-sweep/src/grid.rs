//! Rounds coordinates to integers, whose leading bits in y name a strip.
//!
//! The grid is even around the median of the boxes, and further out its cells widen as the gaps
//! between floating-point numbers do. So a few remote boxes do not squeeze the rest into one cell.
//!
//! No step of the rounding reverses the order of two numbers. So boxes that overlap still do on the
//! grid, wherever the grid lies: a poor fit costs time and never a pair. That is why a small sample is
//! enough to choose it.

use crate::extent::{Extent, Source};

/// The bits of y within one strip.
pub(crate) const STRIP_BITS: u32 = 15;

/// The greatest x on the grid.
const LAST_X: f64 = ((1 << 30) - 1) as f64;

/// The height of a strip, in mean heights of a box. Higher strips cut fewer boxes in two, and put
/// more boxes side by side that are far apart in y.
const STRIP_HEIGHT: f64 = 6.0;

/// More strips than this would scatter the writes of a thread beyond its cache. Nor are there more
/// than √n, or clustered boxes would leave most strips too short to repay their fixed cost.
const MAX_STRIPS: usize = 4096;

/// The last bits of a sum with 2⁵² are the nearest integer. Unlike a cast, that vectorises.
const TWO_52: f64 = (1u64 << 52) as f64;

/// Differences of numbers up to this are far from overflowing.
const HUGE: f64 = 1e290;

/// A box on the grid: least x and y, then greatest x and y.
pub(crate) type Cells = [u32; 4];

/// Each array has a value for each side of a box, so that the four are rounded at once.
pub(crate) struct Grid {
    pub(crate) strips: usize,
    median: [f64; 4],
    core: [f64; 4],
    start: [f64; 4],
    scale: [f64; 4],
    last: [f64; 4],
}

impl Grid {
    /// A grid for `count` boxes, of which there must be one. Takes O(1) time.
    pub(crate) fn fit(count: usize, source: Source<'_>) -> Self {
        let sample = sample(count, source);
        let [x, y] = [0, 1].map(|axis| Axis::fit(&sample, axis));
        let height = |it: &Extent| (y.warp(it.max[1]) - y.warp(it.min[1])).min(y.length);
        let mean_height = sample.iter().map(height).sum::<f64>() / sample.len() as f64;
        let strips = ((y.length / (STRIP_HEIGHT * mean_height)) as usize)
            .min(count.isqrt())
            .clamp(1, MAX_STRIPS);
        let last_y = ((strips << STRIP_BITS) - 1) as f64;
        let sides = |x: f64, y: f64| [x, y, x, y];
        Self {
            strips,
            median: sides(x.median, y.median),
            core: sides(x.core, y.core),
            start: sides(x.start, y.start),
            scale: sides(LAST_X / x.length, last_y / y.length),
            last: sides(LAST_X, last_y),
        }
    }

    #[inline(always)]
    pub(crate) fn cells(&self, extent: &Extent) -> Cells {
        let sides = [extent.min[0], extent.min[1], extent.max[0], extent.max[1]];
        let mut cells = [0; 4];
        for side in 0..4 {
            let value = warp(sides[side] - self.median[side], self.core[side]);
            let (value, last) = (
                (value - self.start[side]) * self.scale[side],
                self.last[side],
            );
            let value = if value > 0.0 { value } else { 0.0 };
            let value = if value < last { value } else { last };
            cells[side] = (value + TWO_52).to_bits() as u32;
        }
        cells
    }
}

/// A function of `offset` that never falls, and is always finite. It is linear up to `core`, which is
/// a power of two, and about logarithmic beyond.
#[inline(always)]
fn warp(offset: f64, core: f64) -> f64 {
    let floats_between = (offset.abs() + core).to_bits().wrapping_sub(core.to_bits());
    (f64::from_bits(floats_between >> 12 | TWO_52.to_bits()) - TWO_52).copysign(offset)
}

/// Some of the boxes, spread by the golden ratio so that no period in the input hides the others.
fn sample(count: usize, source: Source<'_>) -> Vec<Extent> {
    let mut sample = vec![Extent::default(); count.min((count / 64).clamp(16, 256))];
    for (turn, extent) in (0u32..).zip(sample.chunks_mut(1)) {
        let share = u64::from(turn.wrapping_mul(0x9e37_79b9));
        source(((share * count as u64) >> 32) as usize, extent);
    }
    sample
}

/// How the grid lies along one axis.
struct Axis {
    median: f64,
    core: f64,
    /// The range of warped values that the grid covers.
    start: f64,
    length: f64,
}

impl Axis {
    fn fit(sample: &[Extent], axis: usize) -> Self {
        let sides = sample.iter().flat_map(|it| [it.min[axis], it.max[axis]]);
        // Unlike `clamp`, this removes a NaN too.
        let finite = |side: f64| if side < HUGE { side.max(-HUGE) } else { HUGE };
        let mut sides = Vec::from_iter(sides.map(finite));
        sides.sort_unstable_by(f64::total_cmp);
        let (len, middle) = (sides.len(), sides.len() / 2);
        let median = sides[middle];

        // Evenly spread boxes lie well within the core.
        let spread = sides[(middle + len / 16).min(len - 1)] - sides[middle - 1 - len / 16];
        let exponent = (16.0 * spread).max(f64::MIN_POSITIVE).to_bits() >> 52;
        let core = f64::from_bits(exponent << 52);

        // The margin is for the boxes that the sample lacks.
        let outliers = len / 128;
        let [low, high] = [outliers, len - 1 - outliers].map(|at| warp(sides[at] - median, core));
        let length = (high - low).max(1.0);
        Self {
            median,
            core,
            start: low - length / 4.0,
            length: length * 1.5,
        }
    }

    fn warp(&self, value: f64) -> f64 {
        warp(value - self.median, self.core)
    }
}
