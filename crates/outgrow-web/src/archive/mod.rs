//! A PMTiles archive of vector tiles.
//!
//! Zoom by zoom, labels are sorted by tile in the archive's order. Threads encode runs of tiles while
//! the caller's thread writes the runs before them. Runs are cut by the input alone, so the bytes do
//! not depend on the threads. For n labels, each zoom takes O(n log n) time and O(n) space.

mod features;
mod fields;
mod grid;
mod gzip;
mod metadata;
mod mvt;
mod properties;

use std::io::{self, BufWriter, Cursor, Seek, Write};

use outgrow_columns::{Columns, SourceError};
use outgrow_map::Projection;
use outgrow_threads as threads;
use pmtiles::{PmtError, TileCoord, TileId};

use self::features::Features;
use self::grid::{Entry, Grid};
use self::gzip::Gzip;
use self::mvt::Encoder;
use self::properties::Properties;
use crate::tiles::TileRules;

/// The features that one thread takes at a time, unless a tile has more.
const RUN: usize = 1 << 11;

/// Writes labels as vector tiles in one [PMTiles](https://github.com/protomaps/PMTiles) file, which any
/// static host can serve.
///
/// Each label is a point in the layer [`TileRules::LAYER`] at the [zooms](TileRules::zooms) that show
/// it, and its id is its row in the input, from 1. None is dropped, and every run gives the same bytes.
///
/// Points move by less than 1/8 pixel at the zooms of their tiles. The deepest tiles have a finer
/// grid, which keeps to that for 16 more zooms or up to zoom 24.
///
/// ```
/// use outgrow_job::{Frame, Job, Options};
/// use outgrow_web::{Archive, TileRules};
///
/// let mut frame = Frame::new().with_column("name", &["Paris"][..])?;
/// frame = frame.with_column("lon", &[2.35][..])?.with_column("lat", &[48.86][..])?;
/// let map = Job::new(&Options::new()).label_map(&mut frame, false)?;
///
/// let mut file = Vec::new();
/// Archive::new(&TileRules::new(&map, 14)).with_columns(&mut frame, &[0])?.write(&mut file)?;
/// assert!(file.starts_with(b"PMTiles"));
/// # Ok::<(), Box<dyn std::error::Error + Send + Sync>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Archive<'a> {
    rules: &'a TileRules<'a>,
    properties: Properties<'a>,
    attribution: Option<&'a str>,
}

impl<'a> Archive<'a> {
    /// An archive whose features have the result's columns, such as `minzoom`, and the
    /// [properties](crate::Property) that a style reads.
    pub fn new(rules: &'a TileRules<'a>) -> Self {
        Self {
            rules,
            properties: Properties::new(rules),
            attribution: None,
        }
    }

    /// Gives the features the `chosen` columns of the table that the labels were made from. If
    /// that has ids, `hidden_by` holds them in place of row numbers.
    ///
    /// Empty cells are left out, and so are the columns of an earlier result. Tiles have only
    /// strings, numbers and booleans, so a nested value becomes JSON text, and bytes
    /// that are not UTF-8 become hexadecimal.
    ///
    /// # Errors
    ///
    /// If the table cannot be read, lacks one of the columns, or has another number of rows.
    pub fn with_columns<'c: 'a>(
        mut self,
        table: &mut dyn Columns<'c>,
        chosen: &[usize],
    ) -> Result<Self, SourceError> {
        self.properties.read(table, chosen)?;
        Ok(self)
    }

    /// Credits the source of the data, in plain text.
    #[must_use]
    pub fn with_attribution(mut self, attribution: &'a str) -> Self {
        self.attribution = Some(attribution);
        self
    }

    /// Writes the archive. It is held in memory until it is whole, because its index comes first.
    ///
    /// # Errors
    ///
    /// As for [`write_seekable`](Self::write_seekable).
    pub fn write(&self, mut out: impl Write) -> io::Result<()> {
        let mut archive = Cursor::new(Vec::new());
        self.write_seekable(&mut archive)?;
        out.write_all(archive.get_ref())
    }

    /// Writes the same bytes to an empty file, tile by tile.
    ///
    /// # Errors
    ///
    /// If writing fails, or the labels are not in Web Mercator.
    pub fn write_seekable(&self, out: impl Write + Seek) -> io::Result<()> {
        if self.rules.map().labels().layout().projection() != Projection::Mercator {
            return Err(io::Error::new(
                io::ErrorKind::InvalidInput,
                "vector tiles need the Mercator projection",
            ));
        }
        // A failed allocation would end the process. This is above what a million places took.
        const BYTES_A_LABEL: usize = 700;
        let mut room = Vec::<u8>::new();
        let bytes = BYTES_A_LABEL.saturating_mul(self.rules.map().labels().len());
        if room.try_reserve_exact(bytes).is_err() {
            let cause = "there is not enough memory for the tiles of so many labels";
            return Err(io::Error::new(io::ErrorKind::OutOfMemory, cause));
        }
        drop(std::hint::black_box(room));
        let mut out = BufWriter::with_capacity(1 << 18, out);
        self.write_tiles(&mut out).map_err(|error| match error {
            PmtError::Reading(error) => error,
            other => io::Error::other(other),
        })?;
        out.flush()
    }

    fn write_tiles(&self, out: &mut dyn Sink) -> Result<(), PmtError> {
        let features = Features::new(self.rules, &self.properties);
        let keys = self.properties.keys();
        let names = Vec::from_iter(keys.iter().map(|&(name, _)| name));
        // Tiles are hardly ever alike, since they hold ids, so none is hashed.
        let writer =
            metadata::describe(self.rules, &features, &keys, self.attribution).dedup_by_key::<()>();
        let mut writer = writer.create(out)?;
        for zoom in 0..=self.rules.max_zoom() {
            let grid = Grid::new(zoom, self.rules.max_zoom());
            let entries = features.entries(grid);
            let encode = |run: &&[Entry]| {
                let mut encoder = Encoder::new(TileRules::LAYER, &names, grid.extent());
                let mut tiles = Tiles::default();
                for entries in run.chunk_by(|a, b| a.tile == b.tile) {
                    let features = entries.iter().map(|&entry| features.get(grid, entry));
                    tiles.push(entries[0].tile, encoder.encode(features));
                }
                tiles
            };
            threads::stream(&runs(&entries), encode, |tiles| {
                tiles
                    .iter()
                    .try_for_each(|(tile, bytes)| writer.add_tile(tile, bytes, None))
            })?;
        }
        if features.span().is_none() {
            // The format asks for at least one tile.
            let (mut encoder, mut bytes) =
                (Encoder::new(TileRules::LAYER, &[], 1 << 12), Vec::new());
            Gzip::default().push(encoder.encode(std::iter::empty()), &mut bytes);
            writer.add_tile(TileCoord::new(0, 0, 0)?, &bytes, None)?;
        }
        writer.finalize()
    }
}

/// Erases the type of the output, so that the writer is compiled once.
trait Sink: Write + Seek {}

impl<T: Write + Seek> Sink for T {}

/// Gzipped tiles, one after another.
#[derive(Default)]
struct Tiles {
    gzip: Gzip,
    bytes: Vec<u8>,
    places: Vec<(TileCoord, std::ops::Range<usize>)>,
}

impl Tiles {
    fn push(&mut self, tile: TileId, data: &[u8]) {
        let start = self.bytes.len();
        self.gzip.push(data, &mut self.bytes);
        self.places.push((tile.into(), start..self.bytes.len()));
    }

    fn iter(&self) -> impl Iterator<Item = (TileCoord, &[u8])> {
        (self.places.iter()).map(|(tile, range)| (*tile, &self.bytes[range.clone()]))
    }
}

/// Cuts `entries` into work for the threads, never within a tile.
fn runs(mut entries: &[Entry]) -> Vec<&[Entry]> {
    let mut runs = Vec::new();
    while let Some(last) = entries.get(RUN).or(entries.last()) {
        let run;
        (run, entries) = entries.split_at(entries.partition_point(|entry| entry.tile <= last.tile));
        runs.push(run);
    }
    runs
}
