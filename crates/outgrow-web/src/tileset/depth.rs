//! How deep the tiles need to go.
//!
//! Each further zoom holds every label once more, and nothing is gained by it but a finer grid: a
//! label that appears past the deepest tiles still appears at its own zoom. Trying a depth takes O(n)
//! time.

use std::f64::consts::TAU;

use outgrow_job::TileZoom;

use super::feature::Feature;
use super::grid::{Grid, TILE_PIXELS};
use crate::tiles::TileRules;

/// So few features make a small archive at the usual depth.
const FEW: usize = 10_000;

const MOST_METRES: f64 = 5.0;

/// One in so many features may move by more than a pixel.
const ONE_IN: usize = 1000;

const EQUATOR_METRES: f64 = 40_075_016.686;

/// The zoom of the deepest tiles for these features: 14 for up to 10,000, and else the least at which
/// points move by at most 5 m on each axis, and 99.9% by at most a pixel at the zoom where they appear. With any
/// line it is [`TileRules::LINE_ZOOM`].
///
/// ```
/// use outgrow_web::{Feature, choose_depth};
///
/// let place = |at: u32| {
///     let position = [f64::from(at) / 20_001.0, 0.3];
///     Feature { layer: 0, id: None, position, zooms: 7.0..f64::INFINITY, reach: [0.0; 4], line: None }
/// };
/// assert_eq!((choose_depth((0..100).map(place)), choose_depth((0..20_000).map(place))), (14, 9));
/// ```
pub fn choose_depth(features: impl Iterator<Item = Feature>) -> u8 {
    let mut points = Vec::new();
    for feature in features {
        if feature.line.is_some() && !feature.zooms.is_empty() {
            return TileRules::LINE_ZOOM;
        }
        points.extend(Point::of(&feature));
    }
    let suffices = |&depth: &u8| {
        let error = Displacement::of(&points, Grid { depth });
        error.metres <= MOST_METRES && error.by_a_pixel * ONE_IN <= points.len()
    };
    match points.len() {
        ..=FEW => TileZoom::DEFAULT,
        _ => (0..TileZoom::MAX).find(suffices).unwrap_or(TileZoom::MAX),
    }
}

/// A position, with the size of the world there: on the ground, and on screen where it appears.
pub(super) struct Point {
    position: [f64; 2],
    metres: f64,
    pixels: f64,
}

impl Point {
    /// `None` if no map zooms in far enough to show the feature.
    pub(super) fn of(feature: &Feature) -> Option<Self> {
        let Feature {
            position, zooms, ..
        } = feature;
        (!zooms.is_empty() && zooms.start <= TileZoom::MAX.into()).then(|| Self {
            position: *position,
            metres: EQUATOR_METRES / ((0.5 - position[1]) * TAU).cosh(),
            pixels: TILE_PIXELS * zooms.start.exp2(),
        })
    }
}

/// How far a grid moves points.
pub(super) struct Displacement {
    /// The most, on the ground.
    pub(super) metres: f64,
    /// How many move by more than a pixel where they appear.
    pub(super) by_a_pixel: usize,
}

impl Displacement {
    pub(super) fn of(points: &[Point], grid: Grid) -> Self {
        let (mut metres, mut by_a_pixel) = (0.0f64, 0);
        for point in points {
            let error = grid.error(point.position);
            metres = metres.max(error * point.metres);
            by_a_pixel += usize::from(error * point.pixels > 1.0);
        }
        Self { metres, by_a_pixel }
    }
}
