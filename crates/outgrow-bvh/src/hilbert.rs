//! The Hilbert curve in one to four dimensions, as a state machine.
//!
//! Within each cube the curve visits the sub-cubes in Gray-code order, after a reflection and a
//! rotation of the axes. Those two are the state (Hamilton, *Compact Hilbert Indices*, 2006). A table
//! takes several levels in one step.

use std::sync::OnceLock;

pub(crate) const MAX_AXES: usize = 4;

/// The curve through a grid in `axes` dimensions.
#[derive(Clone, Copy)]
pub(crate) struct Hilbert {
    /// The next state above the digits of the key, by the state above the bits of the coordinates.
    steps: &'static [u16],
}

/// The levels that one step takes, so that it yields at most 8 bits.
const fn stride(axes: usize) -> usize {
    8 / axes
}

/// The bits of each coordinate, so that a key has at most 32.
pub(crate) const fn depth(axes: usize) -> usize {
    32 / axes / stride(axes) * stride(axes)
}

impl Hilbert {
    pub(crate) fn new(axes: usize) -> Self {
        static TABLES: [OnceLock<Vec<u16>>; MAX_AXES] = [const { OnceLock::new() }; MAX_AXES];
        let table = || (0..axes << axes << 8).map(|at| step(axes, at)).collect();
        Self {
            steps: TABLES[axes - 1].get_or_init(table),
        }
    }

    /// The place on the curve of `cell`, which has one coordinate for each axis.
    #[inline]
    pub(crate) fn key(self, cell: &[u32]) -> u32 {
        let (axes, stride) = (cell.len(), stride(cell.len()));
        let (mut key, mut state) = (0, 0);
        for level in (0..depth(axes) / stride).rev() {
            let mut at = state;
            for (axis, coordinate) in cell.iter().enumerate() {
                at |= (coordinate >> (level * stride) & ((1 << stride) - 1)) << (axis * stride);
            }
            let step = u32::from(self.steps[at as usize]);
            (key, state) = (key << (axes * stride) | step & 0xff, step & 0xff00);
        }
        key
    }
}

/// The entry of the table for `axes` dimensions at the index `at`.
fn step(axes: usize, at: usize) -> u16 {
    let all = (1 << axes) - 1;
    let rotate_left = |bits: usize, by: usize| (bits << by | bits >> (axes - by)) & all;
    let (mut reflection, mut rotation, mut digits) = (at >> 8 & all, at >> 8 >> axes, 0);
    for level in (0..stride(axes)).rev() {
        let bit = |axis: usize| (at >> (axis * stride(axes) + level) & 1) << axis;
        let corner: usize = (0..axes).map(bit).sum();
        let gray = rotate_left(corner ^ reflection, axes - rotation);
        let rank = (0..axes).fold(0, |rank, shift| rank ^ gray >> shift);
        // The corner at which the curve enters this sub-cube, and the axis along which it leaves.
        let (entry, exit) = match rank.checked_sub(1) {
            None => (0, 0),
            Some(before) => ((before & !1) ^ (before >> 1), (before | 1).trailing_ones()),
        };
        reflection ^= rotate_left(entry, rotation);
        rotation = (rotation + exit as usize + 1) % axes;
        digits = digits << axes | rank;
    }
    ((rotation << axes | reflection) << 8 | digits) as u16
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn consecutive_cells_share_a_side() {
        for (axes, bits) in [(1, 12), (2, 6), (3, 4), (4, 3)] {
            let curve = Hilbert::new(axes);
            let cell = |index: u32| -> Vec<u32> {
                (0..axes)
                    .map(|axis| (index >> (axis * bits)) % (1 << bits))
                    .collect()
            };
            for shift in [0, depth(axes) - bits] {
                let mut cells: Vec<_> = (0..1 << 12).map(cell).collect();
                cells.sort_by_cached_key(|cell| {
                    curve.key(&cell.iter().map(|x| x << shift).collect::<Vec<_>>())
                });
                for pair in cells.windows(2) {
                    let gaps = pair[0].iter().zip(&pair[1]).map(|(a, b)| a.abs_diff(*b));
                    assert_eq!(gaps.sum::<u32>(), 1, "{pair:?}");
                }
            }
        }
    }
}
