//! In which tiles a label belongs, and how a feature says so to tippecanoe.
//!
//! The tiles of zoom z are on screen from z up to z + 1, so a label goes into those whose span meets
//! its own. The deepest tiles serve all zooms beyond theirs, and so hold every later label too.

use std::ops::RangeInclusive;

use serde_json::{Map, Value};

/// Under this key a merged member keeps the limits that the feature came with. They tell `verify`
/// why a minzoom is larger than the label's, and a second run which limits are not its own.
const GIVEN: &str = "given";

const LIMITS: [&str; 2] = ["minzoom", "maxzoom"];

type Member = Map<String, Value>;

/// The zooms of the tiles that hold one label.
///
/// ```
/// use outgrow_web::TileZooms;
///
/// let zooms = TileZooms::new(3.7, 9.5, 14);
/// assert_eq!(zooms.range(), Some(3..=9));
/// assert_eq!(zooms.to_tippecanoe(None), r#"{"minzoom":3,"maxzoom":9}"#);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TileZooms {
    first: u8,
    /// `None` where the label lasts through the deepest tiles.
    last: Option<u8>,
    deepest: u8,
    is_shown: bool,
}

impl TileZooms {
    /// For a label that is shown from `minzoom` up to `until`, among tiles as deep as `max_zoom`.
    /// Either zoom may be infinite.
    pub fn new(minzoom: f64, until: f64, max_zoom: u8) -> Self {
        let is_shown = minzoom < until;
        // For tippecanoe, an empty range keeps a row in the file and out of the tiles.
        let (first, last) = match is_shown {
            true => (minzoom as u8, (until.ceil() - 1.0) as u8),
            false => (max_zoom, 0),
        };
        Self {
            first: first.min(max_zoom),
            last: (last < max_zoom).then_some(last),
            deepest: max_zoom,
            is_shown,
        }
    }

    /// The zooms, or `None` for a label that is never shown.
    pub fn range(&self) -> Option<RangeInclusive<u8>> {
        self.is_shown
            .then(|| self.first..=self.last.unwrap_or(self.deepest))
    }

    /// The JSON of the feature's `tippecanoe` member. All of the feature's `own` member is kept,
    /// except that the larger `minzoom` and the smaller `maxzoom` hold.
    pub fn to_tippecanoe(&self, own: Option<&str>) -> String {
        let first = self.first;
        match (own.map(parse).filter(|own| !own.is_empty()), self.last) {
            (Some(own), _) => Value::from(self.merge(own)).to_string(),
            (None, Some(last)) => format!(r#"{{"minzoom":{first},"maxzoom":{last}}}"#),
            (None, None) => format!(r#"{{"minzoom":{first}}}"#),
        }
    }

    /// What is wrong with a `tippecanoe` member that claims to come from
    /// [`to_tippecanoe`](Self::to_tippecanoe), as a sentence.
    pub fn fault_in(&self, member: &str) -> Option<String> {
        let stated = parse(member);
        let expected = self.merge(unmerge(stated.clone()));
        let key = LIMITS
            .into_iter()
            .find(|key| limit(&stated, key) != limit(&expected, key))?;
        let [stated, expected] = [stated, expected]
            .map(|member| member.get(key).map_or("absent".into(), Value::to_string));
        Some(format!(
            "tippecanoe.{key} is {stated}, but should be {expected} with tiles to zoom {}",
            self.deepest
        ))
    }

    /// The member that a feature had before [`to_tippecanoe`](Self::to_tippecanoe) made `member`
    /// of it.
    pub fn given(member: &str) -> String {
        Value::from(unmerge(parse(member))).to_string()
    }

    /// The tile layer that a `tippecanoe` member names.
    pub fn layer(member: &str) -> Option<String> {
        Some(parse(member).get("layer")?.as_str()?.to_owned())
    }

    fn merge(&self, mut member: Member) -> Member {
        let given: Member = LIMITS
            .into_iter()
            .filter_map(|key| Some((key.to_owned(), member.get(key)?.clone())))
            .collect();
        if limit(&member, "minzoom").is_none_or(|own| own < f64::from(self.first)) {
            member.insert("minzoom".into(), self.first.into());
        }
        if let Some(last) = self.last
            && limit(&member, "maxzoom").is_none_or(|own| own > f64::from(last))
        {
            member.insert("maxzoom".into(), last.into());
        }
        if !given.is_empty() {
            member.insert(GIVEN.into(), given.into());
        }
        member
    }
}

fn unmerge(mut member: Member) -> Member {
    member.retain(|key, _| !LIMITS.contains(&key.as_str()));
    if let Some(Value::Object(given)) = member.remove(GIVEN) {
        member.extend(given);
    }
    member
}

/// Tippecanoe ignores a member that is no object.
fn parse(member: &str) -> Member {
    serde_json::from_str(member).unwrap_or_default()
}

/// A zoom may be written as a string too.
fn limit(member: &Member, key: &str) -> Option<f64> {
    let value = member.get(key)?;
    value.as_f64().or_else(|| value.as_str()?.parse().ok())
}
