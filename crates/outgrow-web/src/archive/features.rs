//! What each label brings to its tiles, worked out once for all zooms.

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
    row: u32,
    spot: Spot,
    zooms: Option<RangeInclusive<u8>>,
}

/// All labels, by rank.
pub(super) struct Features {
    labels: Vec<Label>,
    /// One for each chunk.
    records: Vec<Blobs<'static>>,
}

impl Features {
    pub(super) fn new(rules: &TileRules<'_>, properties: &Properties<'_>) -> Self {
        let map = rules.map();
        let labels = threads::tabulate(map.len(), |rank| Label {
            row: map.label(rank).row as u32,
            spot: spot(rules, rank),
            zooms: rules.zooms(rank).range(),
        });

        let records = threads::map(labels.chunks(CHUNK).enumerate(), |(chunk, labels)| {
            let (mut records, mut record) = (Blobs::new(), Vec::new());
            for (rank, label) in (chunk * CHUNK..).zip(labels) {
                record.clear();
                if label.zooms.is_some() {
                    properties.push(rank, label.row as usize, &mut record);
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
            for (rank, label) in ((chunk * CHUNK) as u32..).zip(labels) {
                if (label.zooms.as_ref()).is_some_and(|zooms| zooms.contains(&grid.zoom())) {
                    grid.push_entries(&label.spot, rank, &mut entries);
                }
            }
            entries
        });
        let mut entries = chunks.concat();
        threads::sort_unstable_by(&mut entries, Entry::cmp);
        entries
    }

    pub(super) fn get(&self, grid: Grid, entry: Entry) -> Feature<'_> {
        let rank = entry.rank as usize;
        let label = &self.labels[rank];
        Feature {
            id: u64::from(label.row) + 1,
            point: grid.coordinates(&label.spot, entry),
            record: &self.records[rank / CHUNK][rank % CHUNK],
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
