//! The columns of a set of features: the id, every property, the position, and whatever else a
//! table would lose.
//!
//! Properties keep their names. Another column whose name a property has gets the prefix
//! `feature_` or `geometry_`.

use std::collections::{HashMap, HashSet};

use super::feature::{Feature, Slot};
use crate::limits::MAX_COLUMNS;
use crate::names::{self, folded};
use crate::{Error, ErrorKind};

/// Names in the order of their first appearance.
#[derive(Default)]
struct Seen(HashMap<String, usize>);

impl Seen {
    fn insert(&mut self, name: &str) {
        if !self.0.contains_key(name) {
            self.0.insert(name.to_owned(), self.0.len());
        }
    }

    fn in_order(self) -> Vec<String> {
        let mut names: Vec<(String, usize)> = self.0.into_iter().collect();
        names.sort_unstable_by_key(|&(_, place)| place);
        names.into_iter().map(|(name, _)| name).collect()
    }
}

#[derive(Default)]
pub(super) struct Columns {
    properties: Seen,
    members: Seen,
    altitude: bool,
    geometry: bool,
}

impl Columns {
    pub(super) fn add(&mut self, feature: &Feature<'_>) -> Result<(), Error> {
        feature
            .properties
            .0
            .iter()
            .for_each(|property| self.properties.insert(&property.name));
        for member in &feature.members.0 {
            if !matches!(&*member.name, "type" | "geometry" | "properties") {
                self.members.insert(&member.name);
            }
        }
        self.altitude |= feature.get(&Slot::Coordinate(2)).is_some();
        // A row of empty cells is no row, so a feature with nothing else shows its `null` geometry.
        let is_blank = || {
            feature
                .properties
                .0
                .iter()
                .all(|property| property.value.text().trim().is_empty())
        };
        self.geometry |=
            feature.get(&Slot::Geometry).is_some() || feature.point.is_none() && is_blank();
        if self.properties.0.len() + self.members.0.len() > MAX_COLUMNS {
            let cause =
                format!("the features have more than the limit of {MAX_COLUMNS} property names");
            return Err(Error::new(ErrorKind::Limit, cause));
        }
        Ok(())
    }

    pub(super) fn finish(self, [x, y]: &[String; 2]) -> (Vec<String>, Vec<Slot>) {
        let properties = self.properties.in_order();
        let (id, members): (Vec<_>, Vec<_>) = self
            .members
            .in_order()
            .into_iter()
            .partition(|name| name == "id");
        let mut taken: HashSet<String> = properties.iter().map(|name| folded(name)).collect();
        let mut named = |prefix: &str, name: &str, slot: Slot| {
            let name = if taken.contains(&folded(name)) {
                &format!("{prefix}_{name}")
            } else {
                name
            };
            let name = names::unused(name, |name| taken.contains(&folded(name)));
            taken.insert(folded(&name));
            (name, slot)
        };

        let mut columns = Vec::new();
        columns.extend(
            id.into_iter()
                .map(|id| named("feature", "id", Slot::Member(id))),
        );
        columns.extend(
            properties
                .into_iter()
                .map(|name| (name.clone(), Slot::Property(name))),
        );
        columns.push(named("geometry", x, Slot::Coordinate(0)));
        columns.push(named("geometry", y, Slot::Coordinate(1)));
        columns.extend(
            self.altitude
                .then(|| named("geometry", "altitude", Slot::Coordinate(2))),
        );
        columns.extend(
            self.geometry
                .then(|| named("feature", "geometry", Slot::Geometry)),
        );
        columns.extend(
            members
                .iter()
                .map(|name| named("feature", name, Slot::Member(name.clone()))),
        );
        columns.into_iter().unzip()
    }
}
