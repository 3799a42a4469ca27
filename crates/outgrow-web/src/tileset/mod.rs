//! A PMTiles archive of vector tiles, from any source of features.
//!
//! Zoom by zoom, features are sorted by tile in the archive's order. Threads encode runs of tiles while
//! the caller's thread writes the runs before them. Runs are cut by the input alone, so the bytes do
//! not depend on the threads. For n features, each zoom takes O(n log n) time, plus that of the
//! properties that are present.

mod depth;
mod encoding;
mod feature;
mod grid;
mod metadata;

use std::fmt;
use std::io::{self, Cursor, Write};

use outgrow_threads as threads;
use pmtiles::TileCoord;

pub use self::depth::choose_depth;
use self::depth::{Displacement, Point};
pub use self::feature::{Feature, FeatureSource, LinePiece, TileValue};
use self::grid::{Entry, Grid};
use crate::tiles::TileRules;

/// The features that one thread takes at a time, unless a tile has more.
const RUN: usize = 1 << 11;

/// Writes features as vector tiles in one [PMTiles](https://github.com/protomaps/PMTiles) file, which
/// any static host can serve. None is dropped, and every run gives the same bytes.
///
/// ```
/// use outgrow_web::{Feature, FeatureSource, TileValue, Tileset};
///
/// struct NullIsland;
///
/// impl FeatureSource for NullIsland {
///     fn count(&self) -> usize { 1 }
///     fn layers(&self) -> Vec<&str> { vec!["islands"] }
///     fn feature(&self, _: usize) -> Feature {
///         Feature { layer: 0, id: None, position: [0.5; 2], zooms: 2.5..6.0, reach: [0.0; 4], line: None }
///     }
///     fn properties(&self, _: usize, emit: &mut dyn FnMut(&str, TileValue<'_>)) {
///         emit("name", TileValue::Text("Null Island"));
///     }
/// }
///
/// let summary = Tileset::new(&NullIsland, 14).write(Vec::new())?;
/// assert_eq!((summary.max_zoom, summary.metres), (5, 0.0));
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone, Copy)]
#[must_use]
pub struct Tileset<'a> {
    source: &'a dyn FeatureSource,
    max_zoom: u8,
    attribution: Option<&'a str>,
}

/// The depth, the size and the error of an archive. It prints as a sentence.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Summary {
    /// The zoom of the deepest tiles.
    pub max_zoom: u8,
    /// The length of the file.
    pub bytes: usize,
    /// The most by which the deepest tiles move a point on the ground, along either axis.
    pub metres: f64,
    /// The share of the features that they move by at most a pixel where these appear.
    pub within_a_pixel: f64,
}

impl<'a> Tileset<'a> {
    /// For tiles as deep as `max_zoom`, or as the last that have a feature.
    pub fn new(source: &'a dyn FeatureSource, max_zoom: u8) -> Self {
        Self {
            source,
            max_zoom: max_zoom.min(TileRules::MAX_ZOOM),
            attribution: None,
        }
    }

    /// Credits the source of the data, in plain text.
    pub fn with_attribution(self, attribution: &'a str) -> Self {
        let attribution = Some(attribution).filter(|text| !text.is_empty());
        Self {
            attribution,
            ..self
        }
    }

    /// Writes the archive. It is held in memory until it is whole, because its index comes first.
    ///
    /// # Errors
    ///
    /// If writing fails, or a layer has no name.
    ///
    /// # Panics
    ///
    /// If a feature's layer is not among those of the source.
    pub fn write(&self, mut out: impl Write) -> io::Result<Summary> {
        let features = threads::tabulate(self.source.count(), |index| self.source.feature(index));
        let zooms = features
            .iter()
            .filter_map(|it| it.tile_zooms(self.max_zoom));
        let deepest = zooms.map(|zooms| *zooms.end()).max();
        let grid = Grid {
            depth: deepest.unwrap_or(0),
        };
        let archive = self.encode(&features, grid)?;
        out.write_all(&archive)?;

        let points = Vec::from_iter(features.iter().filter_map(Point::of));
        let Displacement { metres, by_a_pixel } = Displacement::of(&points, grid);
        Ok(Summary {
            max_zoom: grid.depth,
            bytes: archive.len(),
            metres,
            within_a_pixel: 1.0 - by_a_pixel as f64 / points.len().max(1) as f64,
        })
    }

    fn encode(&self, features: &[Feature], grid: Grid) -> io::Result<Vec<u8>> {
        let mut archive = Cursor::new(Vec::new());
        // Tiles are hardly ever alike, since they hold ids, so none is hashed.
        let writer = metadata::describe(self.source, features, grid, self.attribution);
        let mut writer =
            (writer.dedup_by_key::<()>().create(&mut archive)).map_err(io::Error::other)?;
        let mut add =
            |tile, bytes: &[u8]| writer.add_tile(tile, bytes, None).map_err(io::Error::other);
        let encode = |entries: &[Entry]| encoding::tile(self.source, features, entries);
        let encode_run = |run: &&[Entry]| {
            let tiles = run.chunk_by(|a, b| a.tile == b.tile);
            Vec::from_iter(tiles.map(|entries| (entries[0].tile, encode(entries))))
        };
        for zoom in 0..=grid.depth {
            let entries = entries(features, grid, zoom);
            threads::stream(&runs(&entries), encode_run, |tiles| {
                (tiles.into_iter()).try_for_each(|(tile, bytes)| add(tile.into(), &bytes?))
            })?;
        }
        if features.iter().all(|feature| feature.zooms.is_empty()) {
            // The format asks for at least one tile.
            add(
                TileCoord::new(0, 0, 0).map_err(io::Error::other)?,
                &encode(&[])?,
            )?;
        }
        writer.finalize().map_err(io::Error::other)?;
        metadata::place_absent_leaves(archive.get_mut());
        Ok(archive.into_inner())
    }
}

/// Every feature of a zoom in each of its tiles, in order.
fn entries(features: &[Feature], grid: Grid, zoom: u8) -> Vec<Entry> {
    let is_held = |feature: &Feature| {
        (feature.tile_zooms(grid.depth)).is_some_and(|zooms| zooms.contains(&zoom))
    };
    let held = features
        .iter()
        .zip(0..)
        .filter(|(feature, _)| is_held(feature));
    let mut entries =
        Vec::from_iter(held.flat_map(|(feature, index)| grid.entries(zoom, feature, index)));
    threads::sort_unstable_by(&mut entries, Entry::cmp);
    entries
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

impl fmt::Debug for Tileset<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tileset")
            .field("features", &self.source.count())
            .field("max_zoom", &self.max_zoom)
            .finish_non_exhaustive()
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Each figure is rounded to the side on which the sentence stays true.
        write!(
            f,
            "tiles to zoom {}, {:.2} MB; points move by at most {} m on each axis, and {}% by at most a pixel where they appear",
            self.max_zoom,
            self.bytes as f64 / 1e6,
            (self.metres * 10.0).ceil() / 10.0,
            (self.within_a_pixel * 1e4).floor() / 100.0,
        )
    }
}
