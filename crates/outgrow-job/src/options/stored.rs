//! Options through serde: a map from the names of those that are set to their values.
//!
//! A value is written as its text on a command line. It is read from a text, a number, a truth
//! value or a list of those, and `null` leaves an option unset. Names may have any spelling.

use std::fmt;

use serde::de::{self, MapAccess, SeqAccess, Visitor};
use serde::ser::SerializeMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Arity, Options};

impl Serialize for Options {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let set = || Self::ALL.iter().filter(|option| self.has(option.name));
        let mut map = serializer.serialize_map(Some(set().count()))?;
        for option in set() {
            let texts = self.given(option.name);
            match option.arity {
                Arity::Switch => map.serialize_entry(option.name, &true),
                Arity::One => map.serialize_entry(option.name, &texts[0]),
                Arity::Many => map.serialize_entry(option.name, &texts),
            }?;
        }
        map.end()
    }
}

impl<'de> Deserialize<'de> for Options {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Entries(Self::new()))
    }
}

struct Entries(Options);

impl<'de> Visitor<'de> for Entries {
    type Value = Options;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a map of options")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Options, A::Error> {
        while let Some((name, Texts(texts))) = map.next_entry::<String, Texts>()? {
            self.0.set_all(&name, &texts).map_err(de::Error::custom)?;
        }
        Ok(self.0)
    }
}

/// The texts that a value of any type stands for.
struct Texts(Vec<String>);

impl<'de> Deserialize<'de> for Texts {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Self(Vec::new()))
    }
}

macro_rules! scalars {
    ($($visit:ident($type:ty))+) => {$(
        fn $visit<E>(self, value: $type) -> Result<Self, E> {
            Ok(Self(vec![value.to_string()]))
        }
    )+};
}

impl<'de> Visitor<'de> for Texts {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a text, a number, a truth value or a list of those")
    }

    scalars!(visit_bool(bool) visit_i64(i64) visit_u64(u64) visit_f64(f64) visit_str(&str));

    fn visit_unit<E>(self) -> Result<Self, E> {
        Ok(self)
    }

    fn visit_none<E>(self) -> Result<Self, E> {
        Ok(self)
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut list: A) -> Result<Self, A::Error> {
        while let Some(Self(texts)) = list.next_element()? {
            self.0.extend(texts);
        }
        Ok(self)
    }
}
