//! Puts items in order along a Hilbert curve that adapts to them.
//!
//! A grid is laid over the bounding box of the anchors, with cells in the proportions of a typical
//! item. The items that share a cell get a grid of their own, and so on, which resolves clusters at
//! any scale. Items that share their anchor are ordered by where their boxes drift.
//!
//! Clusters that nest very deeply would take many rounds, and the curve would run around the inner ones
//! at every scale, so that the box of many a short run held them all. Such items are [split](split_order)
//! instead.

use outgrow_geometry::Bounds;
use outgrow_threads as threads;

use crate::column::LANES;
use crate::hilbert::{Hilbert, MAX_AXES, depth};
use crate::split::{CHUNK, drift, enclose, proportions, split_order};

/// A round resolves 32 bits, which the axes share.
const MAX_ROUNDS_AN_AXIS: usize = 3;

/// The indices from 0 to `count - 1`, ordered so that neighbours have anchors near each other.
///
/// Any subsequence of the order has that property too. Takes O(n) time, or O(n log n) if clusters nest
/// over more than about 90 binary scales. Above four dimensions, each round uses the four widest axes.
///
/// # Panics
///
/// If `count` does not fit in 32 bits.
pub fn curve_order<const D: usize>(
    count: usize,
    bounds: impl Fn(usize) -> Bounds<D> + Sync,
) -> Vec<u32> {
    assert!(u32::try_from(count).is_ok(), "an index must fit in 32 bits");
    let proportions = proportions(count, &bounds);
    let anchor = |index: usize| bounds(index).anchor().into();
    let drift = |index: usize| drift(&bounds(index));

    // Each entry is a key above an index.
    let mut entries = vec![0; count];
    threads::map(entries.chunks_mut(CHUNK).enumerate(), |(chunk, entries)| {
        for (index, entry) in (chunk * CHUNK..).zip(entries) {
            *entry = index as u64;
        }
    });
    let mut cells = vec![&mut entries[..]];
    for _ in 0..MAX_ROUNDS_AN_AXIS * D.max(2) {
        let crowded = threads::map(cells, |cell| {
            if !(assign_keys(cell, proportions, anchor) || assign_keys(cell, proportions, drift)) {
                return Vec::new();
            }
            threads::radix_sort(cell);
            crowded_cells(cell)
        });
        cells = crowded.into_iter().flatten().collect();
    }
    if !cells.is_empty() {
        return split_order(count, bounds);
    }
    let mut order = vec![0; count];
    threads::map(
        order.chunks_mut(CHUNK).zip(entries.chunks(CHUNK)),
        |(order, entries)| {
            for (index, &entry) in order.iter_mut().zip(entries) {
                *index = entry as u32;
            }
        },
    );
    order
}

/// The runs of one key that fill more than a packet.
fn crowded_cells(mut entries: &mut [u64]) -> Vec<&mut [u64]> {
    let same = |a: u64, b: u64| a >> 32 == b >> 32;
    let mut cells = Vec::new();
    while let Some(start) = (entries.windows(LANES + 1)).position(|run| same(run[0], run[LANES])) {
        let rest = &mut entries[start..];
        let len = rest
            .iter()
            .take_while(|&&entry| same(entry, rest[0]))
            .count();
        let cell;
        (cell, entries) = rest.split_at_mut(len);
        cells.push(cell);
    }
    cells
}

/// Sets the key of each entry by its `point`. Returns `false` if the points all coincide.
fn assign_keys<const D: usize>(
    entries: &mut [u64],
    proportions: [f64; D],
    point: impl Fn(usize) -> [f64; D] + Sync,
) -> bool {
    let point = |entry: u64| point(entry as u32 as usize);
    let ranges = threads::map(entries.chunks(CHUNK), |entries| {
        enclose(entries.iter().map(|&entry| point(entry).map(|x| [x, x])))
    });
    let Some(grid) = Grid::new(enclose(ranges.into_iter()), proportions) else {
        return false;
    };
    threads::map(entries.chunks_mut(CHUNK), |entries| {
        for entry in entries {
            *entry = u64::from(grid.key(point(*entry))) << 32 | *entry & u64::from(u32::MAX);
        }
    });
    true
}

struct Grid<const D: usize> {
    /// The axes of the space, of which the curve runs through the first [`Self::AXES`].
    axes: [usize; D],
    origin: [f64; D],
    size: [f64; D],
    curve: Hilbert,
}

impl<const D: usize> Grid<D> {
    const AXES: usize = if D < MAX_AXES { D } else { MAX_AXES };

    /// A grid over `range` that separates its ends on the widest axis, if they differ.
    fn new(range: [[f64; 2]; D], proportions: [f64; D]) -> Option<Self> {
        let width = |axis: usize| (range[axis][1] - range[axis][0]) / proportions[axis];
        let mut axes: [usize; D] = std::array::from_fn(|axis| axis);
        axes.sort_by(|&a, &b| width(b).total_cmp(&width(a)));
        let side = width(*axes.first()?);
        (side > 0.0 && side.is_finite()).then(|| Self {
            axes,
            origin: range.map(|[low, _]| low),
            size: proportions.map(|share| share * side),
            curve: Hilbert::new(Self::AXES),
        })
    }

    #[inline]
    fn key(&self, point: [f64; D]) -> u32 {
        let last = ((1u64 << depth(Self::AXES)) - 1) as f64;
        let mut cell = [0; MAX_AXES];
        for (place, coordinate) in cell.iter_mut().enumerate().take(Self::AXES) {
            let axis = if D > MAX_AXES {
                self.axes[place]
            } else {
                place
            };
            *coordinate = ((point[axis] - self.origin[axis]) / self.size[axis] * last) as u32;
        }
        self.curve.key(&cell[..Self::AXES])
    }
}
