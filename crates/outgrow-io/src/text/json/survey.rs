//! What the first pass learns from each object: whether the rows are features or records, their
//! columns, and their coordinate system.

use outgrow_columns::quoted;

use super::crs;
use super::fields::Fields;
use crate::error::{Error, ErrorKind};
use crate::syntax::feature::Feature;
use crate::syntax::json::{Json, Object};
use crate::syntax::pattern::Parser;
use crate::syntax::scanner::{Fault, Scanner};

#[derive(Default)]
pub(super) struct Survey {
    pub(super) fields: Fields,
    pub(super) non_finite: usize,
    /// The first object settles it.
    has_records: Option<bool>,
    any_crs: bool,
    /// The first declaration, in which `None` is WGS 84, and the number of features with their own.
    crs: Option<Option<String>>,
    declaring: usize,
}

impl Survey {
    pub(super) fn new(any_crs: bool) -> Self {
        Self {
            any_crs,
            ..Self::default()
        }
    }

    /// Whether it is known if the rows are features or records.
    pub(super) fn is_settled(&self) -> bool {
        self.has_records.is_some()
    }

    /// An empty survey for later rows.
    pub(super) fn fork(&self) -> Self {
        Self {
            has_records: self.has_records,
            crs: self.crs.clone(),
            ..Self::new(self.any_crs)
        }
    }

    /// Takes in a fork, unless one of its rows might have been refused here.
    pub(super) fn join(&mut self, later: Self) -> bool {
        let fits = later.crs == self.crs && self.fields.join(&later.fields);
        if fits {
            self.non_finite += later.non_finite;
            self.declaring += later.declaring;
        }
        fits
    }

    pub(super) fn expect_features(&mut self) {
        self.has_records = Some(false);
    }

    pub(super) fn has_records(&self) -> bool {
        self.has_records == Some(true)
    }

    pub(super) fn noun(&self) -> &'static str {
        if self.has_records() {
            "record"
        } else {
            "feature"
        }
    }

    /// Gives `parser` the object at a fresh scanner.
    #[inline]
    pub(super) fn scan<'a>(
        &mut self,
        parser: &mut Parser<'a>,
        scanner: &mut Scanner<'a>,
    ) -> Result<(), Fault> {
        if self.has_records.is_none() {
            let mut first = Feature::default();
            first.scan_record(scanner)?;
            self.has_records = Some(!is_geographic(&first.properties));
            *scanner = Scanner::new(scanner.since(0));
        }
        parser.scan(scanner, self.has_records())
    }

    #[inline]
    pub(super) fn add(&mut self, feature: &Feature<'_>, non_finite: usize) -> Result<(), Error> {
        self.non_finite += non_finite;
        if self.has_records() {
            if feature.properties.is_of_type("Feature") && is_geographic(&feature.properties) {
                return Err(Error::syntax(
                    "expected a plain record like the first, but found a GeoJSON Feature",
                ));
            }
            return self.fields.add_properties(feature);
        }
        if feature.is_repeat && self.declaring == 0 {
            return self.fields.add_feature(feature);
        }
        if let Some(defect) = feature.defect() {
            return Err(Error::syntax(defect));
        }
        let declared = [&feature.members, &feature.geometry].map(|object| object.get("crs"));
        if declared != [None; 2] {
            self.declaring += 1;
            declared
                .into_iter()
                .flatten()
                .try_for_each(|crs| self.declare_crs(crs))?;
        }
        self.fields.add_feature(feature)
    }

    pub(super) fn declare_crs(&mut self, member: Json<'_>) -> Result<(), Error> {
        let declared = crs::declared(member);
        match (&declared, self.crs.get_or_insert_with(|| declared.clone())) {
            (Some(name), _) if !self.any_crs => Err(Error::foreign_crs(name)),
            (declared, first) if declared != first => Err(two_systems(first, declared)),
            _ => Ok(()),
        }
    }

    /// The one coordinate system of all `rows`, unless it is WGS 84.
    pub(super) fn crs(
        &self,
        is_declared_for_all: bool,
        rows: usize,
    ) -> Result<Option<String>, Error> {
        match self.crs.clone().flatten() {
            crs @ Some(_) if !is_declared_for_all && self.declaring < rows => {
                Err(two_systems(&crs, &None))
            }
            crs => Ok(crs),
        }
    }
}

fn two_systems(first: &Option<String>, second: &Option<String>) -> Error {
    let [first, second] = [first, second].map(|crs| crs.as_deref().map_or("WGS 84".into(), quoted));
    Error::new(
        ErrorKind::Crs,
        format!("the features are in two coordinate systems, {first} and {second}"),
    )
}

/// Whether an object is meant as GeoJSON or TopoJSON, sound or not. A record may have a `type` too.
fn is_geographic(object: &Object<'_>) -> bool {
    const GEOMETRIES: [&str; 7] = [
        "Point",
        "MultiPoint",
        "LineString",
        "MultiLineString",
        "Polygon",
        "MultiPolygon",
        "GeometryCollection",
    ];
    let has = |name| object.get(name).is_some();
    let has_feature_parts = has("geometry") || has("properties") || object.0.len() <= 2;
    has("geometry") && has("properties")
        || object.is_of_type("Feature") && has_feature_parts
        || object.is_of_type("FeatureCollection")
        || object.is_of_type("Topology")
        || (has("coordinates") || has("geometries"))
            && GEOMETRIES.iter().any(|kind| object.is_of_type(kind))
}
