//! Projections and datum shifts, from `proj-core` and its copy of the EPSG registry.
//!
//! An old datum has many shifts, each good for one country. As in PROJ, every position gets the
//! most accurate whose area holds it, at the cost of converting it twice.

use proj_core::{
    AreaOfUse, AxisOrder, Coord, CrsDef, ProjectionMethod, SelectionOptions, Transform, datum,
    lookup_epsg, operation_candidates_between_with_selection_options as candidates,
};
use serde_json::Value;

use super::conversion::Conversion;
use super::definition::{Definition, definition};
use super::statement::Statement;

/// No place on Earth has a larger coordinate, even in feet. Some projections would give one a place.
const FARTHEST: f64 = 1e9;

/// How far a position may be from itself after converting it there and back, in its own units.
const ROUND_TRIP: f64 = 1.0;

/// The code of the datum.
const NAD83: u64 = 6269;

pub(super) struct Route {
    /// Serves where no shift's area holds the position.
    general: Transform,
    /// The most accurate first, and of those the most local.
    local: Vec<(AreaOfUse, Transform)>,
    north_first: bool,
    /// The way back, for Cassini's projection, whose series fails far from its central meridian.
    check: Option<Transform>,
}

pub(super) fn projjson(text: &str, statement: &Statement) -> Option<String> {
    let crs = definition(text, statement).ok()?.crs;
    let mut whole: Value = proj_wkt::to_projjson(&crs).ok()?.parse().ok()?;
    // A system with a shift of its own is wrapped in that.
    let mut part = match whole.get("source_crs") {
        Some(_) => &mut whole["source_crs"],
        None => &mut whole,
    };
    if let Some(projected) = crs.as_projected() {
        part["conversion"] = Conversion::of(projected.method())?.projjson();
        part = &mut part["base_crs"];
    }
    // PROJ shifts the datum only if nothing contradicts the code. The crate lacks the dataset's
    // names of datums, for which that of the system will do, and puts the longitude first.
    if part.get("id").is_some() {
        let name = part["name"].clone();
        part["datum"]["name"] = name;
        let axes = part["coordinate_system"]["axis"].as_array_mut()?;
        axes.sort_by_key(|axis| axis["direction"] != "north");
    } else if let Some((_, rest)) = text.split_once("DATUM[\"")
        && matches!(part["datum"]["id"]["code"].as_u64(), None | Some(NAD83))
    {
        // The crate forgets a name that it does not know, and takes any datum on GRS 80 for NAD83.
        let datum = part["datum"].as_object_mut()?;
        datum.insert("name".into(), rest.split('"').next()?.into());
        datum.remove("id");
    }
    Some(whole.to_string())
}

pub(super) fn wkt(text: &str, statement: &Statement) -> Option<String> {
    let crs = definition(text, statement).ok()?.crs;
    let mut wkt = proj_wkt::to_wkt2(&crs).ok()?;
    if let Some(projected) = crs.as_projected() {
        let start = wkt.find("CONVERSION[")?;
        let end = start + wkt[start..].find(",CS[")?;
        wkt.replace_range(start..end, &Conversion::of(projected.method())?.wkt());
    }
    Some(wkt)
}

impl Route {
    /// `None` if there is nothing to convert.
    pub(super) fn new(text: &str, statement: &Statement) -> Result<Option<Self>, String> {
        let Definition { crs: source, text } = definition(text, statement)?;
        let target = lookup_epsg(4326).ok_or("the registry lacks WGS 84")?;
        if source.is_geographic() && source.datum().same_datum(&datum::WGS84) {
            return Ok(None);
        }
        let north_first = source.axis_order() == Some(AxisOrder::NorthEast);
        let options = SelectionOptions::new;
        let between = |source: &CrsDef, options| {
            Transform::from_crs_defs_with_selection_options(source, &target, options).ok()
        };

        let mut shifts = candidates(&source, &target, &options()).unwrap_or_default();
        shifts.retain(|shift| !shift.uses_grids && !shift.deprecated);
        let mut local: Vec<_> = (shifts.into_iter())
            .filter_map(|shift| {
                let transform = between(&source, options().with_operation(shift.id?))?;
                let metres = shift
                    .accuracy
                    .map_or(f64::INFINITY, |accuracy| accuracy.meters);
                Some((metres, shift.area_of_use?, transform))
            })
            .collect();
        let widest = local
            .iter()
            .max_by(|a, b| extent(&a.1).total_cmp(&extent(&b.1)));
        let general = widest
            .map(|(.., transform)| transform.clone())
            .or_else(|| {
                let declared =
                    || proj_wkt::transform_from_crs_strings_horizontal(&text, "EPSG:4326").ok();
                source.datum().declares_shift().then(declared)?
            })
            .or_else(|| between(&source, options()))
            .or_else(|| between(&as_wgs84(&source)?, options()))
            .ok_or("no shift from its datum to WGS 84 is known")?;
        local.sort_by(|a, b| {
            a.0.total_cmp(&b.0)
                .then(extent(&a.1).total_cmp(&extent(&b.1)))
        });
        if local.len() == 1 {
            local.clear();
        }
        let local = local
            .into_iter()
            .map(|(_, area, transform)| (area, transform))
            .collect();
        let method = source.as_projected().map(|projected| projected.method());
        let is_cassini = matches!(method, Some(ProjectionMethod::CassiniSoldner { .. }));
        Ok(Some(Self {
            check: is_cassini.then(|| general.inverse().ok()).flatten(),
            general,
            local,
            north_first,
        }))
    }

    pub(super) fn follow(&self, [x, y]: [f64; 2]) -> Option<[f64; 2]> {
        if x.abs().max(y.abs()) > FARTHEST {
            return None;
        }
        let position = if self.north_first { (y, x) } else { (x, y) };
        let mut found = self.general.convert(position).ok()?;
        if let Some(check) = &self.check {
            let back = check.convert(found).ok()?;
            if (back.0 - position.0).abs().max((back.1 - position.1).abs()) > ROUND_TRIP {
                return None;
            }
        }
        let near = Coord::new(found.0, found.1);
        if let Some((_, better)) = self
            .local
            .iter()
            .find(|(area, _)| area.contains_point(near))
        {
            found = better.convert(position).ok()?;
        }
        (found.0.is_finite() && found.1.abs() <= 90.0).then_some([found.0, found.1])
    }
}

/// In square degrees.
fn extent(area: &AreaOfUse) -> f64 {
    let width = area.east - area.west;
    (if width < 0.0 { width + 360.0 } else { width }) * (area.north - area.south)
}

/// A datum on the ellipsoid of GRS 80 or WGS 84 comes from satellites, and is centred as WGS 84 is.
fn as_wgs84(source: &CrsDef) -> Option<CrsDef> {
    let (own, wgs84) = (source.datum().ellipsoid(), datum::WGS84.ellipsoid());
    let is_modern = own.semi_major_axis() == wgs84.semi_major_axis()
        && (own.flattening() - wgs84.flattening()).abs() < 1e-9;
    is_modern.then(|| source.clone().with_datum(datum::WGS84))
}
