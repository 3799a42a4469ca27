//! One GeoJSON feature, taken apart as far as its cells.

use super::json::{self, Json, Object};
use crate::error::quoted;
use crate::{Error, ErrorKind};

/// Where a column's cell is in a feature.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Slot {
    /// One of a point's first three coordinates.
    Coordinate(usize),
    /// The whole geometry, if the coordinates do not say all of it.
    Geometry,
    /// A member beside `properties`, such as `id` or `bbox`.
    Member(String),
    Property(String),
}

#[derive(Debug)]
pub(crate) struct Feature<'a> {
    pub(crate) members: Object<'a>,
    pub(crate) properties: Object<'a>,
    geometry: Object<'a>,
    /// The coordinates, if the geometry is a point that has some.
    pub(crate) point: Option<Vec<Json<'a>>>,
}

impl<'a> Feature<'a> {
    pub(super) fn new(members: Object<'a>) -> Result<Self, Error> {
        if !members.kind().eq_ignore_ascii_case("Feature") {
            let found = match members.get("type") {
                Some(kind) => format!("its \"type\" is {}", quoted(&kind.text())),
                None => "it has no \"type\"".into(),
            };
            return Err(Error::syntax(format!(
                "expected a GeoJSON Feature, but {found}"
            )));
        }
        let object = |name| match members.get(name) {
            // PHP writes an empty object as an empty array.
            None | Some(Json("[]")) => Ok(Object::default()),
            Some(value) => Object::parse(value)
                .map_err(|error| Error::syntax(format!("in \"{name}\": {}", json::cause(&error)))),
        };
        let (properties, geometry) = (object("properties")?, object("geometry")?);
        let is_point = geometry.kind().eq_ignore_ascii_case("Point");
        let point = geometry
            .get("coordinates")
            .filter(|_| is_point)
            .and_then(coordinates);
        Ok(Self {
            members,
            properties,
            geometry,
            point,
        })
    }

    pub(crate) fn get(&self, slot: &Slot) -> Option<Json<'a>> {
        match slot {
            Slot::Coordinate(axis) => self.point.as_ref()?.get(*axis).copied(),
            Slot::Geometry => {
                let is_bare_point = self.geometry.0.len() == 2
                    && self.point.as_ref().is_some_and(|point| point.len() <= 3);
                self.members
                    .get("geometry")
                    .filter(|geometry| !is_bare_point && !geometry.is_null())
            }
            Slot::Member(name) => self.members.get(name),
            Slot::Property(name) => self.properties.get(name),
        }
    }

    pub(super) fn check_crs(&self) -> Result<(), Error> {
        [&self.members, &self.geometry]
            .iter()
            .filter_map(|object| object.get("crs"))
            .try_for_each(check_crs)
    }
}

/// A malformed value becomes the first coordinate, so that the row is reported and not passed over.
fn coordinates(value: Json<'_>) -> Option<Vec<Json<'_>>> {
    const LONGEST: usize = 4096;
    let parsed = (value.0.len() <= LONGEST)
        .then(|| serde_json::from_str(value.0).ok())
        .flatten();
    let coordinates: Vec<Json<'_>> = parsed.unwrap_or_else(|| vec![value]);
    (!coordinates.is_empty() && !value.is_null()).then_some(coordinates)
}

/// Refuses a `crs` member (of GeoJSON before RFC 7946) that names anything but WGS 84.
pub(super) fn check_crs(crs: Json<'_>) -> Result<(), Error> {
    let properties = Object::parse(crs)
        .ok()
        .and_then(|crs| Object::parse(crs.get("properties")?).ok());
    let named = properties.and_then(|found| {
        ["name", "code", "href"]
            .iter()
            .find_map(|key| found.get(key))
    });
    let name = named.unwrap_or(crs).text();
    let is_wgs84 = name.split([':', '/', '#']).any(|part| {
        ["4326", "4979", "CRS84", "CRS84h", "84", "WGS84", "WGS 84"]
            .iter()
            .any(|code| code.eq_ignore_ascii_case(part))
    });
    if crs.is_null() || is_wgs84 {
        return Ok(());
    }
    let cause = format!(
        "the coordinates are declared to be in {}; convert them to WGS 84 (EPSG:4326)",
        quoted(&name)
    );
    Err(Error::new(ErrorKind::Crs, cause))
}
