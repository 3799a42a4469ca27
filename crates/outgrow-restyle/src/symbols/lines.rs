//! Names along lines: the labels of touching segments that look alike become stations of one course.

use std::sync::Arc;

use foldhash::HashMap;
use outgrow_geo::{Course, Geometry, Network, Surface};
use outgrow_map::{Layout, Site};

use super::{Repeat, Symbol};
use crate::error::Error;
use crate::feature::{Feature, Place};
use crate::style::expression::Scope;
use crate::style::layer::Layer;

/// The degrees of longitude in a pixel at zoom 0.
const PIXEL: f64 = 360.0 / Layout::DEFAULT_TILE_SIZE;

/// More would not fit in memory.
const MAX_REPEATS: f64 = 1e8;

#[derive(Clone, Copy)]
pub(super) struct Manner {
    pub(super) is_turned: bool,
    pub(super) repeats: bool,
    pub(super) repeat_until: Option<f64>,
}

/// The labels along the lines of `segments`, which have a label each and no place yet.
pub(super) fn stations(
    layer: &Layer,
    features: &[Feature],
    segments: &[Symbol],
    manner: Manner,
) -> Result<Vec<Symbol>, Error> {
    let (mut network, mut classes, mut names) = (
        Network::new(Surface::Mercator),
        HashMap::default(),
        HashMap::default(),
    );
    let mut keys = Vec::new();
    for (row, segment) in (0..).zip(segments) {
        let feature = &features[segment.feature as usize];
        let wording = layer.wording.reads.part_of(&feature.attributes);
        let next = classes.len() as u32;
        let class = *classes
            .entry((wording, Arc::as_ptr(&segment.outline), segment.zooms))
            .or_insert(next);
        if class == next {
            let (name, next) = (
                layer.wording.field.reads.part_of(&feature.attributes),
                names.len() as u32,
            );
            keys.push(*names.entry(name).or_insert(next));
        }
        if let Place::Shape(shape) = &feature.place {
            network.add(row, class, outlines(shape).as_ref().unwrap_or(shape));
        }
    }
    let courses = network.join();
    let spacing = |zoom| layer.spacing.number(Scope::default().at(zoom)).max(1.0);
    let zooms = layer.zooms().runs(layer.spacing.reads.changes);
    let least_spacing = zooms
        .map(|(zoom, _)| spacing(zoom))
        .fold(f64::MAX, f64::min);
    let usual = || courses.repeat_until(least_spacing * PIXEL);
    let until = (manner.repeat_until.unwrap_or_else(|| usual().into())).min(layer.range.end);
    let length: f64 = courses.iter().map(|course| course.length()).sum();
    if manner.repeats && length * libm::exp2(until) / (least_spacing * PIXEL) > MAX_REPEATS {
        let cause =
            format!("up to zoom {until} its names would repeat more than {MAX_REPEATS} times");
        return Err(Error::data(cause).with_hint("`repeat_until` sets a lower zoom"));
    }

    let labels_of = |course: Course<'_>| {
        let rows = course.rows().map(|row| &segments[row as usize]);
        let best = rows.min_by(|a, b| a.sort_key.total_cmp(&b.sort_key))?;
        let pixels = spacing(best.zooms.first()?);
        let least = if manner.repeats {
            pixels * PIXEL * libm::exp2(-until)
        } else {
            f64::INFINITY
        };
        let slope = if manner.is_turned {
            best.ems[1] / best.ems[0]
        } else {
            1.0
        };
        let label = |station: outgrow_geo::Station| {
            let site = |site: &outgrow_geo::Site| match manner.is_turned {
                true => Site::along(site.point, site.span),
                false => Site::inside(site.point, [0.0; 2]),
            };
            let repeat = Repeat {
                pixels,
                key: keys[course.key() as usize],
                level: station.level,
                latest: if station.level == 0 {
                    f64::INFINITY
                } else {
                    until
                },
            };
            Symbol {
                feature: segments[station.sites[0].row as usize].feature,
                point: station.sites[0].point,
                sites: station.sites.iter().map(site).collect(),
                repeat: manner.repeats.then(|| repeat.into()),
                ..best.clone()
            }
        };
        Some(Vec::from_iter(
            course.stations(slope, least).into_iter().map(label),
        ))
    };
    let labels = outgrow_threads::tabulate(courses.len(), |course| labels_of(courses.get(course)));
    Ok(labels.into_iter().flatten().flatten().collect())
}

/// The rings of a polygon as lines, which is how MapLibre sets a name along a border.
fn outlines(shape: &Geometry) -> Option<Geometry> {
    match shape {
        Geometry::Polygon(rings) => Some(Geometry::MultiLineString(rings.clone())),
        Geometry::MultiPolygon(polygons) => Some(Geometry::MultiLineString(polygons.concat())),
        _ => None,
    }
}
