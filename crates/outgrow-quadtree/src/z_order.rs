//! The order in which a depth-first walk of the quadtree meets the points, found without the tree.
//!
//! Two points part at the smallest cell that holds both, and its level can be read off the bits of
//! their coordinates. Comparing them on an axis where they part gives the order. The levels at
//! which consecutive points part then determine the whole tree. Cost: one sort, O(n log n).

use std::cmp::Ordering;

use crate::cell::{Cell, exponent};

/// The points of a tree in depth-first order.
pub(crate) struct ZOrder<const D: usize> {
    /// Positions, with their places in the input. Equal positions keep their input order.
    pub(crate) points: Vec<([f64; D], u32)>,
    pub(crate) root: Cell<D>,
}

impl<const D: usize> ZOrder<D> {
    /// Sorts `points`, which must be valid and free of negative zeros.
    pub(crate) fn new(mut points: Vec<([f64; D], u32)>) -> Self {
        let root = root_cell(&points);
        points.sort_unstable_by(|(a, i), (b, j)| match parting(&root, a, b) {
            Some((_, axis)) if a[axis] < b[axis] => Ordering::Less,
            Some(_) => Ordering::Greater,
            None => i.cmp(j),
        });
        Self { points, root }
    }

    /// For each distinct position, the end of its run in `points` and the level at which it parts
    /// from the next position. The last has no next, and is not listed.
    pub(crate) fn partings(&self) -> impl Iterator<Item = (usize, i16)> {
        (1..self.points.len()).filter_map(|end| {
            let (level, _) = parting(&self.root, &self.points[end - 1].0, &self.points[end].0)?;
            Some((end, level))
        })
    }
}

/// The smallest block of two grid cells an axis that holds all the points.
///
/// No single grid cell holds points on both sides of 0, and the smallest that holds points close
/// to both sides of 1 is far too large. A block is less than four times as wide as the points, and
/// its children are grid cells again. Being the smallest, it has points in at least two of them.
fn root_cell<const D: usize>(points: &[([f64; D], u32)]) -> Cell<D> {
    let first = points.first().map_or([0.0; D], |&(position, _)| position);
    let (mut min, mut max) = (first, first);
    for (position, _) in points {
        min = std::array::from_fn(|axis| min[axis].min(position[axis]));
        max = std::array::from_fn(|axis| max[axis].max(position[axis]));
    }
    if min == max {
        return Cell::around(first, 0);
    }
    let width = (0..D).map(|axis| max[axis] - min[axis]).fold(0.0, f64::max);
    let mut level = exponent(width);
    loop {
        let block = Cell::new(Cell::around(min, level - 1).corner().into(), level);
        if block.contains(max) {
            return block;
        }
        level += 1;
    }
}

/// The level of the smallest cell under `root` that holds both points, and the first axis on which
/// they lie in different halves of it. `None` if the points are equal.
#[inline]
fn parting<const D: usize>(root: &Cell<D>, a: &[f64; D], b: &[f64; D]) -> Option<(i16, usize)> {
    let mut highest = (i16::MIN, 0);
    for axis in 0..D {
        let level = common_level(a[axis], b[axis]).min(root.level() as i16);
        if level > highest.0 {
            highest = (level, axis);
        }
    }
    (highest.0 > i16::MIN).then_some(highest)
}

/// The least `l` with `floor(a / 2^l) == floor(b / 2^l)`: `i16::MIN` for equal numbers, and
/// `i16::MAX` for numbers of opposite signs.
#[inline]
fn common_level(a: f64, b: f64) -> i16 {
    // A negative number on a border belongs to the cell nearer to 0, as the next smaller magnitude
    // does, so that magnitude's digits are the ones to compare.
    let digits = |x: f64| x.to_bits() - (x.to_bits() >> 63);
    let (a, b) = (digits(a), digits(b));
    let leading = exponent(f64::from_bits(a.max(b)));
    match (a ^ b).leading_zeros() as i16 {
        0 => i16::MAX,
        1..12 => leading + 1,
        64 => i16::MIN,
        shared => leading + 12 - shared,
    }
}
