//! One GeoJSON feature or plain JSON record, taken apart as far as its cells in a single scan.

use outgrow_columns::quoted;

use super::json::{Json, Object};
use super::scanner::{Fault, Scanner};

/// It is filled anew for each row, which reuses its vectors. A record has only properties.
#[derive(Debug, Default)]
pub(crate) struct Feature<'a> {
    pub(crate) members: Object<'a>,
    pub(crate) properties: Object<'a>,
    pub(crate) geometry: Object<'a>,
    /// The coordinates of a Point, or of a MultiPoint of one point. Otherwise empty.
    pub(crate) point: Vec<Json<'a>>,
    /// Whether the text is strict JSON without white space.
    pub(crate) is_compact: bool,
}

impl<'a> Feature<'a> {
    /// Takes the object that starts at a fresh scanner as a record.
    pub(crate) fn scan_record(&mut self, scanner: &mut Scanner<'a>) -> Result<(), Fault> {
        self.properties.scan(scanner)
    }

    /// Takes the object that starts at a fresh scanner as a feature.
    pub(crate) fn scan(&mut self, scanner: &mut Scanner<'a>) -> Result<(), Fault> {
        self.properties.0.clear();
        self.geometry.0.clear();
        self.members.scan_with(scanner, |scanner, name| {
            let object = match name {
                "properties" => &mut self.properties,
                "geometry" => &mut self.geometry,
                _ => return scanner.value(),
            };
            if scanner.peek()? != b'{' {
                object.0.clear();
                return scanner.value();
            }
            let start = scanner.at;
            object.scan(scanner).map(|()| scanner.since(start))
        })?;
        self.is_compact = !scanner.has_spaces && scanner.non_finite == 0;
        self.point.clear();
        match self.geometry.get("coordinates") {
            Some(position) if self.geometry.is_of_type("Point") => self.take_position(position),
            Some(positions) if self.geometry.is_of_type("MultiPoint") => {
                self.take_position(positions);
                let only = <[Json<'_>; 1]>::try_from(&self.point[..]);
                self.point.clear();
                only.into_iter()
                    .flatten()
                    .for_each(|position| self.take_position(position));
            }
            _ => {}
        }
        Ok(())
    }

    /// A malformed value becomes the first coordinate, so that the row is reported and not passed over.
    fn take_position(&mut self, position: Json<'a>) {
        const LONGEST: usize = 4096;
        if position.0.starts_with('[') {
            // The only fault left is the one that stops a long array.
            let _ = Scanner::new(position.0).array(|scanner| {
                self.point.push(Json(scanner.value()?));
                (self.point.len() < LONGEST)
                    .then_some(())
                    .ok_or(Fault::TooWide)
            });
        } else if !position.is_null() {
            self.point.push(position);
        }
    }

    /// Why the object is no feature, if it is none.
    pub(crate) fn defect(&self) -> Option<String> {
        if !self.members.is_of_type("Feature") {
            let found = match self.members.get("type") {
                Some(kind) => format!("its \"type\" is {}", quoted(&kind.text())),
                None => "it has no \"type\"".into(),
            };
            return Some(format!("expected a GeoJSON Feature, but {found}"));
        }
        ["properties", "geometry"].into_iter().find_map(|name| {
            let value = self.members.get(name)?;
            // PHP writes an empty object as an empty array.
            let is_object = value.0.starts_with('{') || value.is_null() || value.0 == "[]";
            (!is_object).then(|| {
                format!(
                    "in \"{name}\": expected an object, found {}",
                    quoted(value.0)
                )
            })
        })
    }

    /// Whether up to three coordinates say all of the geometry.
    pub(crate) fn is_bare_point(&self) -> bool {
        (1..=3).contains(&self.point.len())
            && self.geometry.0.len() == 2
            && self.geometry.is_of_type("Point")
    }
}
