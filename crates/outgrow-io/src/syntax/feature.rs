//! One GeoJSON feature or plain JSON record, taken apart as far as its cells in a single scan.

use std::borrow::Cow;

use jiter::JiterResult;
use outgrow_columns::quoted;

use super::json::{Json, Scanner};

/// The members of an object in their order.
#[derive(Default)]
pub(crate) struct Object<'a>(pub(crate) Vec<(Cow<'a, str>, Json<'a>)>);

impl<'a> Object<'a> {
    /// Takes the members of the next value in place of its own. `value` gets each name, and must
    /// pass what follows it.
    #[inline]
    fn scan(
        &mut self,
        scanner: &mut Scanner<'a>,
        mut value: impl FnMut(&mut Scanner<'a>, &str) -> JiterResult<Json<'a>>,
    ) -> JiterResult<Json<'a>> {
        self.0.clear();
        scanner.members(|scanner, key| {
            let name = key.text();
            value(scanner, &name).map(|value| self.0.push((name, value)))
        })
    }

    /// Of members with one name the last counts, as in JavaScript.
    #[inline]
    pub(crate) fn get(&self, name: &str) -> Option<Json<'a>> {
        Some(self.0.iter().rfind(|(own, _)| own == name)?.1)
    }

    /// Whether the `type` member is this word, in any letter case.
    #[inline]
    pub(crate) fn is_of_type(&self, kind: &str) -> bool {
        (self.get("type")).is_some_and(|own| own.text().eq_ignore_ascii_case(kind))
    }
}

/// It is filled anew for each row, which reuses its vectors. A record has only properties.
#[derive(Default)]
pub(crate) struct Feature<'a> {
    pub(crate) members: Object<'a>,
    pub(crate) properties: Object<'a>,
    pub(crate) geometry: Object<'a>,
    /// The first coordinates of a Point, or of a MultiPoint of one point. Otherwise empty.
    pub(crate) point: Vec<Json<'a>>,
}

impl<'a> Feature<'a> {
    /// Takes the object at the start of `text`, and returns its length.
    pub(crate) fn scan(&mut self, text: &'a str, is_record: bool) -> JiterResult<usize> {
        let scanner = &mut Scanner::new(text);
        if is_record {
            self.properties
                .scan(scanner, |scanner, _| scanner.value())?;
            return Ok(scanner.offset());
        }
        self.properties.0.clear();
        self.geometry.0.clear();
        self.point.clear();
        self.members.scan(scanner, |scanner, name| match name {
            "properties" => self.properties.scan(scanner, |scanner, _| scanner.value()),
            "geometry" => self.geometry.scan(scanner, |scanner, name| match name {
                "coordinates" => scan_position(&mut self.point, scanner),
                _ => scanner.value(),
            }),
            _ => scanner.value(),
        })?;
        match self.point[..] {
            _ if self.geometry.is_of_type("Point") => {}
            [only] if self.geometry.is_of_type("MultiPoint") => {
                scan_position(&mut self.point, &mut Scanner::new(only.0))?;
            }
            _ => self.point.clear(),
        }
        Ok(scanner.offset())
    }

    /// The members beside the three that make an object a feature.
    pub(crate) fn foreign_members(&self) -> impl Iterator<Item = &(Cow<'a, str>, Json<'a>)> {
        (self.members.0.iter())
            .filter(|(name, _)| !matches!(&**name, "type" | "geometry" | "properties"))
    }

    /// Why the object is no feature, if it is none.
    pub(crate) fn defect(&self) -> Option<String> {
        if !self.members.is_of_type("Feature") {
            return Some(match self.members.get("type").map(Json::text).as_deref() {
                Some("Topology") => "the file is TopoJSON; convert it with: \
                                     ogr2ogr out.geojson FILE OBJECT"
                    .into(),
                Some(kind) => format!(
                    "expected a GeoJSON Feature, but its \"type\" is {}",
                    quoted(kind)
                ),
                None => "expected a GeoJSON Feature, but it has no \"type\"".into(),
            });
        }
        ["properties", "geometry"].into_iter().find_map(|name| {
            let Json(value) = self.members.get(name)?;
            // PHP writes an empty object as an empty array.
            let is_object = value.starts_with('{') || matches!(value, "null" | "[]");
            (!is_object)
                .then(|| format!("in \"{name}\": expected an object, found {}", quoted(value)))
        })
    }

    /// Whether up to three coordinates say all of the geometry.
    pub(crate) fn is_bare_point(&self) -> bool {
        (1..=3).contains(&self.point.len())
            && self.geometry.0.len() == 2
            && self.geometry.is_of_type("Point")
    }
}

/// `point` gets the first items, one more than a bare point has. A malformed value becomes the
/// first coordinate, so that the row is reported and not passed over.
fn scan_position<'a>(
    point: &mut Vec<Json<'a>>,
    scanner: &mut Scanner<'a>,
) -> JiterResult<Json<'a>> {
    point.clear();
    let value = scanner.items(|item| point.extend((point.len() < 4).then_some(item)))?;
    point.extend((!value.0.starts_with('[') && !value.is_null()).then_some(value));
    Ok(value)
}

/// The first two numbers in the arrays of a geometry, at a cost that does not grow with it.
pub(crate) fn first_position(geometry: &str) -> Option<[f64; 2]> {
    let (_, arrays) = geometry.split_once('[')?;
    let mut numbers = arrays
        .split([',', ']'])
        .map(|item| item.rsplit('[').next()?.trim().parse().ok());
    Some([numbers.next()??, numbers.next()??])
}
