//! What the first pass learns from each object: whether the rows are features or records, their
//! columns, and their coordinate system.

use jiter::JiterResult;
use outgrow_columns::quoted;

use super::fields::Fields;
use crate::error::{Error, ErrorKind};
use crate::geometry::could_be_degrees;
use crate::syntax::feature::{Feature, Object, first_position};
use crate::syntax::json::Json;

const WGS84: &str = "OGC:CRS84";

#[derive(Default)]
pub(super) struct Survey {
    pub(super) fields: Fields,
    /// The first object settles it.
    pub(super) has_records: Option<bool>,
    /// The first declaration, and the number of features with their own.
    crs: Option<String>,
    declaring: usize,
    is_off_the_globe: bool,
}

impl Survey {
    pub(super) fn noun(&self) -> &'static str {
        match self.has_records {
            Some(true) => "record",
            _ => "feature",
        }
    }

    /// As [`Feature::scan`].
    pub(super) fn scan<'a>(
        &mut self,
        feature: &mut Feature<'a>,
        text: &'a str,
    ) -> JiterResult<usize> {
        if self.has_records.is_none() {
            feature.scan(text, true)?;
            self.has_records = Some(!is_geographic(&feature.properties));
        }
        feature.scan(text, self.has_records == Some(true))
    }

    pub(super) fn add(&mut self, feature: &Feature<'_>) -> Result<(), Error> {
        if self.has_records == Some(true) {
            if feature.properties.is_of_type("Feature") && is_geographic(&feature.properties) {
                let cause = "expected a plain record like the first, but found a GeoJSON Feature";
                return Err(Error::syntax(cause));
            }
            return self.fields.add_properties(feature);
        }
        if let Some(defect) = feature.defect() {
            return Err(Error::syntax(defect));
        }
        let declared = [&feature.members, &feature.geometry].map(|object| object.get("crs"));
        self.declaring += usize::from(declared != [None; 2]);
        (declared.into_iter().flatten()).try_for_each(|crs| self.declare_crs(crs))?;
        let first = feature
            .members
            .get("geometry")
            .and_then(|own| first_position(own.0));
        self.is_off_the_globe |= first.is_some_and(|xy| !could_be_degrees(xy));
        self.fields.add_feature(feature)
    }

    /// Takes in a `crs` member, as GeoJSON had them before RFC 7946.
    pub(super) fn declare_crs(&mut self, member: Json<'_>) -> Result<(), Error> {
        const WGS84_NAMES: [&str; 7] = ["4326", "4979", "CRS84", "CRS84H", "84", "WGS84", "WGS 84"];
        let paths = ["properties.name", "properties.code", "properties.href"];
        let name = paths
            .iter()
            .find_map(|path| member.at(path))
            .unwrap_or(member)
            .text();
        let is_wgs84 = |part: &str| WGS84_NAMES.contains(&&*part.to_ascii_uppercase());
        let declared = match name.parse::<u32>() {
            _ if member.is_null() => return Ok(()),
            _ if name.split([':', '/', '#']).any(is_wgs84) => WGS84.into(),
            Ok(code) => format!("EPSG:{code}"),
            Err(_) => name.into_owned(),
        };
        match self.crs.get_or_insert_with(|| declared.clone()) {
            first if *first != declared => Err(two_systems(first, &declared)),
            _ => Ok(()),
        }
    }

    /// The one coordinate system of all `rows`. GeoJSON is WGS 84 unless it says or shows otherwise.
    pub(super) fn crs(&self, is_for_all: bool, rows: usize) -> Result<Option<String>, Error> {
        match &self.crs {
            Some(crs) if crs != WGS84 && !is_for_all && self.declaring < rows => {
                Err(two_systems(crs, WGS84))
            }
            None if self.has_records != Some(true) && !self.is_off_the_globe => {
                Ok(Some(WGS84.into()))
            }
            crs => Ok(crs.clone()),
        }
    }
}

fn two_systems(first: &str, second: &str) -> Error {
    let [first, second] = [first, second].map(quoted);
    let cause = format!("the features are in two coordinate systems, {first} and {second}");
    Error::new(ErrorKind::Crs, cause)
}

/// Whether an object is meant as GeoJSON or TopoJSON, sound or not. A record may have a `type` too.
fn is_geographic(object: &Object<'_>) -> bool {
    const GEOMETRIES: &str =
        "Point MultiPoint LineString MultiLineString Polygon MultiPolygon GeometryCollection";
    let has = |name| object.get(name).is_some();
    let has_feature_parts = has("geometry") || has("properties") || object.0.len() <= 2;
    has("geometry") && has("properties")
        || object.is_of_type("Feature") && has_feature_parts
        || object.is_of_type("FeatureCollection")
        || object.is_of_type("Topology")
        || (has("coordinates") || has("geometries"))
            && GEOMETRIES.split(' ').any(|kind| object.is_of_type(kind))
}
