//! The two columns of a position.
//!
//! A name is an axis word, perhaps with fillers (`deg`, `coord`) and a subject (`stop`, `INTPT`).
//! Two names are a pair if their axis words go together and their subjects are equal. That is what
//! keeps `long_name` and `platform` out.

use std::collections::BTreeMap;

use super::parts::{best, is_among, parts};
use crate::message::quoted;
use crate::names::{NameError, find};

/// The kind of position to look for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axes {
    /// A longitude and a latitude, or else x and y.
    Globe,
    /// x and y.
    Plane,
}

impl Axes {
    /// The plain names of the two coordinates, the likeliest first.
    pub fn usual_names(self) -> [&'static [&'static str]; 2] {
        match self {
            Self::Globe => [
                &["lon", "longitude", "lng", "long", "x"],
                &["lat", "latitude", "y"],
            ],
            Self::Plane => [&["x"], &["y"]],
        }
    }
}

/// Axis words that go together, the likeliest first, and a longer word before its own beginning.
const WORDS: [[&str; 2]; 3] = [
    [
        "longitude longitudine longitud längengrad laengengrad lengtegraad long lng lon",
        "latitude latitudine latitud breitengrad breedtegraad lat",
    ],
    ["x", "y"],
    ["easting", "northing"],
];
const DEGREES: usize = 0;
const LETTERS: usize = 1;

const FILLERS: &str = "deg degree degrees dd dec decimal wgs 84 4326 geo gps point pt coord coords \
    coordinate coordinates pos position loc location geom geometry n e north east m";
/// Subjects that give way to any other.
const SECOND_HAND: &str = "dms verbatim source original orig raw old";
const NOT_A_POSITION: &str = "min max offset size scale error err uncertainty accuracy delta bbox";
/// On the globe, only these make `x` and `y` a position: a join leaves `name_x` and `name_y` too.
const PLACES: &str = "label centroid center centre inside shape map utm";

/// The columns of the first and second coordinate, as far as they can be told.
///
/// ```
/// use outgrow_columns::{Axes, guess_point};
///
/// let names = ["species", "decimalLatitude", "decimalLongitude"];
/// assert_eq!(guess_point(&names, Axes::Globe), Ok([Some(2), Some(1)]));
/// ```
///
/// # Errors
///
/// Two candidates are equally likely, such as `start_lon` and `end_lon`.
pub fn guess_point(names: &[&str], axes: Axes) -> Result<[Option<usize>; 2], NameError> {
    let [x, y] = axes.usual_names().map(|usual| {
        // A table made from GeoJSON has the point here if a property had taken its name.
        let displaced = format!("geometry_{}", usual[0]);
        let mut wanted = [&*displaced].into_iter().chain(usual.iter().copied());
        wanted
            .find_map(|name| find(names, name).transpose())
            .transpose()
    });
    let usual = [x?, y?];
    if usual.iter().all(Option::is_some) {
        return Ok(usual);
    }

    let subjects = by_subject(names, axes);
    let mut pairs = Vec::new();
    for ((family, subject), [xs, ys]) in &subjects {
        let is_second_hand = subject.iter().any(|word| is_among(word, SECOND_HAND));
        let rank = (*family, is_second_hand, !subject.is_empty());
        // Two of each are enough to show a tie.
        for &x in xs.iter().take(2) {
            pairs.extend(ys.iter().take(2).map(|&y| (rank, [x, y])));
        }
    }
    let describe = |&[x, y]: &[usize; 2]| format!("{} with {}", quoted(names[x]), quoted(names[y]));
    if let Some(pair) = best(pairs, "position", describe)? {
        return Ok(pair.map(Some));
    }
    // The caller may know the other axis.
    let alone = |axis: usize| {
        let mut plain = subjects
            .iter()
            .filter(|((_, subject), _)| subject.is_empty());
        plain.find_map(|(_, columns)| <[usize; 1]>::try_from(&columns[axis][..]).ok())
    };
    Ok([0, 1].map(|axis| usual[axis].or(alone(axis).map(|[column]| column))))
}

/// For each family of axis words and each subject, the columns of the two axes.
type Subjects = BTreeMap<(usize, Vec<String>), [Vec<usize>; 2]>;

fn by_subject(names: &[&str], axes: Axes) -> Subjects {
    let mut subjects = Subjects::new();
    for (column, name) in names.iter().enumerate() {
        let parts = parts(name);
        for (family, words) in WORDS.iter().enumerate() {
            for (axis, words) in words.iter().enumerate() {
                let Some(subject) = subject(&parts, words) else {
                    continue;
                };
                let is_position = match (axes, family) {
                    _ if subject.iter().any(|word| is_among(word, NOT_A_POSITION)) => false,
                    (Axes::Plane, DEGREES) => false,
                    (Axes::Globe, LETTERS) => subject.iter().all(|word| is_among(word, PLACES)),
                    _ => true,
                };
                if is_position {
                    subjects.entry((family, subject)).or_default()[axis].push(column);
                }
            }
        }
    }
    subjects
}

/// What is left of a name without one of the axis `words` and without fillers.
fn subject(parts: &[String], words: &str) -> Option<Vec<String>> {
    let whole = || Some((parts.iter().position(|part| is_among(part, words))?, ""));
    let glued = || {
        parts.iter().enumerate().find_map(|(at, part)| {
            words.split(' ').find_map(|word| {
                let rest = part.strip_suffix(word).or(part.strip_prefix(word))?;
                // A single letter ends too many words: `max`, `may`.
                (word.len() > 1 || is_among(rest, FILLERS)).then_some((at, rest))
            })
        })
    };
    let (at, rest) = whole().or_else(glued)?;
    let words = parts
        .iter()
        .enumerate()
        .map(|(index, part)| if index == at { rest } else { part });
    let kept = words.filter(|word| !word.is_empty() && !is_among(word, FILLERS));
    Some(kept.map(String::from).collect())
}
