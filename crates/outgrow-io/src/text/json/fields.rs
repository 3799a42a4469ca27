//! The columns of a set of features: the id, every property, the position, and whatever else a
//! table would lose. Records have only properties.

use std::collections::HashMap;

use outgrow_columns::Kind;

use crate::cell::Type;
use crate::dataset::{Field, Namer, Role};
use crate::error::{Error, ErrorKind};
use crate::limits::MAX_COLUMNS;
use crate::syntax::feature::Feature;
use crate::syntax::json::Json;

/// Names in the order of their first appearance, each with the kind of its values.
#[derive(Default)]
pub(super) struct Keys {
    keys: Vec<(String, Option<Kind>)>,
    places: HashMap<String, usize>,
}

impl Keys {
    /// The place of a name. It mostly follows the name before it, so that nothing is hashed.
    #[inline]
    pub(super) fn find(&self, name: &str, likely: usize) -> Option<usize> {
        match self.keys.get(likely) {
            Some((own, _)) if own == name => Some(likely),
            _ => self.places.get(name).copied(),
        }
    }

    /// Returns the name's place.
    #[inline]
    fn add(&mut self, name: &str, value: Json<'_>, likely: usize) -> usize {
        let place = self.find(name, likely).unwrap_or_else(|| {
            self.places.insert(name.to_owned(), self.keys.len());
            self.keys.push((name.to_owned(), None));
            self.keys.len() - 1
        });
        let kind = match value.0.as_bytes()[0] {
            b'n' | b'N' => return place,
            b'"' => Kind::Text,
            b't' | b'f' => Kind::Boolean,
            b'[' | b'{' => Kind::Nested,
            _ => Kind::Number,
        };
        let known = self.keys[place].1.get_or_insert(kind);
        if *known != kind {
            *known = Kind::Unknown;
        }
        place
    }

    fn fields(&self) -> impl Iterator<Item = Field> {
        let kind = |kind: &Option<Kind>| Type::Mixed(kind.unwrap_or(Kind::Unknown));
        self.keys
            .iter()
            .map(move |(name, own)| Field::new(name, kind(own)))
    }
}

#[derive(Default)]
pub(super) struct Fields {
    pub(super) properties: Keys,
    members: Keys,
    altitude: bool,
    geometry: bool,
    pub(super) non_finite: usize,
}

impl Fields {
    pub(super) fn add_feature(&mut self, feature: &Feature<'_>) -> Result<(), Error> {
        for (name, value) in feature.foreign_members() {
            self.members.add(name, *value, 0);
            self.non_finite += value.non_finite();
        }
        let geometry = feature.members.get("geometry").filter(|own| !own.is_null());
        self.non_finite += geometry.map_or(0, Json::non_finite);
        self.altitude |= feature.point.len() > 2;
        if !self.geometry && !feature.is_bare_point() {
            // A row of empty cells is no row, so a feature with nothing else shows its `null` geometry.
            let mut values = feature.properties.0.iter().map(|(_, value)| value.text());
            self.geometry = geometry.is_some() || values.all(|value| value.trim().is_empty());
        }
        self.add_properties(feature)
    }

    pub(super) fn add_properties(&mut self, feature: &Feature<'_>) -> Result<(), Error> {
        let mut likely = 0;
        for (name, value) in &feature.properties.0 {
            likely = self.properties.add(name, *value, likely) + 1;
            self.non_finite += value.non_finite();
        }
        if self.properties.keys.len() + self.members.keys.len() > MAX_COLUMNS {
            let cause =
                format!("the rows have more than the limit of {MAX_COLUMNS} property names");
            return Err(Error::new(ErrorKind::Limit, cause));
        }
        Ok(())
    }

    pub(super) fn list(&self, has_geometry: bool, [x, y]: &[String; 2]) -> Vec<Field> {
        let properties: Vec<Field> = self.properties.fields().collect();
        let mut namer = Namer::beside(&properties);
        let member = |field: Field| field.clone().with_role(Role::Member(field.name));
        let members = self.members.fields().map(member);
        let (id, members): (Vec<_>, Vec<_>) = members.partition(|field| field.name == "id");
        let coordinate = |name: &str, axis| {
            Field::new(name, Type::Mixed(Kind::Number)).with_role(Role::Coordinate(axis))
        };
        let shape = Field::new("geometry", Type::Geometry).with_role(Role::Geometry);
        let geometry = [
            has_geometry.then(|| coordinate(x, 0)),
            has_geometry.then(|| coordinate(y, 1)),
            self.altitude.then(|| coordinate("altitude", 2)),
            self.geometry.then_some(shape),
        ];
        let mut fields: Vec<Field> = id.into_iter().map(|field| namer.apart(field)).collect();
        fields.extend(properties);
        let others = geometry.into_iter().flatten().chain(members);
        fields.extend(others.map(|field| namer.apart(field)));
        fields
    }
}
