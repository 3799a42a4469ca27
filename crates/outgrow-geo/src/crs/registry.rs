//! Projections and datum shifts, from `proj-core` and its copy of the EPSG registry.
//!
//! An old datum has many shifts, each good for one country. As in PROJ, every position gets the
//! most accurate whose area holds it, at the cost of converting it twice.

use proj_core::{
    AreaOfUse, AxisOrder, Coord, CrsDef, SelectionOptions, Transform, datum, lookup_epsg,
    operation_candidates_between_with_selection_options as candidates,
};
use serde_json::Value;

use super::conversion::Conversion;
use crate::error::excerpt;

/// No place on Earth has a larger coordinate, even in feet. Some projections would give one a place.
const FARTHEST: f64 = 1e9;

/// The code of the datum.
const NAD83: u64 = 6269;

pub(super) struct Route {
    /// Serves where no shift's area holds the position.
    general: Transform,
    /// The most accurate first, and of those the most local.
    local: Vec<(AreaOfUse, Transform)>,
    north_first: bool,
}

/// ESRI's names that the parser lacks, each with one that it has.
const ESRI_NAMES: [[&str; 2]; 9] = [
    ["Albers", "Albers_Equal_Area"],
    ["Gauss_Kruger", "Transverse_Mercator"],
    [
        "Hotine_Oblique_Mercator_Azimuth_Center",
        "Hotine_Oblique_Mercator_Variant_B",
    ],
    [
        "Hotine_Oblique_Mercator_Azimuth_Natural_Origin",
        "Hotine_Oblique_Mercator_Variant_A",
    ],
    [
        "Rectified_Skew_Orthomorphic_Center",
        "Hotine_Oblique_Mercator_Variant_B",
    ],
    [
        "Rectified_Skew_Orthomorphic_Natural_Origin",
        "Hotine_Oblique_Mercator_Variant_A",
    ],
    ["Stereographic_North_Pole", "Polar_Stereographic_Variant_B"],
    ["Stereographic_South_Pole", "Polar_Stereographic_Variant_B"],
    ["XY_Plane_Rotation", "Rectified_Grid_Angle"],
];

/// The dataset's names that the parser refuses or passes over, each with one that it heeds.
const EPSG_NAMES: [[&str; 2]; 4] = [
    ["Lambert Conic Conformal", "Lambert Conformal Conic"],
    ["Easting at false origin", "False easting"],
    ["Northing at false origin", "False northing"],
    ["Longitude of origin", "Longitude of natural origin"],
];

fn respelled(text: &str) -> String {
    let quoted = |name| format!("[\"{name}\"");
    let mut text = text.to_owned();
    for [esri, known] in ESRI_NAMES {
        text = text.replace(&quoted(esri), &quoted(known));
    }
    for [official, known] in EPSG_NAMES {
        text = text.replace(official, known);
    }
    if text.contains("Polar_Stereographic_Variant_B") {
        text = text.replace(&quoted("Standard_Parallel_1"), &quoted("Standard_Parallel"));
    }
    text
}

fn definition(text: &str, code: Option<u32>) -> Result<CrsDef, String> {
    let found = match (code.and_then(lookup_epsg), code) {
        (Some(found), _) => found,
        (None, Some(_)) if !text.contains(['[', '{']) => {
            return Err("its code or its projection is unknown".into());
        }
        // Without this parameter ESRI means axes that point south and west.
        _ if text.contains(r#"PROJECTION["Krovak"]"#) && !text.contains("X_Scale") => {
            return Err("the directions of its axes are not known".into());
        }
        _ => proj_wkt::parse_crs(&respelled(text)).map_err(|error| excerpt(&error.to_string()))?,
    };
    let horizontal = found.horizontal_crs().filter(|crs| !crs.is_geocentric());
    horizontal.ok_or_else(|| "it does not describe places on a map".into())
}

pub(super) fn projjson(text: &str, code: Option<u32>) -> Option<String> {
    let crs = definition(text, code).ok()?;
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

pub(super) fn wkt(text: &str, code: Option<u32>) -> Option<String> {
    let crs = definition(text, code).ok()?;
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
    pub(super) fn new(text: &str, code: Option<u32>) -> Result<Option<Self>, String> {
        let source = definition(text, code)?;
        let target = definition("", Some(4326))?;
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
                let declared = || {
                    proj_wkt::transform_from_crs_strings_horizontal(&respelled(text), "EPSG:4326")
                        .ok()
                };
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
        Ok(Some(Self {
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
