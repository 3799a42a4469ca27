//! What a tileset is made from.

use std::ops::{Range, RangeInclusive};

use crate::tiles::TileZooms;

/// The features of a [`Tileset`](crate::Tileset), from the most important. Each is asked for several
/// times and on several threads, and must be the same each time.
pub trait FeatureSource: Sync {
    /// The number of features, below 2³².
    fn count(&self) -> usize;

    /// The names of the tile layers. None is empty.
    fn layers(&self) -> Vec<&str>;

    /// Where and when a feature is shown.
    fn feature(&self, index: usize) -> Feature;

    /// Hands `emit` the key and the value of each property that a feature has.
    fn properties(&self, index: usize, emit: &mut dyn FnMut(&str, TileValue<'_>));
}

/// Where and when a feature is shown.
#[derive(Clone, Debug, PartialEq)]
pub struct Feature {
    /// Its place in [`FeatureSource::layers`].
    pub layer: usize,
    /// Its id in the tiles.
    pub id: Option<u64>,
    /// Its point, in shares of the world: right and down.
    pub position: [f64; 2],
    /// It goes into the tiles that are on screen at any of these zooms.
    pub zooms: Range<f64>,
    /// Its box in pixels from the point: left, top, right and bottom. Each tile that the box of a
    /// point reaches gets a copy, for renderers that clip to tiles.
    pub reach: [f64; 4],
    /// Makes it a line around its point.
    pub line: Option<LinePiece>,
}

/// A straight line for a text to lie on, by `symbol-placement: line-center`. It is cut anew for each
/// zoom, and its middle is always the feature's point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LinePiece {
    /// In degrees, clockwise from the east.
    pub angle: f64,
    /// The width of the text at its largest, in pixels.
    pub length: f64,
}

/// The value of a property in a tile.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TileValue<'a> {
    /// A string.
    Text(&'a str),
    /// A number. A whole one is stored as an integer.
    Number(f64),
    /// An integer that keeps every digit.
    Signed(i64),
    /// The same, up to 2⁶⁴.
    Unsigned(u64),
    /// True or false.
    Boolean(bool),
}

impl Feature {
    pub(super) fn tile_zooms(&self, max_zoom: u8) -> Option<RangeInclusive<u8>> {
        TileZooms::new(self.zooms.start, self.zooms.end, max_zoom).range()
    }
}
