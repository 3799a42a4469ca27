//! The points that some layers draw from an archive.
//!
//! Threads decode and filter a batch of tiles, and the caller's thread enters the points in each
//! layer's roster, in the archive's order. Memory follows the number of points that pass.

use std::collections::BTreeSet;
use std::hash::BuildHasher;

use foldhash::quality::FixedState;
use pmtiles::{TileCoord, TileId};

use super::archive::{Archive, Stored, damaged_tile};
use super::roster::{Roster, Sighting};
use super::{Demand, Harvest, mvt};
use crate::error::Error;
use crate::feature::{Attributes, Kind};
use crate::files;
use crate::progress::Progress;
use crate::style::expression::Scope;
use crate::style::reads::Reads;
use crate::zooms::Zooms;

/// The stored bytes that are held at a time, with each tile counted as at least 4 kB.
const BATCH: usize = 4 << 20;

/// A demand, with what is worked out once for all tiles.
struct Reader<'a> {
    demand: &'a Demand<'a>,
    /// What tells one label from another.
    identity: Reads,
    /// The zoom of the tiles that MapLibre magnifies for all deeper ones.
    deepest: u8,
}

/// What one layer takes from one tile.
#[derive(Default)]
struct Catch {
    has_layer: bool,
    has_shapes: bool,
    points: Vec<Sighting>,
}

/// Reads the archive once for all `demands`.
pub(super) fn harvest(
    archive: &Archive,
    demands: &[&Demand<'_>],
    progress: Progress<'_>,
) -> Result<Vec<Harvest>, Error> {
    let readers: Vec<_> = demands.iter().map(|it| Reader::new(it, archive)).collect();
    let deepest = readers.iter().map(|it| it.deepest).max().unwrap_or(0);
    let names: BTreeSet<_> = demands.iter().map(|it| it.name()).collect();
    let reads = Reads::of_all(
        demands
            .iter()
            .flat_map(|it| [&it.kept, &it.layer.filter.reads]),
    );
    let mut rosters: Vec<_> = demands
        .iter()
        .map(|_| (Roster::default(), Harvest::default()))
        .collect();

    let mut enter = |batch: Vec<Stored>| {
        let decode = |stored: &Stored| decode(stored, &readers, &names, &reads);
        outgrow_threads::stream(&batch, decode, |tiles| {
            for (tile, catches) in tiles? {
                for ((roster, harvest), catch) in rosters.iter_mut().zip(catches) {
                    harvest.is_found |= catch.has_layer;
                    harvest.is_cut_up |= catch.has_shapes;
                    for point in catch.points {
                        roster.add(tile.z(), [tile.x(), tile.y()], point);
                    }
                }
            }
            Ok::<_, Error>(())
        })?;
        progress.poll()
    };
    let (mut batch, mut held) = (Vec::new(), 0);
    archive.scan(*archive.zooms.start()..=deepest, |stored| {
        held += stored.bytes.len().max(4096);
        batch.push(stored);
        if held >= BATCH {
            held = 0;
            enter(std::mem::take(&mut batch))?;
        }
        Ok(())
    })?;
    enter(batch)?;

    let finish = |(reader, (roster, mut harvest)): (&Reader<'_>, (Roster, Harvest))| {
        let (filter, mut scope) = (&reader.demand.layer.filter, Scope::default());
        for mut feature in roster.into_features() {
            // A tiler that drops a point for one zoom makes it blink too.
            let gaps = feature.zooms.hull() & !feature.zooms;
            if !gaps.is_empty() {
                scope.enter(&feature.attributes, &filter.reads);
                feature.zooms = feature.zooms | filter.true_at(gaps, &mut scope);
            }
            harvest.features.push(feature);
        }
        harvest
    };
    Ok(readers.iter().zip(rosters).map(finish).collect())
}

/// What each reader takes from each tile that has these bytes, the deepest first. A long run of tiles
/// without points, such as an ocean, is looked at once.
fn decode(
    stored: &Stored,
    readers: &[Reader<'_>],
    names: &BTreeSet<&str>,
    reads: &Reads,
) -> Result<Vec<(TileCoord, Vec<Catch>)>, Error> {
    let (mut tiles, mut scope) = (Vec::new(), Scope::default());
    for tile in stored
        .ids
        .clone()
        .rev()
        .flat_map(TileId::new)
        .map(TileCoord::from)
    {
        let damaged = |cause| damaged_tile(tile, cause);
        let bytes = files::unpacked(stored.bytes.clone()).map_err(|it| damaged(it.to_string()))?;
        let mut catches: Vec<_> = readers.iter().map(|_| Catch::default()).collect();
        let mut has_points = false;
        for (name, layer) in mvt::layers(bytes).map_err(damaged)? {
            if !names.contains(name.as_str()) {
                continue;
            }
            let pairs = readers.iter().zip(&mut catches);
            let mut pairs: Vec<_> = pairs
                .filter(|(reader, _)| reader.demand.name() == name)
                .collect();
            pairs
                .iter_mut()
                .for_each(|(_, catch)| catch.has_layer = true);
            let visit = |attributes: &Attributes, extent, points: &[[u32; 2]]| {
                has_points |= !points.is_empty();
                for (reader, catch) in &mut pairs {
                    reader.take(tile.z(), attributes, (extent, points), &mut scope, catch);
                }
            };
            mvt::features(layer, reads, visit).map_err(damaged)?;
        }
        tiles.push((tile, catches));
        if !has_points {
            break;
        }
    }
    Ok(tiles)
}

impl<'a> Reader<'a> {
    fn new(demand: &'a Demand<'a>, archive: &Archive) -> Self {
        let layer = demand.layer;
        let limit = demand.source["maxzoom"].as_u64().unwrap_or(u64::MAX);
        Self {
            demand,
            identity: Reads::of_all([&layer.wording.field.reads, &layer.framing.image.reads]),
            deepest: limit.min((*archive.zooms.end()).into()) as u8,
        }
    }

    fn take(
        &self,
        zoom: u8,
        attributes: &Attributes,
        (extent, points): (u32, &[[u32; 2]]),
        scope: &mut Scope,
        catch: &mut Catch,
    ) {
        let (layer, is_point) = (self.demand.layer, attributes.kind == Kind::Point);
        let is_news = if is_point {
            !points.is_empty()
        } else {
            !catch.has_shapes
        };
        if zoom > self.deepest || !is_news || !self.demand.draws(attributes.kind) {
            return;
        }
        let served = if zoom == self.deepest {
            Zooms::onward(zoom)
        } else {
            Zooms::only(zoom)
        };
        scope.enter(attributes, &layer.filter.reads);
        let zooms = layer.filter.true_at(served & layer.zooms(), scope);
        if zooms.is_empty() {
            return;
        }
        if !is_point {
            // The outline of a lake often shares a layer with its named point, but has no name itself.
            scope.enter(attributes, &self.identity);
            let contents = [&layer.wording.field, &layer.framing.image];
            catch.has_shapes = zooms.runs(self.identity.changes).any(|(zoom, _)| {
                (contents.iter()).any(|it| !it.value(scope.at(zoom)).to_string().trim().is_empty())
            });
            return;
        }
        // Tiles list properties in any order.
        let named = (attributes.properties.iter()).filter(|(key, _)| self.identity.has(key));
        let hashes = named.map(|property| FixedState::default().hash_one(property));
        let identity = hashes.fold(0, u64::wrapping_add);
        for &point in points {
            catch.points.push(Sighting {
                attributes: self.demand.keep(attributes),
                identity,
                point,
                extent,
                order: catch.points.len() as u32,
                zooms,
            });
        }
    }
}
