//! One GeoJSON feature or plain JSON record, taken apart as far as its cells in a single scan.

use outgrow_columns::quoted;

use super::json::{Json, Member, Object};
use super::scanner::{Fault, Scanner};

/// It is filled anew for each row, which reuses its vectors. A record has only properties.
#[derive(Debug, Default)]
pub(crate) struct Feature<'a> {
    pub(crate) members: Object<'a>,
    pub(crate) properties: Object<'a>,
    pub(crate) geometry: Object<'a>,
    /// The first coordinates of a Point, or of a MultiPoint of one point. Otherwise empty.
    pub(crate) point: Vec<Json<'a>>,
    /// Whether the text is known to be strict JSON without white space.
    pub(crate) is_compact: bool,
    /// Whether it is known to differ from the row before only in the values of its properties, of
    /// its point and of members that are not [structural](is_structural).
    pub(crate) is_repeat: bool,
}

/// Whether a member is one of the three that make an object a feature.
#[inline]
pub(crate) fn is_structural(member: &Member<'_>) -> bool {
    member.key.is("type") || member.key.is("geometry") || member.key.is("properties")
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
        self.point.clear();
        self.members.scan_with(scanner, |scanner, key| {
            let (is_object, start) = (scanner.peek()? == b'{', scanner.at);
            if key.is("properties") {
                self.properties.0.clear();
                if is_object {
                    return self.properties.scan(scanner).map(|()| scanner.since(start));
                }
            } else if key.is("geometry") {
                self.geometry.0.clear();
                self.point.clear();
                if is_object {
                    return scan_geometry(&mut self.geometry, &mut self.point, scanner)
                        .map(|()| scanner.since(start));
                }
            }
            scanner.value()
        })?;
        self.is_compact = !scanner.has_spaces && scanner.non_finite == 0;
        if !self.geometry.is_of_type("Point") {
            let only = <[Json<'_>; 1]>::try_from(&self.point[..]);
            self.point.clear();
            if let Some([position]) = only.ok().filter(|_| self.geometry.is_of_type("MultiPoint")) {
                scan_position(&mut self.point, &mut Scanner::new(position.0))?;
            }
        }
        Ok(())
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

/// `point` gets the first items of the coordinates, whatever the type turns out to be.
fn scan_geometry<'a>(
    geometry: &mut Object<'a>,
    point: &mut Vec<Json<'a>>,
    scanner: &mut Scanner<'a>,
) -> Result<(), Fault> {
    geometry.scan_with(scanner, |scanner, key| {
        if key.is("coordinates") {
            scan_position(point, scanner)
        } else {
            scanner.value()
        }
    })
}

/// A malformed value becomes the first coordinate, so that the row is reported and not passed over.
#[inline(always)]
fn scan_position<'a>(
    point: &mut Vec<Json<'a>>,
    scanner: &mut Scanner<'a>,
) -> Result<&'a str, Fault> {
    /// One more than a bare point has.
    const KEPT: usize = 4;
    point.clear();
    if scanner.peek()? != b'[' {
        let value = Json(scanner.value()?);
        point.extend((!value.is_null()).then_some(value));
        return Ok(value.0);
    }
    let start = scanner.at;
    scanner.array(|scanner| {
        let item = Json(scanner.value()?);
        if point.len() < KEPT {
            point.push(item);
        }
        Ok(())
    })?;
    Ok(scanner.since(start))
}
