//! Which tiles hold a feature, and where in them it lies.
//!
//! A point is rounded once, to the grid of the deepest tiles, which every other tile's grid divides.
//! So it has one home tile at each zoom, and its copies in other tiles agree with it exactly. A copy
//! goes into each neighbour that its box reaches, across ±180° too.

use std::num::NonZeroU32;

use pmtiles::{TileCoord, TileId};

use super::feature::{Feature, LinePiece};

/// A tile is at least 512 pixels wide on screen, and 1,024 just before the next zoom takes over.
pub(super) const TILE_PIXELS: f64 = 512.0;

const EXTENT_BITS: u8 = 13;

/// The steps across a tile. MapLibre rounds to these, whatever a tile has.
pub(super) const EXTENT: NonZeroU32 = NonZeroU32::new(1 << EXTENT_BITS).unwrap();

const STEPS_A_PIXEL: f64 = EXTENT.get() as f64 / TILE_PIXELS;

/// A feature in a tile. The order is that of the archive, then by layer, and most important first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Entry {
    pub(super) tile: TileId,
    pub(super) layer: u32,
    pub(super) feature: u32,
    /// In steps from the tile's corner.
    pub(super) point: [i16; 2],
}

/// The grid of the deepest tiles.
#[derive(Clone, Copy)]
pub(super) struct Grid {
    pub(super) depth: u8,
}

impl Grid {
    /// The length of a step, as a share of the world.
    pub(super) fn step(self) -> f64 {
        1.0 / (1u64 << (self.depth + EXTENT_BITS)) as f64
    }

    /// The nearest point of the grid that is in the world, in steps.
    pub(super) fn snap(self, position: [f64; 2]) -> [i64; 2] {
        let world = 1 << (self.depth + EXTENT_BITS);
        let [x, y] = position.map(|share| (share / self.step()).round() as i64);
        [x.rem_euclid(world), y.clamp(0, world - 1)]
    }

    /// How far snapping moves a position along either axis, as a share of the world.
    pub(super) fn error(self, position: [f64; 2]) -> f64 {
        let snapped = self.snap(position);
        let [x, y] = [0, 1].map(|axis| snapped[axis] as f64 * self.step() - position[axis]);
        (x - x.round()).abs().max(y.abs())
    }

    /// An entry for each tile of `zoom` that holds the feature.
    pub(super) fn entries(
        self,
        zoom: u8,
        feature: &Feature,
        index: u32,
    ) -> impl Iterator<Item = Entry> {
        let point = (self.snap(feature.position)).map(|steps| steps >> (self.depth - zoom));
        let reach = feature.line.map_or(feature.reach, |_| [0.0; 4]);
        // MapLibre takes no coordinate that is more than a tile outside.
        let steps = |pixels: f64| (pixels.clamp(0.0, TILE_PIXELS - 1.0) * STEPS_A_PIXEL) as i64;
        let [columns, rows] = [0, 1].map(|axis| {
            let first = point[axis] - steps(-reach[axis]);
            let last = point[axis] + steps(reach[axis + 2]);
            first >> EXTENT_BITS..=last >> EXTENT_BITS
        });
        let (count, layer) = (1 << zoom, feature.layer as u32);
        let tiles = columns.flat_map(move |x| rows.clone().map(move |y| [x, y]));
        tiles.filter_map(move |[x, y]| {
            let tile = TileCoord::new(zoom, x.rem_euclid(count) as u32, y.try_into().ok()?).ok()?;
            Some(Entry {
                tile: tile.into(),
                layer,
                feature: index,
                point: [0, 1].map(|axis| (point[axis] - ([x, y][axis] << EXTENT_BITS)) as i16),
            })
        })
    }
}

/// From the middle of a line to its end, in steps. The line is twice as long as its text, which
/// covers more ground in the distance of a tilted map.
pub(super) fn half_of(line: LinePiece) -> [i32; 2] {
    const SHORTEST: f64 = 32.0;
    let steps = line.length.clamp(SHORTEST, TILE_PIXELS - 1.0) * STEPS_A_PIXEL;
    let (down, right) = line.angle.to_radians().sin_cos();
    [right, down].map(|share| (share * steps).round() as i32)
}
