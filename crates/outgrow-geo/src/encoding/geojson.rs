//! GeoJSON geometries (RFC 7946), read by `serde_json`.
//!
//! `geozero` is not used here. It drops a position's fourth number both ways, refuses the empty
//! point that it writes itself, and builds two trees of the whole text before a limit can apply.

use std::borrow::Cow;

use serde::Deserialize;
use serde::de::{DeserializeOwned, Deserializer, Error, IgnoredAny, SeqAccess, Visitor};
use serde_json::value::RawValue;

use super::{Parsed, check_size, not_straight};
use crate::geometry::KINDS;
use crate::{Geometry, Position};

/// Members come in any order, so the content waits until the type is known.
#[derive(Deserialize)]
struct Object<'a> {
    #[serde(rename = "type", borrow)]
    kind: Cow<'a, str>,
    #[serde(borrow, default, deserialize_with = "present")]
    coordinates: Option<&'a RawValue>,
    #[serde(borrow, default, deserialize_with = "present")]
    geometries: Option<&'a RawValue>,
}

/// Tells `null` from a member that is missing.
fn present<'a, D: Deserializer<'a>>(member: D) -> Result<Option<&'a RawValue>, D::Error> {
    Deserialize::deserialize(member).map(Some)
}

struct Numbers(Position);

impl<'a> Deserialize<'a> for Numbers {
    fn deserialize<D: Deserializer<'a>>(source: D) -> Result<Self, D::Error> {
        source.deserialize_seq(Self([0.0; 2].into()))
    }
}

impl<'a> Visitor<'a> for Numbers {
    type Value = Self;

    fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("a position of two or more numbers")
    }

    fn visit_seq<A: SeqAccess<'a>>(self, mut numbers: A) -> Result<Self, A::Error> {
        let mut needed = |count| {
            numbers
                .next_element()?
                .ok_or_else(|| Error::invalid_length(count, &self))
        };
        let xy = [needed(0)?, needed(1)?];
        let (z, m) = (numbers.next_element()?, numbers.next_element()?);
        while numbers.next_element::<IgnoredAny>()?.is_some() {}
        Ok(Self(Position { xy, z, m }))
    }
}

pub(super) fn parse(text: &[u8]) -> Parsed {
    // Every position and every part opens one array.
    let arrays = text.iter().filter(|&&byte| byte == b'[').count();
    check_size(arrays.saturating_sub(1), 0)?;
    geometry(serde_json::from_slice(text).map_err(cause)?, 0)
}

/// Without the line and column, which are not those of the user's file.
fn cause(error: serde_json::Error) -> String {
    let text = error.to_string();
    crate::error::excerpt(
        text.rsplit_once(" at line ")
            .map_or(&text, |(cause, _)| cause),
    )
}

fn read<T: DeserializeOwned>(content: &str) -> Result<T, String> {
    serde_json::from_str(content).map_err(cause)
}

fn geometry(object: Object<'_>, depth: usize) -> Parsed {
    let kind = KINDS
        .iter()
        .find(|kind| kind.eq_ignore_ascii_case(&object.kind));
    let kind = *kind.ok_or_else(|| not_straight(&object.kind))?;
    let content = match kind {
        "GeometryCollection" => object.geometries.ok_or("it has no \"geometries\"")?.get(),
        _ => object.coordinates.ok_or("it has no \"coordinates\"")?.get(),
    };
    if content == "null"
        || content
            .strip_prefix('[')
            .is_some_and(|rest| rest.trim_start() == "]")
    {
        return Ok(None);
    }
    let line = |all: Vec<Numbers>| Vec::from_iter(all.into_iter().map(|numbers| numbers.0));
    let lines = |all: Vec<Vec<Numbers>>| Vec::from_iter(all.into_iter().map(line));
    Ok(Some(match kind {
        "Point" => Geometry::Point(read::<Numbers>(content)?.0),
        "LineString" => Geometry::LineString(line(read(content)?)),
        "Polygon" => Geometry::Polygon(lines(read(content)?)),
        "MultiPoint" => Geometry::MultiPoint(line(read(content)?)),
        "MultiLineString" => Geometry::MultiLineString(lines(read(content)?)),
        "MultiPolygon" => {
            Geometry::MultiPolygon(read::<Vec<_>>(content)?.into_iter().map(lines).collect())
        }
        _ => {
            check_size(0, depth + 1)?;
            let members: Vec<Object<'_>> = serde_json::from_str(content).map_err(cause)?;
            let members = members
                .into_iter()
                .map(|member| geometry(member, depth + 1));
            Geometry::Collection(
                members
                    .filter_map(Result::transpose)
                    .collect::<Result<_, _>>()?,
            )
        }
    }))
}

fn push_list<T>(
    out: &mut Vec<u8>,
    items: impl IntoIterator<Item = T>,
    push: impl Fn(&mut Vec<u8>, T),
) {
    out.push(b'[');
    for (index, item) in items.into_iter().enumerate() {
        out.extend((index > 0).then_some(b','));
        push(out, item);
    }
    out.push(b']');
}

fn push_position(out: &mut Vec<u8>, &Position { xy, z, m }: &Position) {
    push_list(
        out,
        xy.into_iter().chain(z).chain(z.and(m)),
        |out, number| {
            let mut buffer = zmij::Buffer::new();
            let digits = buffer.format(number);
            out.extend(digits.strip_suffix(".0").unwrap_or(digits).as_bytes());
        },
    );
}

impl Geometry {
    /// Appends the geometry as a GeoJSON object on one line, with the shortest numbers that read
    /// back the same. A measure is a position's fourth number, so one without a height is left out.
    pub fn write_geojson(&self, out: &mut Vec<u8>) {
        let line = |out: &mut Vec<u8>, all: &Vec<Position>| push_list(out, all, push_position);
        let lines = |out: &mut Vec<u8>, all: &Vec<Vec<Position>>| push_list(out, all, line);
        let member = match self {
            Self::Collection(_) => "geometries",
            _ => "coordinates",
        };
        for piece in ["{\"type\":\"", self.kind(), "\",\"", member, "\":"] {
            out.extend(piece.as_bytes());
        }
        match self {
            Self::Point(point) => push_position(out, point),
            Self::LineString(all) | Self::MultiPoint(all) => line(out, all),
            Self::Polygon(all) | Self::MultiLineString(all) => lines(out, all),
            Self::MultiPolygon(all) => push_list(out, all, lines),
            Self::Collection(all) => push_list(out, all, |out, one| one.write_geojson(out)),
        }
        out.push(b'}');
    }
}
