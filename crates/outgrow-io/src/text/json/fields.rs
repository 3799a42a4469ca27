//! The columns of a set of features: the id, every property, the position, and whatever else a
//! table would lose. Records have only properties.

use std::collections::HashMap;

use outgrow_columns::Kind;

use crate::cell::Type;
use crate::dataset::{Field, Namer, Role};
use crate::error::{Error, ErrorKind};
use crate::limits::MAX_COLUMNS;
use crate::syntax::feature::{Feature, is_structural};
use crate::syntax::json::{Key, Member};

/// Names in the order of their first appearance, each with the kind of its values.
#[derive(Default)]
pub(super) struct Keys {
    keys: Vec<(String, Option<Kind>)>,
    places: HashMap<String, usize>,
}

impl Keys {
    pub(super) fn len(&self) -> usize {
        self.keys.len()
    }

    /// The place of the name at `position` in an object. Objects mostly repeat the order of the
    /// one before, which `recent` remembers, so that nothing is hashed.
    #[inline]
    pub(super) fn find(
        &self,
        key: Key<'_>,
        position: usize,
        recent: &mut Vec<usize>,
    ) -> Option<usize> {
        match recent.get(position) {
            Some(&place) if key.is(&self.keys[place].0) => Some(place),
            _ => {
                let place = *self.places.get(&*key.name())?;
                Some(remember(recent, position, place))
            }
        }
    }

    /// `is_repeat` if the object before had the same name at this position.
    #[inline]
    fn add(
        &mut self,
        member: &Member<'_>,
        position: usize,
        is_repeat: bool,
        recent: &mut Vec<usize>,
    ) {
        let place = match is_repeat {
            true => recent[position],
            false => self
                .find(member.key, position, recent)
                .unwrap_or_else(|| remember(recent, position, self.push(&member.key.name()))),
        };
        let kind = match member.value.0.as_bytes()[0] {
            b'n' | b'N' => return,
            b'"' => Kind::Text,
            b't' | b'f' => Kind::Boolean,
            b'[' | b'{' => Kind::Nested,
            _ => Kind::Number,
        };
        self.see(place, kind);
    }

    fn push(&mut self, name: &str) -> usize {
        self.places.insert(name.to_owned(), self.keys.len());
        self.keys.push((name.to_owned(), None));
        self.keys.len() - 1
    }

    #[inline]
    fn see(&mut self, place: usize, kind: Kind) {
        let known = &mut self.keys[place].1;
        *known = Some(if known.is_none_or(|known| known == kind) {
            kind
        } else {
            Kind::Unknown
        });
    }

    fn join(&mut self, later: &Self) {
        for (name, kind) in &later.keys {
            let place = self
                .places
                .get(name)
                .copied()
                .unwrap_or_else(|| self.push(name));
            kind.iter().for_each(|&kind| self.see(place, kind));
        }
    }

    fn fields(&self) -> impl Iterator<Item = Field> {
        self.keys
            .iter()
            .map(|(name, kind)| Field::new(name, Type::Mixed(kind.unwrap_or(Kind::Unknown))))
    }
}

fn remember(recent: &mut Vec<usize>, position: usize, place: usize) -> usize {
    recent.resize(recent.len().max(position + 1), place);
    recent[position] = place;
    place
}

#[derive(Default)]
pub(super) struct Fields {
    pub(super) properties: Keys,
    members: Keys,
    recent: [Vec<usize>; 2],
    altitude: bool,
    geometry: bool,
}

impl Fields {
    #[inline]
    pub(super) fn add_feature(&mut self, feature: &Feature<'_>) -> Result<(), Error> {
        for (position, member) in feature.members.0.iter().enumerate() {
            if !is_structural(member) {
                self.members
                    .add(member, position, feature.is_repeat, &mut self.recent[0]);
            }
        }
        self.altitude |= feature.point.len() > 2;
        if !self.geometry && !feature.is_bare_point() {
            // A row of empty cells is no row, so a feature with nothing else shows its `null` geometry.
            let is_blank = |property: &Member<'_>| property.value.text().trim().is_empty();
            self.geometry = feature
                .members
                .get("geometry")
                .is_some_and(|geometry| !geometry.is_null())
                || feature.properties.0.iter().all(is_blank);
        }
        self.add_properties(feature)
    }

    #[inline]
    pub(super) fn add_properties(&mut self, feature: &Feature<'_>) -> Result<(), Error> {
        for (position, property) in feature.properties.0.iter().enumerate() {
            self.properties
                .add(property, position, feature.is_repeat, &mut self.recent[1]);
        }
        if self.len() > MAX_COLUMNS {
            let cause =
                format!("the rows have more than the limit of {MAX_COLUMNS} property names");
            return Err(Error::new(ErrorKind::Limit, cause));
        }
        Ok(())
    }

    fn len(&self) -> usize {
        self.properties.len() + self.members.len()
    }

    /// Takes in the fields of later rows, unless together they may pass the limit.
    pub(super) fn join(&mut self, later: &Self) -> bool {
        let fits = self.len() + later.len() <= MAX_COLUMNS;
        if fits {
            self.properties.join(&later.properties);
            self.members.join(&later.members);
            self.altitude |= later.altitude;
            self.geometry |= later.geometry;
        }
        fits
    }

    pub(super) fn list(&self, has_geometry: bool, [x, y]: &[String; 2]) -> Vec<Field> {
        let properties: Vec<Field> = self.properties.fields().collect();
        let mut namer = Namer::beside(&properties);
        let member = |field: Field| Field {
            role: Role::Member(field.name.clone()),
            ..field
        };
        let (id, members): (Vec<_>, Vec<_>) = self
            .members
            .fields()
            .map(member)
            .partition(|field| field.name == "id");
        let coordinate = |name: &str, axis| {
            Field::new(name, Type::Mixed(Kind::Number)).with_role(Role::Coordinate(axis))
        };
        let geometry = [
            has_geometry.then(|| coordinate(x, 0)),
            has_geometry.then(|| coordinate(y, 1)),
            self.altitude.then(|| coordinate("altitude", 2)),
            self.geometry
                .then(|| Field::new("geometry", Type::Geometry).with_role(Role::Geometry)),
        ];
        let mut fields: Vec<Field> = id.into_iter().map(|field| namer.apart(field)).collect();
        fields.extend(properties);
        fields.extend(
            geometry
                .into_iter()
                .flatten()
                .chain(members)
                .map(|field| namer.apart(field)),
        );
        fields
    }
}
