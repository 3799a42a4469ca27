//! What each label brings to its tiles, worked out once for all zooms.
//!
//! Labels are stored in the order in which tiles come, so that encoding reads memory nearly in sequence.

use std::ops::RangeInclusive;

use outgrow_columns::Blobs;
use outgrow_threads as threads;

use super::grid::{Entry, Grid, Spot};
use super::mvt::Feature;
use super::properties::Properties;
use crate::tiles::TileRules;

/// The labels that one thread takes at a time.
const CHUNK: usize = 1 << 12;

struct Label {
    rank: u32,
    row: u32,
    spot: Spot,
    zooms: Option<RangeInclusive<u8>>,
}

/// All labels, along the archive's curve through the world.
pub(super) struct Features {
    labels: Vec<Label>,
    /// One for each chunk.
    records: Vec<Blobs<'static>>,
}

impl Features {
    pub(super) fn new(rules: &TileRules<'_>, properties: &Properties<'_>) -> Self {
        let map = rules.map();
        let mut order = threads::tabulate(map.len(), |rank| {
            (Spot::deepest_tile(map.labels().position(rank).into()), rank)
        });
        threads::sort_unstable_by(&mut order, Ord::cmp);
        let label = |rank: usize| Label {
            rank: rank as u32,
            row: map.label(rank).row as u32,
            spot: spot(rules, rank),
            zooms: rules.zooms(rank).range(),
        };
        let labels = threads::tabulate(order.len(), |slot| label(order[slot].1));

        let records = threads::map(labels.chunks(CHUNK), |labels| {
            let (mut records, mut record) = (Blobs::new(), Vec::new());
            for label in labels {
                record.clear();
                if label.zooms.is_some() {
                    properties.push(label.rank as usize, label.row as usize, &mut record);
                }
                records.push(&record);
            }
            records
        });
        Self { labels, records }
    }

    /// The lowest zoom that has a label, and the box around all that are shown: left, top, right and
    /// bottom in shares of the world.
    pub(super) fn span(&self) -> Option<(u8, [f64; 4])> {
        let spans = self.labels.iter().filter_map(|label| {
            let [x, y] = label.spot.position();
            Some((*label.zooms.as_ref()?.start(), [x, y, x, y]))
        });
        spans.reduce(|(first, a), (second, b)| {
            (
                first.min(second),
                [
                    a[0].min(b[0]),
                    a[1].min(b[1]),
                    a[2].max(b[2]),
                    a[3].max(b[3]),
                ],
            )
        })
    }

    /// Every label of `grid`'s zoom in each of its tiles, in order. Takes O(n log n) time.
    pub(super) fn entries(&self, grid: Grid) -> Vec<Entry> {
        let chunks = threads::map(self.labels.chunks(CHUNK).enumerate(), |(chunk, labels)| {
            let mut entries = Vec::new();
            for (slot, label) in ((chunk * CHUNK) as u32..).zip(labels) {
                if (label.zooms.as_ref()).is_some_and(|zooms| zooms.contains(&grid.zoom())) {
                    grid.push_entries(&label.spot, label.rank, slot, &mut entries);
                }
            }
            entries
        });
        let mut entries = chunks.concat();
        threads::sort_unstable_by(&mut entries, Entry::cmp);
        entries
    }

    pub(super) fn get(&self, grid: Grid, entry: Entry) -> Feature<'_> {
        let slot = entry.slot as usize;
        let label = &self.labels[slot];
        Feature {
            id: u64::from(label.row) + 1,
            point: grid.coordinates(&label.spot, entry),
            record: &self.records[slot / CHUNK][slot % CHUNK],
        }
    }
}

/// A label's point, with the box around its text and its icon.
fn spot(rules: &TileRules<'_>, rank: usize) -> Spot {
    let (labels, minzooms) = (rules.map().labels(), rules.map().minzooms());
    let text = labels.text_box(rank, labels.anchor(minzooms, rank));
    Spot::new(
        labels.position(rank).into(),
        text.into_iter().chain(labels.icon_box(rank)),
    )
}
