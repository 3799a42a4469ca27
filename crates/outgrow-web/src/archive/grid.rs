//! Which tiles hold a label, and where in them it lies.
//!
//! A point is rounded down once, to a grid over the whole world that every tile's grid divides. So
//! it has one home tile at each zoom, and its copies in other tiles agree with it exactly. A copy goes
//! into each neighbour that the label's box reaches, across ±180° too, for renderers that clip to tiles.

use pmtiles::{TileCoord, TileId};

use crate::tiles::TileRules;

/// A tile is at least 512 pixels wide on screen, and 1,024 just before the next zoom takes over.
const TILE_PIXELS: f64 = 512.0;

/// 8,192 steps a tile, which is MapLibre's own grid: at most 1/8 pixel each.
const EXTENT_BITS: u8 = 13;

/// Readers compute with coordinates, and with their differences, in 32 bits.
const MAX_EXTENT_BITS: u8 = 28;

/// A step is 1/16 pixel at the deepest zoom of a style.
const WORLD_BITS: u8 = TileRules::MAX_ZOOM + EXTENT_BITS;

const WORLD: f64 = (1u64 << WORLD_BITS) as f64;

/// A label's point on the world's grid, and how far it reaches from there.
#[derive(Clone, Copy)]
pub(super) struct Spot {
    point: [u64; 2],
    /// For each axis, backward and forward, in tiles.
    reach: [[f32; 2]; 2],
}

impl Spot {
    /// `position` is in shares of the world, and the `boxes` are in pixels from it.
    pub(super) fn new(position: [f64; 2], boxes: impl Iterator<Item = [f64; 4]>) -> Self {
        // A renderer with a coarser grid may round the point into the next tile, so that gets a copy
        // in any case.
        let mut pixels = [[1.0f64; 2]; 2];
        for sides in boxes {
            for (axis, [backward, forward]) in pixels.iter_mut().enumerate() {
                (*backward, *forward) = (backward.max(-sides[axis]), forward.max(sides[axis + 2]));
            }
        }
        // MapLibre takes no coordinate that is more than a tile outside.
        let tiles = |pixels: f64| (pixels.min(TILE_PIXELS - 1.0) / TILE_PIXELS) as f32;
        Self {
            point: position.map(round_down),
            reach: pixels.map(|axis| axis.map(tiles)),
        }
    }

    /// The tile that holds a `position` at the deepest zoom there is.
    pub(super) fn deepest_tile(position: [f64; 2]) -> TileId {
        let [x, y] = position.map(|share| (round_down(share) >> EXTENT_BITS) as u32);
        let tile = TileCoord::new(TileRules::MAX_ZOOM, x, y);
        tile.expect("the tile is in the world").into()
    }

    pub(super) fn position(&self) -> [f64; 2] {
        self.point.map(|steps| steps as f64 / WORLD)
    }
}

/// A share of the world, in steps of its grid.
fn round_down(share: f64) -> u64 {
    (share * WORLD).clamp(0.0, WORLD - 1.0) as u64
}

/// A label in a tile. The order is that of the archive, and then most important first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Entry {
    pub(super) tile: TileId,
    rank: u32,
    /// Where the label is stored.
    pub(super) slot: u32,
    /// The way from the label's home tile to this one.
    step: [i8; 2],
}

/// The tiles of one zoom.
#[derive(Clone, Copy)]
pub(super) struct Grid {
    zoom: u8,
    extent_bits: u8,
}

impl Grid {
    pub(super) fn new(zoom: u8, max_zoom: u8) -> Self {
        // The deepest tiles are enlarged for all zooms beyond theirs.
        let extent_bits = match zoom == max_zoom {
            true => (WORLD_BITS - zoom).min(MAX_EXTENT_BITS),
            false => EXTENT_BITS,
        };
        Self { zoom, extent_bits }
    }

    pub(super) fn zoom(self) -> u8 {
        self.zoom
    }

    /// The steps across a tile.
    pub(super) fn extent(self) -> u32 {
        1 << self.extent_bits
    }

    /// The most by which MapLibre rounds a point of these tiles, as a share of the world.
    pub(super) fn rounding(self) -> f64 {
        1.0 / (1u64 << (self.zoom + EXTENT_BITS)) as f64
    }

    /// Appends an entry for each tile that holds the label.
    pub(super) fn push_entries(self, spot: &Spot, rank: u32, slot: u32, entries: &mut Vec<Entry>) {
        let (point, tiles) = (self.point(spot), 1 << self.zoom);
        let steps = |axis: usize| {
            let within = (point[axis] % i64::from(self.extent())) as f32 / self.extent() as f32;
            let [backward, forward] = spot.reach[axis];
            -i8::from(within < backward)..=i8::from(within + forward >= 1.0)
        };
        for step in steps(0).flat_map(|x| steps(1).map(move |y| [x, y])) {
            let [x, y] = self.tile(point, step);
            if (0..tiles).contains(&y) {
                let tile = TileCoord::new(self.zoom, x.rem_euclid(tiles) as u32, y as u32);
                let tile = tile.expect("the tile is in the world").into();
                entries.push(Entry {
                    tile,
                    rank,
                    slot,
                    step,
                });
            }
        }
    }

    /// The label's point in the tile of `entry`.
    pub(super) fn coordinates(self, spot: &Spot, entry: Entry) -> [i32; 2] {
        let point = self.point(spot);
        let tile = self.tile(point, entry.step);
        [0, 1].map(|axis| (point[axis] - (tile[axis] << self.extent_bits)) as i32)
    }

    fn point(self, spot: &Spot) -> [i64; 2] {
        let bits = self.zoom + self.extent_bits;
        let [x, y] = spot
            .point
            .map(|steps| (steps >> (WORLD_BITS - bits)) as i64);
        // MapLibre would round a point on the southern edge out of the world, and drop it.
        [
            x,
            y.min((1 << bits) - (1 << (self.extent_bits - EXTENT_BITS))),
        ]
    }

    fn tile(self, point: [i64; 2], step: [i8; 2]) -> [i64; 2] {
        [0, 1].map(|axis| (point[axis] >> self.extent_bits) + i64::from(step[axis]))
    }
}
