//! What a disk stands for, from one whole zoom to another.
//!
//! At a whole zoom every place is counted once: by its own disk if that is shown, and else by the first
//! shown disk up its chain of hiders. A disk's tally changes only when one of those that it hides
//! appears, so most have one or two. Totals take time linear in the counts.

use std::ops::Range;

use outgrow_job::LabelMap;
use outgrow_map::LabelIndex;

/// The places that a disk stands for during some whole zooms.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Tally {
    /// The zooms. Only a disk's first tally may start at a fraction: then it awaits the next whole
    /// zoom, and stands for nothing.
    pub zooms: Range<f64>,
    /// The number of places, with its own.
    pub count: usize,
    /// The total of each of the columns of the option `sum`.
    pub sums: Vec<f64>,
}

impl Tally {
    /// The property that holds the count.
    pub const COUNT: &str = "point_count";

    /// All tallies of a disk up to `last_zoom`, in order.
    pub(super) fn all(
        map: &LabelMap,
        index: &LabelIndex,
        rank: usize,
        last_zoom: f64,
    ) -> Vec<Self> {
        let label = map.label(rank);
        let (mut tallies, mut zoom) = (Vec::new(), label.minzoom.ceil());
        if label.minzoom < zoom {
            let (zooms, sums) = (label.minzoom..zoom, vec![0.0; map.sums().len()]);
            tallies.push(Self {
                zooms,
                count: 0,
                sums,
            });
        }
        while zoom < label.until {
            let hidden = index.cluster(rank, zoom);
            let next = hidden
                .next_zoom()
                .map(f64::ceil)
                .filter(|&next| next <= last_zoom);
            let end = next.unwrap_or(f64::INFINITY).min(label.until);
            let total = |(_, values): &(String, Vec<f64>)| {
                let others = hidden.labels().into_iter();
                others.fold(values[rank], |total, other| total + values[other])
            };
            tallies.push(Self {
                zooms: zoom..end,
                count: 1 + hidden.len(),
                sums: map.sums().iter().map(total).collect(),
            });
            zoom = end;
        }
        tallies
    }
}
