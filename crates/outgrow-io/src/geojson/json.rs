//! JSON values kept as written. `serde_json` checks them; nothing is converted, so large integers
//! and the spelling of numbers survive.

use std::borrow::Cow;
use std::fmt;

use serde::de::{self, Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use crate::limits::MAX_COLUMNS;

/// The text of a valid JSON value.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Json<'a>(pub(crate) &'a str);

impl<'a> Json<'a> {
    pub(crate) fn is_null(self) -> bool {
        self.0 == "null"
    }

    /// A string's content, nothing for `null`, and any other value as written.
    pub(crate) fn text(self) -> Cow<'a, str> {
        match self
            .0
            .strip_prefix('"')
            .and_then(|rest| rest.strip_suffix('"'))
        {
            // Half a surrogate pair is no character, so such a string keeps its escapes.
            Some(inner) if inner.contains('\\') => {
                serde_json::from_str::<String>(self.0).map_or(inner.into(), Cow::Owned)
            }
            Some(inner) => inner.into(),
            None if self.is_null() => "".into(),
            None => self.0.into(),
        }
    }

    /// Appends the value without the white space between its tokens, which puts it on one line.
    pub(crate) fn push_compact(self, out: &mut Vec<u8>) {
        if self.0.starts_with(['[', '{']) {
            let kept = self
                .bytes()
                .filter(|&(byte, in_string)| in_string || !byte.is_ascii_whitespace());
            out.extend(kept.map(|(byte, _)| byte));
        } else {
            out.extend_from_slice(self.0.as_bytes());
        }
    }

    pub(crate) fn is_nested_deeper_than(self, limit: usize) -> bool {
        let mut depth = 0;
        self.0.len() > 2 * limit
            && self.bytes().any(|(byte, in_string)| {
                match byte {
                    b'[' | b'{' if !in_string => depth += 1,
                    b']' | b'}' if !in_string => depth -= 1,
                    _ => {}
                }
                depth > limit
            })
    }

    /// Each byte, and whether it is inside a string.
    fn bytes(self) -> impl Iterator<Item = (u8, bool)> {
        let (mut in_string, mut escaped) = (false, false);
        self.0.bytes().map(move |byte| {
            in_string ^= byte == b'"' && !escaped;
            escaped = byte == b'\\' && !escaped;
            (byte, in_string)
        })
    }
}

impl<'de> Deserialize<'de> for Json<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        <&RawValue>::deserialize(deserializer).map(|raw| Self(raw.get()))
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Member<'a> {
    pub(crate) name: Cow<'a, str>,
    pub(crate) key: Json<'a>,
    pub(crate) value: Json<'a>,
}

/// The members of an object in their order. `null` has none.
#[derive(Debug, Default)]
pub(crate) struct Object<'a>(pub(crate) Vec<Member<'a>>);

impl<'a> Object<'a> {
    pub(crate) fn parse(json: Json<'a>) -> serde_json::Result<Self> {
        serde_json::from_str(json.0)
    }

    /// Of members with one name the last counts, as in JavaScript.
    pub(crate) fn get(&self, name: &str) -> Option<Json<'a>> {
        self.0
            .iter()
            .rfind(|member| member.name == name)
            .map(|member| member.value)
    }

    /// The `type` member's text.
    pub(crate) fn kind(&self) -> Cow<'a, str> {
        self.get("type").map(Json::text).unwrap_or_default()
    }
}

impl<'de> Deserialize<'de> for Object<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(ObjectVisitor)
    }
}

struct ObjectVisitor;

impl<'de> Visitor<'de> for ObjectVisitor {
    type Value = Object<'de>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_unit<E>(self) -> Result<Self::Value, E> {
        Ok(Object::default())
    }

    /// The default would repeat the whole string in the message.
    fn visit_str<E: de::Error>(self, _: &str) -> Result<Self::Value, E> {
        Err(E::invalid_type(de::Unexpected::Other("string"), &self))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let mut members = Vec::with_capacity(8);
        while let Some((key, value)) = map.next_entry::<Json<'de>, Json<'de>>()? {
            if members.len() == MAX_COLUMNS {
                return Err(de::Error::custom(format!(
                    "more than the limit of {MAX_COLUMNS} members"
                )));
            }
            members.push(Member {
                name: key.text(),
                key,
                value,
            });
        }
        Ok(Object(members))
    }
}

/// The message of a `serde_json` error without its position, which is relative to one value.
pub(super) fn cause(error: &serde_json::Error) -> String {
    let message = error.to_string();
    message
        .rsplit_once(" at line ")
        .map_or(&*message, |(cause, _)| cause)
        .to_owned()
}

/// Appends `text` as a JSON string.
pub(crate) fn push_string(out: &mut Vec<u8>, text: &str) {
    serde_json::to_writer(out, text).expect("a vector takes every write");
}
