//! Each point of a tileset once, although every zoom holds it anew.
//!
//! Zooms are met from the deepest up, so a point's first sighting has its most exact position. A later
//! one is the same point if it says the same, lies within one step of the tile's grid, and is the first
//! to claim it at this zoom. Ids play no part, since tilers omit, repeat and renumber them. A hash table
//! of grid cells, built once a zoom, makes that O(n) a zoom for n points, even in a pile.

use std::f64::consts::PI;

use foldhash::HashMap;

use crate::feature::{Attributes, Feature, Place};
use crate::zooms::Zooms;

const END: u32 = u32::MAX;

/// A point as one tile holds it.
#[derive(Clone)]
pub(super) struct Sighting {
    pub(super) attributes: Attributes,
    /// A hash of what its text and icon are made of.
    pub(super) identity: u64,
    /// In units of the extent, right and down from the tile's corner.
    pub(super) point: [u32; 2],
    pub(super) extent: u32,
    /// Its place among the tile's features.
    pub(super) order: u32,
    /// The zooms that the tile serves and the filter passes.
    pub(super) zooms: Zooms,
}

struct Entry {
    attributes: Attributes,
    identity: u64,
    /// In the unit square of Web Mercator.
    point: [f64; 2],
    zooms: Zooms,
    /// The zoom of the shallowest tile that holds it, and its place there.
    order: (u8, u32),
    /// The next unclaimed entry of its cell.
    next: u32,
}

#[derive(Default)]
pub(super) struct Roster {
    entries: Vec<Entry>,
    /// The first unclaimed entry of each identity and cell.
    cells: HashMap<(u64, [i64; 2]), u32>,
    /// The zoom and extent of the cells.
    grid: Option<(u8, u32)>,
}

impl Roster {
    /// The usual extent. Finer tiles are matched no more strictly.
    const EXTENT: u32 = 4096;

    /// Records a point of the tile `[x, y]`. The zoom may not be deeper than the one before.
    pub(super) fn add(&mut self, zoom: u8, tile: [u32; 2], sighting: Sighting) {
        let extent = sighting.extent.min(Self::EXTENT);
        if self
            .grid
            .is_none_or(|grid| grid.0 != zoom || grid.1 > extent)
        {
            self.index(zoom, extent);
        }
        let point = [0, 1].map(|axis| {
            let inside = f64::from(sighting.point[axis]) / f64::from(sighting.extent);
            (f64::from(tile[axis]) + inside) / (1_u64 << zoom) as f64
        });
        let order = (zoom, sighting.order);
        match self.claim(sighting.identity, point) {
            Some(entry) => (entry.zooms, entry.order) = (entry.zooms | sighting.zooms, order),
            None => self.entries.push(Entry {
                attributes: sighting.attributes,
                identity: sighting.identity,
                point,
                zooms: sighting.zooms,
                order,
                next: END,
            }),
        }
    }

    /// The points, by the zoom at which they first appear and then by their place in that tile.
    pub(super) fn into_features(mut self) -> impl Iterator<Item = Feature> {
        self.entries.sort_by_key(|entry| entry.order);
        self.entries.into_iter().map(|entry| {
            let [x, y] = entry.point;
            let latitude = libm::atan(libm::sinh(PI * (1.0 - 2.0 * y))).to_degrees();
            Feature {
                attributes: entry.attributes,
                place: Place::Point([360.0 * x - 180.0, latitude]),
                zooms: entry.zooms,
            }
        })
    }

    fn index(&mut self, zoom: u8, extent: u32) {
        self.grid = Some((zoom, extent));
        self.cells.clear();
        for at in (0..self.entries.len()).rev() {
            let entry = &self.entries[at];
            if entry.order.0 > zoom {
                let key = (entry.identity, self.cell(entry.point));
                self.entries[at].next = self.cells.insert(key, at as u32).unwrap_or(END);
            }
        }
    }

    fn cell(&self, point: [f64; 2]) -> [i64; 2] {
        let steps = self
            .grid
            .map_or(0, |(zoom, extent)| u64::from(extent) << zoom);
        point.map(|at| (at * steps as f64).round() as i64)
    }

    fn claim(&mut self, identity: u64, point: [f64; 2]) -> Option<&mut Entry> {
        let [x, y] = self.cell(point);
        for cell in [0, 1, -1]
            .into_iter()
            .flat_map(|dx| [0, 1, -1].map(|dy| [x + dx, y + dy]))
        {
            if let Some(first) = self
                .cells
                .get_mut(&(identity, cell))
                .filter(|it| **it != END)
            {
                let entry = &mut self.entries[*first as usize];
                *first = entry.next;
                return Some(entry);
            }
        }
        None
    }
}
