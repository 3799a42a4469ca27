//! Boxes in classes of like proportions, and curves whose cells have given proportions.
//!
//! A curve keeps a tree's nodes tight if its cells have the proportions of the boxes. No one curve
//! suits both lying and upright needles. Sorting into classes takes O(n) time.

use std::array::from_fn;

use fastrand::Rng;
use outgrow_bvh::{LANES, curve_order};
use outgrow_geometry::{Bounds, SVector};

/// The base-2 logarithm of the factor by which the aspect ratios of one class may usually differ.
const CLASS_WIDTH: i32 = 12;

/// The boxes that decide where the middle class lies.
const SAMPLE: usize = 63;

/// The base-2 logarithm of the factor by which the aspect ratios of two needles that cross differ.
const CROSSING: i32 = 24;

/// The random pairs that show whether needles often cross.
const PAIRS: usize = 32;

/// The boxes, by index.
pub(super) type Source<'a, const D: usize> = &'a (dyn Fn(usize) -> Bounds<D> + Sync);

pub(super) struct Classes<'a, const D: usize> {
    bounds: Source<'a, D>,
    /// Each is a class above an index, in ascending order.
    entries: Vec<u64>,
}

impl<'a, const D: usize> Classes<'a, D> {
    /// Classes of the usual width, or as much wider as keeps their number within `limit`.
    pub(super) fn at_most(limit: usize, count: usize, bounds: Source<'a, D>) -> Self {
        let mut width = CLASS_WIDTH;
        loop {
            let classes = Self::of_width(width, count, bounds);
            if classes.each().nth(limit).is_none() {
                return classes;
            }
            width *= 2;
        }
    }

    fn of_width(width: i32, count: usize, bounds: Source<'a, D>) -> Self {
        let aspects = |index: usize| aspects(&bounds(index));
        let mut sample = Vec::from_iter((0..count).step_by(count / SAMPLE + 1).map(aspects));
        let middle: [i32; D] = from_fn(|axis| {
            sample.sort_unstable_by_key(|aspects| aspects[axis]);
            sample
                .get(sample.len() / 2)
                .map_or(0, |aspects| aspects[axis])
        });
        let entry = |index: usize| {
            // Above four dimensions two classes can share a name, which only costs time.
            let name = (aspects(index).iter().zip(middle)).fold(0u32, |name, (aspect, middle)| {
                let class = (aspect - middle + width / 2).div_euclid(width);
                name.wrapping_mul(1021).wrapping_add_signed(class)
            });
            u64::from(name) << 32 | index as u64
        };
        let mut entries = outgrow_threads::tabulate(count, entry);
        if !entries.is_sorted() {
            outgrow_threads::radix_sort(&mut entries);
        }
        Self { bounds, entries }
    }

    fn each(&self) -> impl Iterator<Item = &[u64]> {
        self.entries.chunk_by(|a, b| a >> 32 == b >> 32)
    }

    /// The indices of each class, ascending.
    pub(super) fn members(&self) -> impl Iterator<Item = Vec<u32>> {
        (self.each()).map(|class| Vec::from_iter(class.iter().map(|&entry| entry as u32)))
    }

    /// Whether the classes may do better than one curve. That copes with a single class, unless it is
    /// very thin.
    pub(super) fn are_worthwhile(&self) -> bool {
        let is_thin = |class: &[u64]| {
            let widths = widths(&(self.bounds)(class[0] as u32 as usize));
            widths.min() < 1e-9 * widths.max()
        };
        D > 1 && (self.each().nth(1).is_some() || self.each().any(is_thin))
    }

    /// All indices: class by class, and within each along a curve that suits its first box.
    pub(super) fn order(&self) -> Vec<u32> {
        let mut order = Vec::with_capacity(self.entries.len());
        for class in self.members() {
            let bounds = |place: usize| (self.bounds)(class[place] as usize);
            let places = curve_for(widths(&bounds(0)), class.len(), &bounds);
            order.extend(places.into_iter().map(|place| class[place as usize]));
        }
        order
    }
}

/// Whether so many of the boxes are needles that cross each other that no one curve suits them.
pub(super) fn often_cross<const D: usize>(count: usize, bounds: Source<'_, D>) -> bool {
    let mut rng = Rng::with_seed(0);
    let mut draw = || aspects(&bounds(rng.usize(..count)));
    let crossing = (0..PAIRS).filter(|_| {
        let mut axes = draw().into_iter().zip(draw());
        axes.any(|(a, b)| (a - b).abs() > CROSSING)
    });
    crossing.count() >= PAIRS / 8
}

/// The indices below `count`, along a curve whose cells have about the proportions of `cell`.
pub(super) fn curve_for<const D: usize>(
    cell: SVector<f64, D>,
    count: usize,
    bounds: Source<'_, D>,
) -> Vec<u32> {
    if count <= LANES {
        return Vec::from_iter(0..count as u32);
    }
    let exponents = exponents(cell);
    let least = exponents.into_iter().min().unwrap_or(0);
    // The limit keeps the smallest coordinates from underflowing.
    let factors = SVector::from(exponents.map(|own| 2f64.powi((least - own).max(-600))));
    // A curve follows the proportions of its boxes, so each is given the size of a cell.
    let half = cell.component_mul(&factors) / 2.0;
    curve_order(count, |index| {
        let bounds = bounds(index);
        let [anchor, drift] = [bounds.anchor().coords, (bounds.min() + bounds.max()) / 2.0]
            .map(|vector| vector.component_mul(&factors));
        Bounds::rect(anchor, drift - half, drift + half)
    })
}

pub(super) fn widths<const D: usize>(bounds: &Bounds<D>) -> SVector<f64, D> {
    bounds.max() - bounds.min()
}

/// The base-2 logarithm of each width over the first.
fn aspects<const D: usize>(bounds: &Bounds<D>) -> [i32; D] {
    let exponents = exponents(widths(bounds));
    exponents.map(|exponent| exponent - exponents[0])
}

/// The exponent of each of the `widths`, plus a constant.
fn exponents<const D: usize>(widths: SVector<f64, D>) -> [i32; D] {
    from_fn(|axis| (widths[axis].abs().to_bits() >> 52) as i32)
}
