//! Finds the kept figures that can eliminate nobody.
//!
//! Kept figures may pile up on one anchor, and every search nearby would meet them all at the same
//! time. But one that an earlier one covers, in space and in time, loses every such tie. Comparing
//! each with the last that was not covered leaves one of equal figures, and O(log n) of sizes in
//! random order.

use std::collections::HashMap;

use crate::cast::{Cast, Role};

/// The kept figures in order, without those that are found to be covered.
pub(crate) fn uncovered(cast: &dyn Cast, roles: &[Role]) -> Vec<usize> {
    let mut last_on: HashMap<[u64; 2], usize> = HashMap::new();
    let kept = (0..roles.len()).filter(|&figure| roles[figure].is_kept);
    kept.filter(|&figure| {
        let anchor = cast.head(figure).anchor.map(f64::to_bits);
        let last = last_on.entry(anchor).or_insert(figure);
        let matters = *last == figure || !covers(cast, *last, figure);
        if matters {
            *last = figure;
        }
        matters
    })
    .collect()
}

fn covers(cast: &dyn Cast, outer: usize, inner: usize) -> bool {
    let (large, small) = (cast.head(outer), cast.head(inner));
    let part = |figure, part| cast.piece(figure, part).0.part;
    let is_covered = |own| {
        large
            .parts(0)
            .any(|other| part(outer, other).covers(&part(inner, own)))
    };
    large.birth <= small.birth && small.death <= large.death && small.parts(0).all(is_covered)
}
