//! Puts items in the order of the leaves of a k-d tree.
//!
//! A run is cut across its widest axis, measured in the widths of a typical item. Items that share their
//! anchor are cut by where their boxes drift.

use outgrow_geometry::Bounds;
use outgrow_threads as threads;

use crate::column::LANES;

/// The items that one thread takes at a time.
pub(crate) const CHUNK: usize = 1 << 14;

/// The indices from 0 to `count - 1`, ordered so that every cut falls on a power of two.
///
/// So in a tree whose nodes are aligned runs of 8, 64 and so on, the anchors of two siblings never
/// interleave, and a search enters fewer nodes than after [`curve_order`](crate::curve_order). Takes
/// O(n log n) time.
///
/// # Panics
///
/// If `count` does not fit in 32 bits.
pub fn split_order<const D: usize>(
    count: usize,
    bounds: impl Fn(usize) -> Bounds<D> + Sync,
) -> Vec<u32> {
    assert!(u32::try_from(count).is_ok(), "an index must fit in 32 bits");
    let splitter = Splitter {
        proportions: proportions(count, &bounds),
        tie_break: Some(&|index| drift(&bounds(index))),
    };
    let mut items = threads::tabulate(count, |index| (bounds(index).anchor().into(), index as u32));
    splitter.split(&mut items, [false; D]);
    items.into_iter().map(|(_, index)| index).collect()
}

/// A point and an index.
type Item<const D: usize> = ([f64; D], u32);

#[derive(Clone, Copy)]
struct Splitter<'a, const D: usize> {
    proportions: [f64; D],
    /// Gives further points to items whose points coincide.
    tie_break: Option<&'a (dyn Fn(usize) -> [f64; D] + Sync)>,
}

impl<const D: usize> Splitter<'_, D> {
    /// Goes down each axis that `descends`, and up the others.
    fn split(mut self, items: &mut [Item<D>], descends: [bool; D]) {
        if items.len() <= LANES {
            return;
        }
        let range = enclose(items.iter().map(|(point, _)| point.map(|x| [x, x])));
        let width = |axis: usize| (range[axis][1] - range[axis][0]) / self.proportions[axis];
        let widest = (0..D).max_by(|&a, &b| width(a).total_cmp(&width(b)));
        let Some(axis) = widest.filter(|&axis| width(axis) > 0.0) else {
            if let Some(point) = self.tie_break.take() {
                (items.iter_mut()).for_each(|item| item.0 = point(item.1 as usize));
                self.split(items, descends);
            }
            return;
        };
        let (cut, sign) = (
            items.len().next_power_of_two() / 2,
            if descends[axis] { -1.0 } else { 1.0 },
        );
        items.select_nth_unstable_by(cut, |a, b| {
            (sign * a.0[axis]).total_cmp(&(sign * b.0[axis]))
        });
        // The second part turns back on the other axes, so that it starts near the end of the first.
        let back = std::array::from_fn(|other| descends[other] == (other == axis));
        let (first, second) = items.split_at_mut(cut);
        let parts = [(first, descends), (second, back)];
        let split = |(items, descends)| self.split(items, descends);
        match cut {
            ..CHUNK => parts.into_iter().for_each(split),
            _ => drop(threads::map(parts, split)),
        }
    }
}

/// Twice the velocity of the middle of a box.
pub(crate) fn drift<const D: usize>(bounds: &Bounds<D>) -> [f64; D] {
    (bounds.min() + bounds.max()).into()
}

/// The width of a typical item along each axis, as a fraction of the greatest.
pub(crate) fn proportions<const D: usize>(
    count: usize,
    bounds: impl Fn(usize) -> Bounds<D>,
) -> [f64; D] {
    let mut logs = [0.0; D];
    let sample = (0..count).step_by(count / 61 + 1);
    for item in sample.clone().map(bounds) {
        let widths = item.max() - item.min();
        let widest = widths.iter().fold(f64::MIN_POSITIVE, |a, &b| a.max(b));
        for (sum, width) in logs.iter_mut().zip(widths.iter()) {
            *sum += (width / widest).max(1e-12).log2();
        }
    }
    let greatest = logs.into_iter().fold(f64::MIN, f64::max);
    logs.map(|sum| ((sum - greatest) / sample.len().max(1) as f64).exp2())
}

/// The least and the greatest value on each axis.
pub(crate) fn enclose<const D: usize>(boxes: impl Iterator<Item = [[f64; 2]; D]>) -> [[f64; 2]; D] {
    let mut all = [[f64::INFINITY, f64::NEG_INFINITY]; D];
    for next in boxes {
        for ([min, max], [low, high]) in all.iter_mut().zip(next) {
            *min = if low < *min { low } else { *min };
            *max = if high > *max { high } else { *max };
        }
    }
    all
}
