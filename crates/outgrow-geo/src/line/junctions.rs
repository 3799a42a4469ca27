//! Which line continues which, where their ends meet.
//!
//! One sort brings the ends of each junction together. There the straightest pair is joined, then
//! the straightest of the rest, and so on. Ties go to the earlier lines.

use crate::flat::path::{Point, dot};

/// The cosine of 30°. Lines that leave a junction at a smaller angle run side by side, as the two
/// directions of one road do, and neither continues the other.
const SIDE_BY_SIDE: f64 = 0.866;

/// All pairs are tried among this many ends. A larger junction is split by direction.
const MAX_DEGREE: usize = 32;

/// Line i has the ends 2i and 2i + 1.
pub(super) struct End {
    pub(super) number: usize,
    /// The line's key and the bits of the position.
    pub(super) junction: (u32, [u64; 2]),
    /// The unit vector into the line.
    pub(super) direction: Point,
}

impl End {
    /// The same for opposite directions, and ordered as the angles of their axes are.
    fn axis(&self) -> f64 {
        self.direction[0] * self.direction[1].signum()
    }
}

/// For each end, the one that it is joined to.
pub(super) fn partners(mut ends: Vec<End>) -> Vec<Option<usize>> {
    ends.sort_unstable_by(|a, b| {
        let by_axis = || a.axis().total_cmp(&b.axis()).then(a.number.cmp(&b.number));
        a.junction.cmp(&b.junction).then_with(by_axis)
    });
    let mut partners = vec![None; ends.len()];
    let mut pairs = Vec::new();
    let junctions = ends.chunk_by(|a, b| a.junction == b.junction);
    for junction in junctions.flat_map(|junction| junction.chunks(MAX_DEGREE)) {
        for (index, a) in junction.iter().enumerate() {
            let pair = |b: &End| {
                let numbers = [a.number.min(b.number), a.number.max(b.number)];
                (dot(a.direction, b.direction), numbers)
            };
            pairs.extend(
                junction[..index]
                    .iter()
                    .map(pair)
                    .filter(|pair| pair.0 < SIDE_BY_SIDE),
            );
        }
        pairs.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        for (_, [a, b]) in pairs.drain(..) {
            if partners[a].is_none() && partners[b].is_none() {
                (partners[a], partners[b]) = (Some(b), Some(a));
            }
        }
    }
    partners
}
